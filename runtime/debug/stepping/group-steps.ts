// Moving a work-group forward by less than a `continue`.
import type { WorkItem } from '../../engine/cpu/stepping';
import type { Position } from '../../compiler/kernel/ir';
import type { Statement } from '../../compiler/llvm/stack-frame';
import type { Place } from '../protocol';
import { type GroupRunner, type Outcome, type Plan, canRun } from './group-runner';
import { type Milestone, type Remainder, Rounds } from './milestones';
import type { Halt, StepKind } from '../places/motion';
import { endOfStep, onSameLine } from '../places/positions';

type Goal = (statement: Statement, position: Position) => boolean;

const NEXT_STATEMENT: Goal = () => true;
const AS_FAR_AS_POSSIBLE: Goal = () => false;

/** Runs each work-item of `goals` until its goal holds, and then takes it out. */
function pursuing(goals: Map<WorkItem, Goal>, breakpoints: Plan['breakpoints'] = 'heed'): Plan {
  return {
    breakpoints,
    mayRun: (item) => goals.has(item),
    pausesAt: (item, statement, position) => goals.get(item)!(statement, position) && goals.delete(item),
  };
}

function goalsFor(items: readonly WorkItem[], goal: Goal): Map<WorkItem, Goal> {
  return new Map(items.map((item) => [item, goal]));
}

/** Runs work-items to their goals, to a barrier or to a breakpoint that they meet. No barrier opens. */
function runWithoutWaiting(
  runner: GroupRunner,
  goals: Map<WorkItem, Goal>,
  breakpoints?: Plan['breakpoints'],
): Halt | undefined {
  const outcome = runner.advance({
    ...pursuing(goals, breakpoints),
    afterRound: () => {
      for (const item of goals.keys()) if (item.state !== 'paused' || runner.isAtBreakpoint(item)) goals.delete(item);
      return goals.size === 0 ? 'stuck' : undefined;
    },
  });
  return typeof outcome === 'object' ? outcome : undefined;
}

/** A stop on the focused work-item's line stands for any breakpoint there. Those on other lines wait for `continue`. */
function stopWith(runner: GroupRunner, focus: WorkItem, remark?: string): Halt {
  const hit = runner.takeHit(focus, (item) => onSameLine(item.position, focus.position));
  const failed = hit?.remark;
  return { reason: 'step', item: focus.index, remark: failed ?? remark };
}

/** Brings these work-items to their first statements, if they have not started. */
export function start(
  runner: GroupRunner,
  items: readonly WorkItem[],
  breakpoints?: Plan['breakpoints'],
): Halt | undefined {
  const fresh = items.filter(({ state }) => state === 'not-started');
  return runWithoutWaiting(runner, goalsFor(fresh, NEXT_STATEMENT), breakpoints);
}

/** Stops a new group at its first line. */
export function enter(runner: GroupRunner, item: number, breakpoints?: Plan['breakpoints']): Outcome {
  // A hierarchical kernel may have barriers before its first statement.
  const outcome = runner.advance(pursuing(goalsFor(runner.items, NEXT_STATEMENT), breakpoints));
  if (outcome !== 'stuck') return outcome;
  const standing = ({ state }: WorkItem): boolean => state === 'paused';
  return stopWith(runner, standing(runner.items[item]) ? runner.items[item] : runner.items.find(standing)!);
}

/** Lets the others come to the barrier or the atomic that `focus` waits on: its sub-group first, which may be enough. */
function bringOthers(runner: GroupRunner, focus: WorkItem): Halt | undefined {
  const subGroupOf = (item: WorkItem): number => runner.idsOf(item).subGroup.id;
  const others = runner.items.filter((item) => item !== focus && canRun(item));
  const near = others.filter((item) => item.state !== 'spinning' && subGroupOf(item) === subGroupOf(focus));
  return runWithoutWaiting(runner, goalsFor(near.length > 0 ? near : others, AS_FAR_AS_POSSIBLE)) ?? runner.takeHit();
}

/**
 * Steps as a GPU would. The work-items on the focused one's line take the same step. Those that it leaves behind
 * catch up with it, and those further down wait for it.
 */
export function step(runner: GroupRunner, focus: WorkItem, how: StepKind, alone: boolean): Outcome {
  const { position: origin, state: stateBefore } = focus;
  const progressBefore = runner.map.progressOf(focus);
  const together = (item: WorkItem): boolean => item.state !== 'finished' && onSameLine(item.position, origin);
  const cohort = new Set(alone || stateBefore === 'finished' ? [focus] : runner.items.filter(together));
  const goals = goalsFor([...cohort], endOfStep(how, origin));
  const plan = pursuing(goals);
  const underWay = (): boolean => goals.has(focus) && focus.state !== 'finished';
  while (underWay()) {
    const outcome = runner.advance({
      ...plan,
      afterRound: () => {
        if (underWay()) return runner.takeHit(focus);
        for (const item of goals.keys())
          if (runner.isAtBreakpoint(item) || item.state === 'spinning') goals.delete(item);
        return undefined;
      },
    });
    if (outcome !== 'stuck') return outcome;
    if (!underWay()) break;
    if (alone && focus.state === 'at-barrier' && stateBefore !== 'at-barrier') {
      return stopWith(runner, focus, `It waits at the barrier. Step again to let the other work-items come.`);
    }
    for (const item of cohort) if (!goals.has(item)) cohort.delete(item);
    const halt = bringOthers(runner, focus);
    if (halt) return halt;
  }
  if (focus.state === 'finished') return passFocusOn(runner, focus);
  const others = alone ? [] : runner.items.filter((item) => !cohort.has(item));
  return catchUp(runner, others, focus, origin, progressBefore) ?? stopWith(runner, focus);
}

/** Brings those that are behind to the line of `focus`, or to where they leave its path. */
function catchUp(
  runner: GroupRunner,
  items: readonly WorkItem[],
  focus: WorkItem,
  origin: Position | undefined,
  progressBefore: number,
): Halt | undefined {
  const { map } = runner;
  const target = map.progressOf(focus);
  // Where the focus has begun another round of a loop, those in the loop must first finish theirs.
  const end = target > progressBefore ? 0 : Math.max(progressBefore, map.endOfLoop(origin, focus.position));
  const goals = new Map<WorkItem, Goal>();
  for (const item of items.filter(canRun)) {
    const progress = map.progressOf(item);
    const there = onSameLine(item.position, focus.position) && progress <= target;
    if (there || (end ? progress > end : progress >= target)) continue;
    let inRound = progress >= end || progress < map.rankOf(focus.position);
    goals.set(item, (_, position) => {
      const now = map.progressOf(item);
      if (now === end) {
        inRound = true;
        return onSameLine(position, focus.position);
      }
      return (inRound || now > end) && (now >= target || onSameLine(position, focus.position));
    });
  }
  return goals.size > 0 ? runWithoutWaiting(runner, goals) : undefined;
}

function passFocusOn(runner: GroupRunner, finished: WorkItem): Outcome {
  const halt = start(runner, runner.items);
  if (halt) return halt;
  const next = runner.items.find(canRun);
  if (!next) return runner.gather();
  return stopWith(runner, next, `The focus has moved on, because ${runner.idsOf(finished).name} has finished.`);
}

/** Runs until every work-item waits at a barrier or has finished. A barrier that they all wait at already is passed. */
export function runToBarrier(runner: GroupRunner, focus: WorkItem): Outcome {
  const before = runner.timeline.entries.length;
  return runner.gather({
    breakpoints: 'heed',
    afterRound: () => {
      if (runner.timeline.entries.length === before || runner.items.some(canRun)) return undefined;
      if (runner.items.some(({ state }) => state === 'awaiting-turn')) return undefined;
      const waiting = [focus, ...runner.items].find(({ state }) => state === 'at-barrier');
      return waiting && { reason: 'step', item: waiting.index };
    },
  });
}

/** Gathers the group on a line until `arrived` names a work-item. It is asked about each that has just come there. */
export function gatherOnLine(
  runner: GroupRunner,
  { file, line, reentry }: Pick<Place, 'file' | 'line' | 'reentry'>,
  arrived: (item: WorkItem) => boolean,
): Outcome {
  let found: WorkItem | undefined;
  return runner.advance({
    breakpoints: 'ignore',
    pausesAt: (item, statement) => {
      if (statement.first !== (reentry === undefined) || statement.line !== line || statement.file !== file)
        return false;
      if (!found && arrived(item)) found = item;
      return true;
    },
    afterRound: () => found && { reason: 'goto', item: found.index },
  });
}

/** Gathers the group at a milestone. The outcome is `stuck` where others have come to it, but `focus` does not. */
export function gatherAt(runner: GroupRunner, milestone: Milestone, focus: WorkItem): Outcome {
  const rounds = runner.items.map(() => new Rounds(runner.map));
  const isThere = ({ index }: WorkItem): boolean => rounds[index].isAt(milestone);
  return runner.advance({
    breakpoints: 'ignore',
    mayRun: (item) => !isThere(item),
    pausesAt: (item, _statement, position) => (rounds[item.index].arrive(position), isThere(item)),
    afterRound: () => (isThere(focus) ? { reason: 'goto', item: focus.index } : undefined),
  });
}

/** Takes `focus` on from the start of a statement. Returns what stops it on the way. */
export function goBeyond(runner: GroupRunner, focus: WorkItem, { until, accesses }: Remainder): Halt | undefined {
  if (accesses) {
    let left = accesses;
    runner.timeline.run(focus, { atStatement: () => true, afterAccess: () => --left === 0 });
    return focus.state === 'faulted' ? { reason: 'exception', item: focus.index } : undefined;
  }
  if (until === 'barrier') {
    const together = runner.items.filter((item) => canRun(item) && onSameLine(item.position, focus.position));
    return runWithoutWaiting(runner, goalsFor(together, AS_FAR_AS_POSSIBLE), 'ignore');
  }
  while (until === 'end' && focus.state !== 'finished') {
    const movers = canRun(focus) && focus.state !== 'spinning' ? [focus] : runner.items;
    const outcome = runner.advance({
      breakpoints: 'ignore',
      mayRun: (item) => movers.includes(item),
      afterRound: () => (focus.state === 'finished' ? 'stuck' : undefined),
    });
    if (outcome !== 'stuck') return outcome === 'finished' ? undefined : outcome;
  }
  return undefined;
}
