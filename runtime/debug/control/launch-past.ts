// Moving backwards through a launch: within the focused group if that will do, and else through earlier groups.
import type { WorkItem } from '../../engine/cpu/stepping';
import type { ByteRange } from '../../run/command';
import * as past from '../stepping/group-past';
import type { GroupRunner } from '../stepping/group-runner';
import { enter } from '../stepping/group-steps';
import type { LaunchBreakpoints } from '../stepping/launch-breakpoints';
import type { LaunchCursor } from './launch-cursor';
import type { Halt } from '../places/motion';

function stopAtLaunchStart(cursor: LaunchCursor, item: number): Halt {
  const outcome = enter(cursor.reopen(0), item, 'ignore');
  const entered = typeof outcome === 'object' ? outcome.item : item;
  return { reason: 'entry', item: entered, remark: 'This is the start of the kernel. Going back ends here.' };
}

export function stepBack(cursor: LaunchCursor, focus: WorkItem): Halt {
  const runner = cursor.runner!;
  const halt = past.stepBack(runner, focus);
  if (halt) return halt;
  if (runner.index === 0) return stopAtLaunchStart(cursor, focus.index);
  const earlier = cursor.reopen(runner.index - 1);
  cursor.finish(earlier);
  const same = earlier.items[focus.index];
  return past.stepBack(earlier, same.statementsReached > 0 ? same : earlier.items[0]) ?? stopAtLaunchStart(cursor, 0);
}

export function reverseContinue(cursor: LaunchCursor, breakpoints: LaunchBreakpoints, focus: WorkItem): Halt {
  const end = cursor.runner!.index;
  const halt = past.reverseContinue(cursor.runner!);
  if (halt) return halt;
  if (end === 0) return stopAtLaunchStart(cursor, focus.index);
  cursor.restart();
  const [surveyed, changed] = [breakpoints.surveyFromStart(end), cursor.firstChangedGroup];
  const group = cursor.findLastGroup(
    end,
    (each) => surveyed(each) || (each >= changed && breakpoints.apply),
    (runner) => past.lastStop(runner) !== undefined,
  );
  const runner = group === undefined ? undefined : cursor.reopen(group);
  const last = runner && past.lastStop(runner);
  if (!last) return stopAtLaunchStart(cursor, focus.index);
  runner.rewind(last.length);
  return last.halt;
}

/**
 * Goes to just after the last write to these bytes, and returns the writer. Where there is none, the launch is left
 * as it was. Only global memory is looked for in earlier groups.
 */
export function goToLastWrite(
  cursor: LaunchCursor,
  publishesWrites: boolean,
  bytes: ByteRange,
  global: boolean,
): WorkItem | undefined {
  const { address, size } = bytes;
  const present = cursor.runner!;
  const arrive = (runner: GroupRunner): WorkItem | undefined => {
    const moment = past.lastWrite(runner, address, size);
    if (!moment) return undefined;
    runner.timeline.goTo(moment);
    runner.forgetFuture();
    runner.accesses = [{ item: moment.item, address, size, write: true }];
    return runner.items[moment.item];
  };
  const writer = arrive(present);
  if (writer || !global || present.index === 0) return writer;

  const entries = [...present.timeline.entries];
  const wrote = (runner: GroupRunner): boolean => {
    cursor.finish(runner);
    const found = past.lastWrite(runner, address, size) !== undefined;
    runner.timeline.rewind(runner.timeline.entries.length);
    return found;
  };
  const group = publishesWrites
    ? cursor.findWriter([bytes], () => cursor.replayTo(present.index))
    : cursor.findLastGroup(present.index, () => true, wrote);
  if (group !== undefined) {
    const runner = cursor.reopen(group);
    cursor.finish(runner);
    const earlier = arrive(runner);
    if (earlier) return earlier;
  }
  const again = cursor.reopen(present.index);
  again.timeline.replay(entries);
  again.marks = present.marks;
  again.accesses = present.accesses;
  return undefined;
}
