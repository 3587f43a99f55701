import type { KernelDispatcher } from '../devices/dispatcher';
import type { Run } from '../run';
import type { Scheduler } from '../scheduler/scheduler';
import type { ChannelHandle } from '../session/channel';

/** Call it last, just before `main`. It returns once the debugger has set its breakpoints. */
export const attachDebugger: (
  run: Run,
  scheduler: Scheduler,
  dispatcher: KernelDispatcher,
  channel: ChannelHandle,
) => void = () => {};
