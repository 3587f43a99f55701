// The names that a stack frame can see.
import type { Run } from '../../../run/run';
import type { SourceVariable, StackFrame } from '../../../compiler/llvm/stack-frame';
import type { Context } from './context';
import { Refusal } from '../../refusal';
import { pointerTo } from '../../values/builtin-types';
import { pointee, pointerOf } from '../../values/library-types';
import {
  type DebugMemory,
  type NamedValue,
  type StoredValue,
  type Value,
  numberValue,
  objectAt,
} from '../../values/value';
import { membersOf } from '../../values/value-text';
import type { WorkItemIds } from '../../places/work-item-ids';
import { type Declarations, declarationsAt } from './declarations';
import { pickByName } from './qualified-names';

export type Layer = () => readonly NamedValue[];

/** Looks through layers of names, innermost first. A layer is read only when a name is not in those before it. */
export class Scope implements Context {
  private readonly read: (readonly NamedValue[])[] = [];
  private readonly found = new Map<string, Value | undefined>();

  constructor(
    readonly memory: DebugMemory,
    private readonly layers: readonly Layer[],
    readonly declarations?: Declarations,
    readonly workItem?: WorkItemIds,
  ) {}

  lookUp(name: string): Value | undefined {
    if (!this.found.has(name)) this.found.set(name, this.search(name));
    return this.found.get(name);
  }

  /** Everything that `lookUp` can find, innermost first. */
  visible(): NamedValue[] {
    return this.layers.flatMap((layer) => layer());
  }

  private search(name: string): Value | undefined {
    // `::count` is the global that a local of that name hides. Globals are the last layer.
    for (let index = name.startsWith('::') ? this.layers.length - 1 : 0; index < this.layers.length; index++) {
      const found = pickByName((this.read[index] ??= this.layers[index]()), name, this.declarations?.enclosing);
      if (found) return found.value;
    }
    return undefined;
  }
}

function pointerValue({ type, address }: StoredValue): Value {
  return numberValue(pointerTo(type), BigInt(address));
}

function variableValues(memory: DebugMemory, variables: readonly SourceVariable[]): NamedValue[] {
  return variables.map(({ name, type, address, hasOwnIds }) => {
    if (hasOwnIds) return { name, value: { kind: 'handle', type } };
    // The debug info gives no length for a variable-length array.
    const open = type.kind === 'array' && type.count === 0 && type.element.size > 0;
    return {
      name,
      value: open ? pointerValue(objectAt(memory, type.element, address)) : objectAt(memory, type, address),
    };
  });
}

/** Of several with one name, the last hides the others. */
function withoutHidden(variables: readonly NamedValue[]): NamedValue[] {
  return variables.filter((each) => variables.findLast(({ name }) => name === each.name) === each);
}

function objectBehind(memory: DebugMemory, variables: readonly NamedValue[]): StoredValue | undefined {
  const self = variables.find(({ name }) => name === 'this');
  try {
    const pointer = self && pointerOf(memory, self.value);
    return pointer && pointee(memory, pointer);
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

/** A frame's parameters and locals. In a lambda, the captures take the place of `this`. */
export function frameVariables(memory: DebugMemory, frame: StackFrame): NamedValue[] {
  const own = variableValues(memory, frame.variables()).filter(({ name }) => name !== '' && !name.startsWith('__'));
  const self = own.find(({ name }) => name === 'this')?.value.type;
  if (self?.kind !== 'pointer' || self.target.kind !== 'record' || !self.target.lambda) return withoutHidden(own);
  const locals = withoutHidden(own.filter(({ name }) => name !== 'this'));
  const closure = objectBehind(memory, own);
  const captures = closure ? capturesOf(memory, closure) : [];
  return [...locals, ...captures.filter(({ name }) => !locals.some((local) => local.name === name))];
}

/** `this` is a pointer, even where a lambda has captured `*this`. */
export function capturesOf(memory: DebugMemory, closure: StoredValue): NamedValue[] {
  return membersOf(memory, closure).map(({ name, value }) => {
    if (name !== 'this') return { name, value };
    return { name: 'this', value: value.type.kind === 'pointer' ? value : pointerValue(value as StoredValue) };
  });
}

/** The members of the object that `this` points to, if that is among the variables. */
export function membersOfThis(memory: DebugMemory, variables: readonly NamedValue[]): NamedValue[] {
  const object = objectBehind(memory, variables);
  return object ? membersOf(memory, object) : [];
}

/** What a frame sees by itself: its variables, and then the members of `this`. */
export function frameLayers(memory: DebugMemory, frame: () => StackFrame | undefined): Layer[] {
  let variables: NamedValue[] | undefined;
  const own = (): NamedValue[] => {
    const found = variables ? undefined : frame();
    return (variables ??= found ? frameVariables(memory, found) : []);
  };
  return [own, () => membersOfThis(memory, own())];
}

export function declarationsOf({ scope, location }: StackFrame): Declarations | undefined {
  return scope && declarationsAt(scope.module, scope.id, location);
}

/** Where several source files have a `static` variable of one name, that of the file with `declarations` is seen. */
export function globalsOf({ host }: Run, memory: DebugMemory, declarations?: Declarations): NamedValue[] {
  const all = host.globals();
  const unit = declarations?.module.hostModule ?? declarations?.module;
  const own = new Set(all.flatMap(({ name, module }) => (module === unit ? name : [])));
  const seen = all.filter(({ name, module }) => module === unit || !own.has(name));
  return variableValues(memory, seen);
}

export function hostScope(run: Run, memory: DebugMemory, frame?: StackFrame): Scope {
  const declarations = frame && declarationsOf(frame);
  const constants = (): NamedValue[] => declarations?.nearbyConstants() ?? [];
  const globals = (): NamedValue[] => globalsOf(run, memory, declarations);
  return new Scope(memory, [...frameLayers(memory, () => frame), constants, globals], declarations);
}
