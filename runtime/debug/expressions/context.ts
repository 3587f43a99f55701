import type { DebugMemory, NamedValue, Value } from '../values/value';
import type { WorkItemIds } from '../work-item-ids';

/** Where an expression is evaluated. */
export interface Context {
  readonly memory: DebugMemory;
  /** Absent in host code. */
  readonly workItem?: WorkItemIds;
  lookUp(name: string): Value | undefined;
  /** Everything that `lookUp` can find, innermost first. Types and enumerators are known through these. */
  visible(): NamedValue[];
}
