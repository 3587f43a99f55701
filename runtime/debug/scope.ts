// The names that a stack frame can see.
import type { Allocation } from '../memory/allocation';
import type { Run } from '../run';
import type { SourceVariable, StackFrame } from '../stack-frame';
import type { Context } from './expressions/context';
import { Refusal } from './refusal';
import { pointee, pointerOf } from './values/library-types';
import { type DebugMemory, type NamedValue, type StoredValue, type Value, objectAt } from './values/value';
import { membersOf } from './values/value-text';
import type { WorkItemIds } from './work-item-ids';

export type Layer = () => readonly NamedValue[];

/** Looks through layers of names, innermost first. A layer is read only when a name is not in those before it. */
export class Scope implements Context {
  private readonly read: (readonly NamedValue[])[] = [];

  constructor(
    readonly memory: DebugMemory,
    private readonly layers: readonly Layer[],
    readonly workItem?: WorkItemIds,
  ) {}

  lookUp(name: string): Value | undefined {
    for (let index = 0; index < this.layers.length; index++) {
      const found = (this.read[index] ??= this.layers[index]()).find((each) => each.name === name);
      if (found) return found.value;
    }
    return undefined;
  }

  visible(): NamedValue[] {
    return this.layers.flatMap((layer) => layer());
  }
}

export function variableValues(memory: DebugMemory, variables: readonly SourceVariable[]): NamedValue[] {
  return variables.map(({ name, type, address }) => ({ name, value: objectAt(memory, type, address) }));
}

/** Of several with one name, the last hides the others. */
function withoutHidden(variables: readonly NamedValue[]): NamedValue[] {
  return [...new Map(variables.map((each) => [each.name, each])).values()];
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

export function capturesOf(memory: DebugMemory, closure: StoredValue): NamedValue[] {
  return membersOf(memory, closure).map(({ name, value }) => ({ name: name === '__this' ? 'this' : name, value }));
}

/** What a frame sees by itself: its variables, and then the members of `this`. */
export function frameLayers(memory: DebugMemory, frame: () => StackFrame | undefined): Layer[] {
  let variables: NamedValue[] | undefined;
  const own = (): NamedValue[] => {
    const found = variables ? undefined : frame();
    return (variables ??= found ? frameVariables(memory, found) : []);
  };
  const members = (): NamedValue[] => {
    const object = objectBehind(memory, own());
    return object ? membersOf(memory, object) : [];
  };
  return [own, members];
}

export type Space = 'private' | 'local' | 'global';

/** Constants and plain host memory count as private. */
export function spaceOfAllocation(allocation: Allocation | undefined): Space {
  if (allocation?.kind === 'local') return 'local';
  return !allocation || allocation.kind === 'private' || allocation.kind === 'constant' ? 'private' : 'global';
}

/** Memory as it is between launches. */
export function hostMemory({ host, allocations }: Run): DebugMemory {
  return {
    linear: host.memory,
    allocationAt: (address) => allocations.find(address),
    isUninitialized(address, size) {
      const allocation = allocations.find(address);
      allocation?.remote?.fetch(false);
      if (!allocation || address < allocation.address) return false;
      return allocations.isUninitialized(
        allocation,
        address,
        Math.min(size, allocation.address + allocation.size - address),
      );
    },
    write(address, bytes) {
      const allocation = allocations.find(address);
      allocation?.remote?.fetch(true);
      host.memory.bytes.set(bytes, address);
      if (allocation) allocations.setWritten(allocation, address, bytes.length, true);
    },
  };
}

export function hostScope(run: Run, frame: () => StackFrame | undefined, memory = hostMemory(run)): Scope {
  return new Scope(memory, [...frameLayers(memory, frame), () => variableValues(memory, run.host.globals())]);
}
