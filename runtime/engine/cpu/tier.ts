import type { Position } from '../../compiler/kernel/ir';
import type { LinearMemory } from '../../base/linear-memory';
import type { Obstacle } from '../../run/kernel-faults';

/** Where work-items take turns: an `idle` group waits for another, and a `busy` one lets others in between its atomics. */
export type GivingWay = 'idle' | 'busy';

/** A work-item that is spinning, where, and what keeps others of its group from running. */
export interface Spinner {
  readonly item: number;
  readonly position?: Position;
  readonly by?: Obstacle;
}

/** What a group looks like while it is set aside. */
export interface SavedGroup {
  /** Every byte of its state, to tell whether it is getting anywhere. */
  readonly parts: readonly Uint8Array[];
  restore(): void;
}

/** A way to run work-groups. A tier holds one group at a time. Faults that stop the launch throw `KernelHalt`. */
export interface Tier {
  start(group: number): void;
  /** Runs the group until it has finished, or until all that can still run have given way once more. */
  advance(): 'finished' | 'spinning' | GivingWay;
  save(): SavedGroup;
  spinner(): Spinner;
}

export function saveMemory(
  memory: LinearMemory,
  ranges: readonly (readonly [start: number, size: number])[],
): SavedGroup {
  const parts = ranges.map(([start, size]) => memory.bytes.slice(start, start + size));
  return { parts, restore: () => parts.forEach((part, index) => memory.bytes.set(part, ranges[index][0])) };
}
