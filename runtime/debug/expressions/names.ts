// Finding what a name in an expression stands for.
import type { SourceType } from '../../llvm/source-type';
import { Refusal } from '../refusal';
import { pointerTo } from '../values/builtin-types';
import { type Value, numberValue } from '../values/value';
import type { Context } from './context';
import { ID_VARIABLES } from './id-queries';
import type { TypeName } from './syntax';

/** The types of the visible variables, and those that they are made of. */
function knownTypes(context: Context): Set<SourceType> {
  const types = new Set(context.visible().map(({ value }) => value.type));
  for (const type of types) {
    if (type.kind === 'pointer') types.add(type.target);
    if (type.kind === 'array') types.add(type.element);
    if (type.kind !== 'record') continue;
    const library = /^(std|sycl)::/.test(type.template);
    for (const part of library ? type.templateArguments : type.members.map((member) => member.type)) {
      if (typeof part !== 'bigint') types.add(part);
    }
  }
  return types;
}

function isSpelled(qualified: string, name: string): boolean {
  return `::${qualified.replace(/^const /, '')}`.endsWith(`::${name.replace(/^::/, '')}`);
}

export function typeNamed(context: Context, { base, pointers }: TypeName): SourceType {
  let type = typeof base === 'string' ? [...knownTypes(context)].find(({ name }) => isSpelled(name, base)) : base;
  if (!type) throw new Refusal(`No variable here has a type named ${base as string}.`);
  for (let level = 0; level < pointers; level++) type = pointerTo(type);
  return type;
}

function enumerator(context: Context, name: string): Value | undefined {
  for (const type of knownTypes(context)) {
    const found =
      type.kind === 'enum' && type.enumerators.find((each) => isSpelled(`${type.name}::${each.name}`, name));
    if (found) return numberValue(type, found.value);
  }
  return undefined;
}

export function valueNamed(context: Context, name: string): Value {
  const query = ID_VARIABLES.get(name);
  if (query) {
    if (!context.workItem) throw new Refusal(`${name} has a value only in a kernel.`);
    return query(context.workItem);
  }
  if (name.startsWith('$')) throw new Refusal(`There is no ${name}. Try ${[...ID_VARIABLES.keys()].join(', ')}.`);
  const unqualified = name.slice(name.lastIndexOf(':') + 1);
  const value = context.lookUp(name) ?? enumerator(context, name) ?? context.lookUp(unqualified);
  if (!value) throw new Refusal(`There is no variable named ${name} here.`);
  return value;
}
