// Finding what a name in an expression stands for.
import type { SourceType } from '../../llvm/source-type';
import type { Declarations } from '../names/declarations';
import { Refusal } from '../refusal';
import { pointerTo } from '../values/builtin-types';
import type { Value } from '../values/value';
import type { Context } from './context';
import { ID_VARIABLES, answer } from './id-queries';
import type { TypeName } from './syntax';

export function typeNamed(declarations: Declarations | undefined, { base, pointers }: TypeName): SourceType {
  let type = typeof base === 'string' ? declarations?.type(base) : base;
  if (!type) throw new Refusal(`The program uses no type named ${base as string} here.`);
  for (let level = 0; level < pointers; level++) type = pointerTo(type);
  return type;
}

export function valueNamed(context: Context, name: string): Value {
  const { workItem, declarations } = context;
  const query = ID_VARIABLES.get(name);
  if (query) {
    if (!workItem) throw new Refusal(`${name} has a value only in a kernel.`);
    return answer(query, workItem);
  }
  if (name.startsWith('$')) throw new Refusal(`There is no ${name}. Try ${[...ID_VARIABLES.keys()].join(', ')}.`);
  const value = context.lookUp(name) ?? declarations?.constant(name);
  if (value) return value;
  if (declarations?.hasOuterVariable(name)) {
    throw new Refusal(`${name} belongs to the function around this lambda, which does not capture it.`);
  }
  const macro = declarations?.macros.get(name);
  if (macro?.parameters) throw new Refusal(`The macro is ${name}(${macro.parameters.join(', ')}).`);
  throw new Refusal(`There is no variable named ${name} here.`);
}
