import type { Declarations } from './declarations';
import type { DebugMemory, Value } from '../../values/value';
import type { WorkItemIds } from '../../places/work-item-ids';

/** Where an expression is evaluated. */
export interface Context {
  readonly memory: DebugMemory;
  /** Absent in host code. */
  readonly workItem?: WorkItemIds;
  /** Absent outside the user's functions. */
  readonly declarations?: Declarations;
  lookUp(name: string): Value | undefined;
}
