// Naming how far a work-item has come, so that another run, or another work-item, can be taken as far.
import type { WorkItem } from '../../engine/cpu/stepping';
import type { Position } from '../../compiler/kernel/ir';
import type { Statement } from '../../compiler/llvm/stack-frame';
import type { KernelMap } from '../places/kernel-map';
import type { Place } from '../protocol';
import type { GroupRunner } from './group-runner';

/** How far a work-item has gone since the start of its latest statement. */
export type Remainder = Pick<Place, 'until' | 'accesses'>;

/** A statement in one round of each loop around it. Unlike a count of visits, it means the same for every work-item. */
export interface Milestone extends Remainder {
  readonly position: Position;
  readonly rounds: readonly number[];
}

interface Arrival {
  readonly statement: Statement;
  readonly position: Position;
}

/** Follows one work-item from statement to statement, and counts the rounds of the loops that it is in. */
export class Rounds {
  readonly counts: number[] = [];
  private last?: Position;

  constructor(private readonly map: KernelMap) {}

  arrive(position: Position): void {
    const { counts, last, map } = this;
    const [before, now] = [last ? map.loopsAround(last) : [], map.loopsAround(position)];
    let shared = 0;
    while (shared < now.length && before[shared] === now[shared]) shared++;
    if (shared > 0 && map.rankOf(position) <= map.rankOf(last)) counts[shared - 1]++;
    counts.length = now.length;
    counts.fill(0, shared);
    this.last = position;
  }

  isAt({ position, rounds }: Milestone): boolean {
    return this.last === position && rounds.every((round, depth) => round === this.counts[depth]);
  }
}

/** Every statement that the work-item has come to, in order, from a replay. */
function historyOf({ timeline }: GroupRunner, item: WorkItem): { arrivals: Arrival[]; remainder: Remainder } {
  const stretches: (Arrival | 'access')[][] = [];
  timeline.findLast(() => {
    const events: (Arrival | 'access')[] = [];
    stretches.unshift(events);
    return {
      atStatement: (each, statement, position) => (each === item && events.push({ statement, position }), false),
      afterAccess: (each) => (each === item && events.push('access'), false),
    };
  }, item.index);
  const events = stretches.flat();
  const arrivals = events.filter((event) => event !== 'access');
  if (item.state === 'finished' || item.state === 'faulted') return { arrivals, remainder: { until: 'end' } };
  if (timeline.lastSliceOf(item)?.end === 'blocked') return { arrivals, remainder: { until: 'barrier' } };
  const accesses = events.length - 1 - events.findLastIndex((event) => event !== 'access');
  return { arrivals, remainder: accesses > 0 ? { accesses } : {} };
}

/** Nothing for a work-item that has come to no statement. */
export function milestoneOf(runner: GroupRunner, item: WorkItem): Milestone | undefined {
  const { arrivals, remainder } = historyOf(runner, item);
  const rounds = new Rounds(runner.map);
  for (const { position } of arrivals) rounds.arrive(position);
  const position = arrivals.at(-1)?.position;
  // Another work-item makes other accesses, and need not make the same mistake.
  const until = item.state === 'faulted' ? undefined : remainder.until;
  return position && { position, rounds: rounds.counts, until };
}

/** The work-item's part of a `Place`. */
export function placeOf(runner: GroupRunner, item: WorkItem): Omit<Place, 'launch'> | undefined {
  const { arrivals, remainder } = historyOf(runner, item);
  const latest = arrivals.at(-1)?.statement;
  if (!latest) return undefined;
  const { file, line } = latest;
  const onLine = arrivals.filter(({ statement }) => statement.line === line && statement.file === file);
  const visit = onLine.filter(({ statement }) => statement.first).length;
  const reentry = latest.first ? {} : { reentry: onLine.length - visit };
  return { file, line, globalId: runner.idsOf(item).globalId, visit, ...reentry, ...remainder };
}
