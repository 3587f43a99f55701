// Moving a work-group backwards. Each function returns nothing where the group's past has no such place.
import type { WorkItem } from '../../engine/cpu/stepping';
import type { InlinedCall } from '../../compiler/kernel/ir';
import type { SourceLocation } from '../../base/source-location';
import type { Statement } from '../../compiler/llvm/stack-frame';
import type { GroupRunner, Plan } from './group-runner';
import type { Halt } from '../places/motion';
import { openCalls } from '../places/positions';
import type { Moment, Slice } from './timeline';

/** Tells whether a work-item is short of where it has come by now. */
function upToNow({ items }: GroupRunner): (item: WorkItem) => boolean {
  const limits = items.map(({ statementsReached, barriersPassed, turnsGiven, state }) => ({
    statements: statementsReached,
    waits: barriersPassed + turnsGiven,
    blocked: state === 'at-barrier' || state === 'awaiting-turn' || state === 'finished',
  }));
  return ({ index, statementsReached, barriersPassed, turnsGiven }) => {
    const { statements, waits, blocked } = limits[index];
    if (statementsReached !== statements) return statementsReached < statements;
    return barriersPassed + turnsGiven < waits + Number(blocked);
  };
}

/** The start of the last line that the work-item ran, not counting the calls that it has come back from. */
function previousLine(runner: GroupRunner, focus: WorkItem): { moment: Moment; statement: Statement } | undefined {
  const calls = openCalls(focus.position);
  const isBeforeStatement = runner.timeline.lastSliceOf(focus)?.end === 'statement';
  const before = focus.statementsReached + (isBeforeStatement ? 0 : 1);
  const finished = focus.state === 'finished';
  let statement: Statement | undefined;
  const moment = runner.timeline.findLast(() => {
    const lines = new Map<InlinedCall, number>();
    return {
      atStatement: (item, reached, { call, line }) => {
        if (item !== focus || item.statementsReached >= before) return false;
        const continues = !reached.first && lines.get(call) === line;
        lines.set(call, line);
        if (continues || !(finished ? !call.caller : calls.includes(call))) return false;
        statement = reached;
        return true;
      },
    };
  }, focus.index);
  return moment && statement && { moment, statement };
}

/** Undoes the last step. If no step led here, it gathers the group on the focused work-item's previous line. */
export function stepBack(runner: GroupRunner, focus: WorkItem): Halt | undefined {
  const { timeline } = runner;
  const mark = runner.marks.at(-1);
  if (mark) {
    runner.rewind(mark.length);
    runner.accesses = mark.accesses;
    return { reason: 'step', item: mark.focus };
  }
  const mayRun = upToNow(runner);
  const previous = previousLine(runner, focus);
  if (!previous || previous.moment.accesses !== undefined) return undefined;
  const { entry, reached } = previous.moment;
  const halt: Halt = { reason: 'step', item: focus.index };
  const slice = timeline.entries[entry] as Slice;
  if (slice.end === 'statement' && slice.reached === reached) {
    // It stood there for a while, so the others' places at that time are on record.
    const left = timeline.entries.findIndex(
      (each, at) => at > entry && each.kind === 'slice' && each.item === focus.index,
    );
    runner.rewind(timeline.roundStart(left));
    return halt;
  }
  runner.rewind(timeline.roundStart(entry));
  const outcome = runner.advance({
    breakpoints: 'ignore',
    mayRun,
    pausesAt: (item, statement) =>
      statement === previous.statement || !mayRun(item) || (item === focus && item.statementsReached >= reached),
    afterRound: () => (focus.statementsReached >= reached ? halt : undefined),
  });
  runner.accesses = [];
  return typeof outcome === 'object' ? outcome : halt;
}

/** Gathers the group as `continue` would, and returns the last stop that it makes and where that is in the timeline. */
export function lastStop(runner: GroupRunner, plan: Partial<Plan> = {}): { halt: Halt; length: number } | undefined {
  let last: { halt: Halt; length: number } | undefined;
  for (;;) {
    const outcome = runner.gather({ ...plan, breakpoints: 'quiet' });
    if (typeof outcome !== 'object' || runner.broken) return last;
    if (outcome.breakpoints) last = { halt: outcome, length: runner.timeline.entries.length };
  }
}

/** Goes back to the last stop that `continue` would have made, or else to the start of the group. */
export function reverseContinue(runner: GroupRunner): Halt | undefined {
  const { entries } = runner.timeline;
  // Another schedule may be tried only between the user's writes, so each stretch is searched by itself.
  for (let present = true; ;) {
    const mayRun = upToNow(runner);
    const start = entries.findLastIndex(({ kind }) => kind === 'write') + 1;
    const stayed: boolean = present && start === entries.length;
    runner.rewind(start);
    const standsNow = (item: WorkItem): boolean => !mayRun(item);
    const found = lastStop(runner, { mayRun, pausesAt: standsNow, ignores: present ? standsNow : undefined });
    runner.rewind(found?.length ?? Math.max(0, start - 1));
    if (found || start === 0) return found?.halt;
    present = stayed;
  }
}

/** The last write to any of these bytes. */
export function lastWrite(runner: GroupRunner, start: number, length: number): Moment | undefined {
  return runner.timeline.findLast(() => ({
    afterAccess: (_, address, size, write) => write && address < start + length && start < address + size,
  }));
}

/** The work-item's last arrival on a line. */
export function lastArrival(runner: GroupRunner, item: WorkItem, { file, line }: SourceLocation): Moment | undefined {
  return runner.timeline.findLast(
    () => ({ atStatement: (each, statement) => each === item && statement.line === line && statement.file === file }),
    item.index,
  );
}
