import type { Launch } from '../kernel/launch';
import type { Run } from '../run';
import type { BufferState, Command } from './command';

/** One task graph for all queues. */
export class Scheduler {
  private readonly pending: Command[] = [];
  private readonly liveBuffers: BufferState[] = [];

  constructor(
    readonly run: Run,
    readonly launchKernel: (launch: Launch) => void,
  ) {}

  /** The command that is running now, if any. A host accessor does not count. */
  get current(): Command | undefined {
    return this.pending.find((command) => command.state === 'running');
  }

  /** Every incomplete command and the latest complete ones, oldest first. */
  commands(): Command[] {
    return this.pending;
  }

  buffers(): BufferState[] {
    return this.liveBuffers;
  }

  /** Runs every command that can run. This is no wait: the host learns nothing from it. */
  runPending(): void {}
}
