import type { AccessBatch } from '../../../run/kernel-events';
import type { Allocation } from '../../../base/allocation';
import type { SourceLocation } from '../../../base/source-location';

export interface ItemAccess {
  readonly site: number;
  readonly group: number;
  readonly item: number;
}

/** Two accesses that nothing orders, named in the order in which this run made them. */
export interface Race {
  readonly earlier: ItemAccess;
  readonly later: ItemAccess;
  readonly allocation: Allocation;
  /** Bytes that both touch. */
  readonly address: number;
  readonly size: number;
}

/** Finds a site's instructions in another form of its kernel. */
export function isAt(one: SourceLocation | undefined, other: SourceLocation | undefined): boolean {
  return one !== undefined && one.line === other?.line && one.column === other.column && one.file === other.file;
}

/** Follows one launch, and tells its listener of each access that races with an earlier one. */
export interface RaceDetector {
  observe(batch: AccessBatch): void;
}
