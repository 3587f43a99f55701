import { getOrAdd } from '../../base/maps';
import type { SteppedGroup, SteppedLaunch, SteppingHooks, WorkItem } from '../../engine/cpu/stepping';
import type { Position } from '../../compiler/kernel/ir';
import type { Statement } from '../../compiler/llvm/stack-frame';
import { type KernelMap, mapOf } from '../places/kernel-map';
import { WorkItemIds } from '../places/work-item-ids';
import { Breakpoint } from '../breakpoints/breakpoint';
import type { Access, LaunchBreakpoints } from './launch-breakpoints';
import type { Halt } from '../places/motion';
import { SpinCount } from './spin-count';
import { Timeline } from './timeline';

/** `finished` includes a group that must give way to a later one. `stuck` means that only work-items outside the plan could run. */
export type Outcome = Halt | 'finished' | 'stuck';

/** How far to run each work-item. They take turns in rounds, and barriers open whenever none of them can run. */
export interface Plan {
  /** `quiet` heeds them without logging, for a search of the past. */
  readonly breakpoints: 'heed' | 'quiet' | 'ignore';
  mayRun?(item: WorkItem): boolean;
  pausesAt?(item: WorkItem, statement: Statement, position: Position): boolean;
  /** Whether to overlook a breakpoint that this work-item has just come to. */
  ignores?(item: WorkItem): boolean;
  afterRound?(): Outcome | undefined;
}

/** A work-item at a breakpoint, which has not been judged yet, or met it and has not yet been part of a stop. */
interface Arrival {
  readonly reached: number;
  breakpoints: readonly Breakpoint[];
  judged: boolean;
}

/** A stop that a step left, to which a step back returns. */
interface Mark {
  readonly length: number;
  readonly accesses: readonly Access[];
  readonly focus: number;
}

const MAX_ACCESSES = 1 << 16;
const THROUGH_ATOMIC: SteppingHooks = { atStatement: () => true, afterAccess: () => true };

export function canRun({ state }: WorkItem): boolean {
  return state === 'paused' || state === 'not-started' || state === 'spinning';
}

/** One work-group on the interpreter, under the user's breakpoints. */
export class GroupRunner {
  /** The group's number: groups are counted as they start. */
  readonly index: number;
  readonly timeline: Timeline;
  readonly items: readonly WorkItem[];
  /** Stops the running work-item at its next statement. Listeners set it. */
  alert?: Halt;
  /** The first accesses since the last stop. */
  accesses: readonly Access[] = [];
  marks: Mark[] = [];
  /** The work-item that gets the focus whenever it is among those at a breakpoint. */
  preferred = 0;
  private readonly arrivals = new Map<WorkItem, Arrival>();

  constructor(
    private readonly launch: SteppedLaunch,
    readonly group: SteppedGroup,
    private readonly breakpoints: LaunchBreakpoints,
    now: () => number,
  ) {
    this.index = group.index;
    this.timeline = new Timeline(launch, group, now);
    this.items = group.items;
  }

  idsOf(item: WorkItem): WorkItemIds {
    return new WorkItemIds(this.launch.view.launch, this.index, item.index);
  }

  get map(): KernelMap {
    return mapOf(this.launch.view.launch.kernel);
  }

  /** Whether the launch cannot go on from here. */
  get broken(): boolean {
    return this.timeline.diverged || this.items.some(({ state }) => state === 'faulted');
  }

  advance(plan: Plan): Outcome {
    const hooks = this.hooksFor(plan);
    const ready = (item: WorkItem): boolean => canRun(item) && (plan.mayRun?.(item) ?? true);
    const spins = new SpinCount(this.group);
    for (;;) {
      this.timeline.beginRound();
      const { inOrder } = this.group;
      const lastTaker = inOrder.findLastIndex((item) => item.hasTurn && ready(item));
      for (const [place, item] of inOrder.entries()) {
        // Atomics keep the schedule's order, so one that is due first is done even outside the plan.
        const isPlanned = ready(item);
        if (!isPlanned && !(item.hasTurn && place < lastTaker)) continue;
        this.arrivals.delete(item);
        this.timeline.run(item, isPlanned ? hooks : THROUGH_ATOMIC);
        if (item.state === 'faulted') this.alert = { reason: 'exception' };
        if (this.alert) return this.takeAlert(item);
        spins.note(item);
      }
      if (plan.breakpoints !== 'ignore') this.judgeArrivals(plan.breakpoints === 'heed');
      const outcome = plan.afterRound?.();
      if (outcome) return outcome;
      if (spins.areFutile()) return 'finished';
      if (this.items.some((item) => item.state !== 'spinning' && ready(item))) continue;
      const settled = this.timeline.settle();
      if (settled === 'diverged') this.alert = { reason: 'exception' };
      if (this.alert) return this.takeAlert(this.items.find(({ state }) => state === 'at-barrier') ?? this.items[0]);
      if (settled === 'finished' || settled === 'gives-way') return 'finished';
      if (settled === 'waiting' || (settled === 'spinning' && !this.items.some(ready))) return 'stuck';
    }
  }

  /** Runs every work-item to a breakpoint, a barrier or its end, over and over, until a breakpoint is met. */
  gather(plan: Plan = { breakpoints: 'heed' }): Outcome {
    return this.advance({
      ...plan,
      mayRun: (item) => !this.isAtBreakpoint(item) && (plan.mayRun?.(item) ?? true),
      afterRound: () => this.takeHit() ?? plan.afterRound?.(),
    });
  }

  isAtBreakpoint(item: WorkItem): boolean {
    return this.arrivals.has(item);
  }

  /** Counts one hit of each breakpoint that these work-items met, and stops if one of those hits says so. */
  takeHit(preferred = this.items[this.preferred], among: (item: WorkItem) => boolean = () => true): Halt | undefined {
    if (this.arrivals.size === 0) return undefined;
    const met = this.items.filter((item) => this.arrivals.get(item)?.judged && among(item));
    const breakpointsOf = (item: WorkItem): readonly Breakpoint[] => this.arrivals.get(item)!.breakpoints;
    const stopping = [...new Set(met.flatMap(breakpointsOf))].filter((each) =>
      this.breakpoints.hit(each, this.timeline),
    );
    const stopped = met.filter((item) => breakpointsOf(item).some((each) => stopping.includes(each)));
    for (const item of met) this.arrivals.delete(item);
    if (stopped.length === 0) return undefined;
    return Breakpoint.halt(stopping, (stopped.find((item) => item === preferred) ?? stopped[0]).index);
  }

  /** Call this after moving the timeline back. */
  forgetFuture(): void {
    const { length } = this.timeline.entries;
    for (const [item, { reached }] of this.arrivals) if (item.statementsReached !== reached) this.arrivals.delete(item);
    this.marks = this.marks.filter((mark) => mark.length < length);
    this.accesses = [];
    this.breakpoints.forgetHitsAfter(this.index, length);
  }

  rewind(length: number): void {
    this.timeline.rewind(length);
    this.forgetFuture();
    this.arrivals.clear();
  }

  private takeAlert(item: WorkItem): Halt {
    const halt = { item: item.index, ...this.alert! };
    this.alert = undefined;
    return halt;
  }

  private hooksFor(plan: Plan): SteppingHooks {
    const heeds = plan.breakpoints !== 'ignore';
    const accesses = [...this.accesses];
    this.accesses = accesses;
    return {
      atStatement: (item, statement, position) => {
        const pauses = plan.pausesAt?.(item, statement, position) ?? false;
        const breakpoints = heeds ? this.breakpoints.at(statement, item.statementsReached === 1) : undefined;
        if (!breakpoints?.length || plan.ignores?.(item)) return pauses || this.alert !== undefined;
        this.arrivals.set(item, { reached: item.statementsReached, breakpoints, judged: false });
        return true;
      },
      afterAccess: (item, address, size, write) => {
        const access = { item: item.index, address, size, write };
        if (accesses.length < MAX_ACCESSES) accesses.push(access);
        const halt = heeds ? this.breakpoints.afterAccess(access, this.timeline) : undefined;
        this.alert ??= halt;
        return halt !== undefined;
      },
    };
  }

  private judgeArrivals(logs: boolean): void {
    if (this.arrivals.size === 0) return;
    const messages = new Map<Breakpoint, string[]>();
    for (const item of this.items) {
      const arrival = this.arrivals.get(item);
      if (!arrival || arrival.judged) continue;
      arrival.judged = true;
      const context = this.breakpoints.contextOf(item, this.index);
      arrival.breakpoints = arrival.breakpoints.filter((breakpoint) => {
        if (!breakpoint.isMet(context, this.breakpoints.log)) return false;
        if (breakpoint.stops) return true;
        const lines = getOrAdd(messages, breakpoint, () => []);
        if (logs) lines.push(breakpoint.message!(context));
        return false;
      });
      if (arrival.breakpoints.length === 0) this.arrivals.delete(item);
    }
    for (const [breakpoint, lines] of messages) {
      if (this.breakpoints.hit(breakpoint, this.timeline) && logs) this.breakpoints.log(lines.join('\n'));
    }
  }
}
