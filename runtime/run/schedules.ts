// The orders in which commands, work-groups and work-items can run. docs/portability.md describes them.
import type { LaunchOrder } from '../base/launch-order';
import { ASCENDING, descending, type Permutation, scrambled, shuffled } from '../base/permutation';

interface ScheduleRow {
  /** Completes "when". */
  readonly summary: string;
  readonly order: 'ascending' | 'descending' | 'shuffled';
  /** Work-items make no more progress than the device promises. */
  readonly lockstep?: boolean;
  /** Work-groups give way to one another between their atomics. */
  readonly overlaps?: boolean;
}

/** In all but the first, the work-items of a group take turns at each atomic. */
export const SCHEDULES = {
  default: { summary: 'each work-item runs on to its next barrier, in the order of the ids', order: 'ascending' },
  lockstep: { summary: 'the work-items of a sub-group run in lockstep', order: 'ascending', lockstep: true },
  reverse: { summary: 'work-groups, work-items and commands run last to first', order: 'descending' },
  shuffle: { summary: 'work-groups, work-items and commands run in a shuffled order', order: 'shuffled' },
  interleave: { summary: 'several work-groups run at once', order: 'shuffled', overlaps: true },
} as const satisfies Record<string, ScheduleRow>;

export type ScheduleKind = keyof typeof SCHEDULES;
/** A shuffled order may be given its seed, as in `shuffle:7`. */
export type ScheduleName = ScheduleKind | `${ScheduleKind}:${number}`;

export const SCHEDULE_KINDS = Object.keys(SCHEDULES) as ScheduleKind[];
const SEEDED = SCHEDULE_KINDS.filter((kind) => SCHEDULES[kind].order === 'shuffled');

export const SCHEDULE_PATTERN = new RegExp(`^(${SCHEDULE_KINDS.join('|')}|(${SEEDED.join('|')}):[0-9]{1,9})$`);
export const SCHEDULE_SPELLINGS = SCHEDULE_KINDS.map((kind) => (SEEDED.includes(kind) ? `${kind}[:SEED]` : kind));

export function scheduleOf(name: ScheduleName = 'default'): ScheduleRow & { readonly seed: number } {
  const [kind, seed = '1'] = name.split(':');
  // Schedules that share a seed should still differ in their orders.
  return { ...SCHEDULES[kind as ScheduleKind], seed: scrambled(Number(seed), kind.length) };
}

/** Nothing for the default schedule. `promised` is the device's progress, to which lockstep keeps. */
export function launchOrder(
  name: ScheduleName | undefined,
  groupCount: number,
  groupSize: number,
  promised: LaunchOrder['progress'],
): LaunchOrder | undefined {
  if (name === undefined || name === 'default') return undefined;
  const { order, seed, lockstep = false, overlaps = false } = scheduleOf(name);
  const arranged = (count: number): Permutation =>
    order === 'ascending' ? ASCENDING : order === 'descending' ? descending(count) : shuffled(count, seed);
  return {
    groups: arranged(groupCount),
    items: arranged(groupSize),
    progress: lockstep ? promised : 'work-item',
    overlaps,
  };
}

/** Of the commands that can run, the one whose id has the lowest rank goes first. */
export function commandRank(name?: ScheduleName): (id: number) => number {
  const { order, seed } = scheduleOf(name);
  return order === 'ascending' ? (id) => id : order === 'descending' ? (id) => -id : (id) => scrambled(seed, id);
}
