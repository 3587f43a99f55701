import type { Allocation } from '../../../base/allocation';
import type { BufferState, Command, Requirement } from '../../../run/command';
import type { LaunchView } from '../../../run/kernel-events';
import type { Observer } from '../../../run/observers';
import type { Run } from '../../../run/run';
import { prints } from '../printing';
import { lineKey } from '../subjects';
import { isUsm, noteAt, findingAt } from '../wording';

/** A buffer that was made from the program's data, but does not copy back to it. */
interface Copy {
  readonly buffer: BufferState;
  /** The last write, while nothing has read the buffer since. */
  unread?: Write;
  gone?: boolean;
}

interface Write {
  readonly by: Requirement;
  /** The other copies that the same command wrote. If any of them is used, this one may have been its scratch space. */
  readonly beside: readonly Copy[];
}

/**
 * Warns where a command's only results are in buffers that copy nothing back, and nothing reads them. A buffer that was
 * made from a range alone promises nothing, and is left alone.
 */
export class LostResultChecker implements Observer {
  private readonly copies = new WeakMap<BufferState, Copy>();
  private readonly byAllocation = new WeakMap<Allocation, Copy>();
  /** The running command, if it may write to a copy, and what its kernels do write. */
  private running?: { readonly command: Command; readonly written: Set<Allocation> };

  constructor(private readonly run: Pick<Run, 'findings'>) {}

  bufferCreated(buffer: BufferState): void {
    const isCopy = buffer.ownedAddress === undefined ? buffer.current !== 'nowhere' : buffer.ownedReadOnly;
    if (isCopy) this.copies.set(buffer, { buffer });
  }

  commandStarted(command: Command): void {
    this.running = undefined;
    for (const { buffer, writes, side } of command.requirements) {
      const copy = this.copies.get(buffer);
      if (!copy) continue;
      copy.unread = undefined;
      if (!writes || side === 'host') continue;
      this.byAllocation.set(buffer.device!, copy);
      this.running ??= { command, written: new Set() };
    }
  }

  launchFinished(view: LaunchView): void {
    if (!this.running) return;
    for (const each of view.regions)
      if ((each.kind === 'buffer' || isUsm(each)) && view.mayWrite(each)) this.running.written.add(each);
  }

  commandCompleted(command: Command): void {
    if (command !== this.running?.command) return;
    const { action, requirements } = command;
    const writers = requirements.filter(({ writes }) => writes);
    const written = action.kind === 'kernel' ? [...this.running.written] : writers.map(({ buffer }) => buffer.device!);
    const copies = written.flatMap((allocation) => this.byAllocation.get(allocation) ?? []);
    if (copies.length === 0) return;
    const hasOtherResults =
      copies.length < written.length || (action.kind === 'kernel' && prints(action.launches[0].kernel));
    for (const copy of copies) {
      const by = writers.find(({ buffer }) => buffer === copy.buffer);
      // What a command cannot read is no scratch space.
      const isOutput = !requirements.some(({ buffer, reads }) => buffer === copy.buffer && reads);
      if (by && (isOutput || !hasOtherResults)) copy.unread = { by, beside: isOutput ? [] : copies };
    }
  }

  bufferFinishing(buffer: BufferState, isKept: boolean): void {
    const copy = this.copies.get(buffer);
    if (copy && isKept) copy.unread = undefined;
  }

  /** Only now have all the buffer's commands run. */
  freed(allocation: Allocation): void {
    const copy = this.byAllocation.get(allocation);
    if (!copy?.unread) return;
    copy.gone = true;
    const { by, beside } = copy.unread;
    if (!beside.every(({ gone }) => gone)) return;
    const { createdAt, ownedReadOnly } = copy.buffer;
    this.run.findings.report(`buffer-owned-memory lost ${lineKey(createdAt)}`, () =>
      findingAt('buffer-owned-memory', createdAt, {
        severity: 'warning',
        message: `the results in this buffer are lost: nothing reads them, and a buffer made from ${ownedReadOnly ? '`const` data' : 'iterators'} copies nothing back`,
        related: noteAt(by.createdAt, 'this accessor writes them'),
        hint: `Make the buffer from ${ownedReadOnly ? 'memory that is not `const`' : 'the container itself'}, name a destination with \`set_final_data\`, or read it through a \`sycl::host_accessor\`.`,
      }),
    );
  }
}
