// Evaluating for work-items that are not running, as far as their ids and the kernel's captures decide the result.
import type { Position } from '../kernel/ir';
import type { Allocation } from '../memory/allocation';
import type { Context } from './expressions/context';
import type { Derivation } from './derived-variables';
import type { LaunchScope } from './launch-scope';
import type { DebugMemory, NamedValue, Value } from './values/value';
import { WorkItemIds } from './work-item-ids';

/** Thrown where an expression needs something that only a running work-item has. One object serves, for speed. */
export const NEEDS_WORK_ITEM = new Error('The expression needs a running work-item.');

export class RangeScope implements Context {
  readonly memory: DebugMemory;
  workItem: WorkItemIds;
  private readonly names = new Map<string, Derivation | undefined>();

  /** `readable` says which allocations hold what the work-items would see at `position`. */
  constructor(
    private readonly shared: LaunchScope,
    private readonly position: Position | undefined,
    readable: (allocation: Allocation) => boolean,
  ) {
    this.workItem = new WorkItemIds(shared.launch, 0, 0);
    const { memory } = shared;
    this.memory = {
      ...memory,
      isUninitialized(address, size) {
        const allocation = memory.allocationAt(address);
        if (allocation && !readable(allocation)) throw NEEDS_WORK_ITEM;
        return allocation !== undefined && memory.isUninitialized(address, size);
      },
    };
  }

  lookUp(name: string): Value | undefined {
    if (!this.names.has(name)) this.names.set(name, this.resolve(name));
    const derive = this.names.get(name);
    if (!derive) throw NEEDS_WORK_ITEM;
    return derive(this.workItem);
  }

  visible(): NamedValue[] {
    throw NEEDS_WORK_ITEM;
  }

  private resolve(name: string): Derivation | undefined {
    const { position, shared } = this;
    const variables = position?.call.variables.filter(
      ({ parameter, scope, line }) => parameter || (position.scopes.includes(scope) && line <= position.line),
    );
    const declared = variables?.findLast((each) => each.name === name);
    if (declared) return shared.derived.of(declared, position!);
    // The name might be a member of `this`, or a capture of an inner lambda.
    if (position?.call.caller && variables?.some((each) => each.name === 'this')) return undefined;
    const value = [...shared.captures(), ...shared.constants()].find((each) => each.name === name)?.value;
    return value && (() => value);
  }
}
