// Evaluating for work-items that are not running, as far as their ids and the kernel's captures decide the result.
import { getOrAdd } from '../../base/maps';
import type { Position } from '../../compiler/kernel/ir';
import type { Context } from '../expressions/names/context';
import type { DebugMemory, Value } from '../values/value';
import { WorkItemIds } from '../places/work-item-ids';
import type { Declarations } from '../expressions/names/declarations';
import { type Derivation, DerivedVariables } from './derived-variables';
import { type LaunchScope, variableAt } from '../expressions/names/launch-scope';
import type { Scope } from '../expressions/names/scope';

/** Thrown where an expression needs something that only a running work-item has. */
export class NeedsWorkItem extends Error {}

export class RangeScope implements Context {
  readonly memory: DebugMemory;
  readonly declarations?: Declarations;
  workItem: WorkItemIds;
  private readonly names = new Map<string, Derivation | undefined>();
  private readonly derived: DerivedVariables;
  private readonly shared: Scope;

  constructor(
    scope: LaunchScope,
    private readonly position: Position | undefined,
  ) {
    const { launch, memory } = scope;
    this.workItem = new WorkItemIds(launch, 0, 0);
    this.derived = new DerivedVariables(launch, scope.closure);
    this.shared = scope.sharedScopeAt(position);
    this.declarations = this.shared.declarations;
    this.memory = {
      ...memory,
      isUninitialized(address, size) {
        const kind = memory.allocationAt(address)?.kind;
        if (kind === 'local' || kind === 'private') throw new NeedsWorkItem();
        return memory.isUninitialized(address, size);
      },
    };
  }

  lookUp(name: string): Value | undefined {
    return getOrAdd(this.names, name, () => this.resolve(name))?.(this.workItem);
  }

  private resolve(name: string): Derivation | undefined {
    const { position } = this;
    const declared = position && variableAt(position, name);
    const derivation = declared && this.derived.of(declared, position);
    if (derivation) return derivation;
    // The name might be a member of `this`, or a capture of an inner lambda.
    if (declared || (position?.call.caller && variableAt(position, 'this'))) throw new NeedsWorkItem();
    const value = this.shared.lookUp(name);
    return value && (() => value);
  }
}
