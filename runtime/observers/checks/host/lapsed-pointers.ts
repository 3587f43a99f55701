import type { SourceLocation } from '../../../base/source-location';
import type { BufferState, ByteRange, Command, Requirement } from '../../../run/command';
import type { HostAccess } from '../../../run/host-process';
import type { Observer } from '../../../run/observers';
import type { Run } from '../../../run/run';
import { overlap } from '../byte-ranges';
import { lineKey } from '../subjects';
import { findingAt, noteAt } from '../wording';
import { hostElementName } from './host-variables';

/** Setting a watch takes time for each byte, and some programs make a host accessor for each element. */
const WATCHES_PER_BUFFER = 64;

interface HostCopy {
  /** How many accessors let host code use it now. */
  open: number;
  watchesLeft: number;
  accessorAt?: SourceLocation;
}

interface Lapse extends ByteRange {
  readonly accessorAt: SourceLocation;
  readonly release: () => void;
  /** The last accessor that may have changed the buffer since. */
  writerAt?: SourceLocation;
}

/** Warns where host code uses a buffer's host copy while no accessor to it is alive. */
export class LapsedPointerChecker implements Observer {
  private readonly copies = new WeakMap<BufferState, HostCopy>();
  private readonly lapses = new Map<BufferState, Lapse>();

  constructor(private readonly run: Pick<Run, 'findings' | 'host'>) {}

  bufferCreated(buffer: BufferState): void {
    if (!buffer.sharesHostMemory) this.copies.set(buffer, { open: 0, watchesLeft: WATCHES_PER_BUFFER });
  }

  commandSubmitted({ requirements }: Command): void {
    if (this.lapses.size === 0) return;
    for (const { buffer, writes, side, createdAt } of requirements) {
      const lapse = this.lapses.get(buffer);
      if (lapse && writes && side === 'device') lapse.writerAt = createdAt;
    }
  }

  commandStarted(command: Command): void {
    for (const { buffer } of hostUses(command)) {
      const copy = this.copies.get(buffer);
      if (copy) copy.open++;
      this.end(buffer);
    }
  }

  commandCompleted(command: Command): void {
    for (const { buffer, offset, size, createdAt } of hostUses(command)) {
      const copy = this.copies.get(buffer);
      if (copy) copy.accessorAt = createdAt;
      if (!copy || --copy.open > 0 || copy.watchesLeft-- <= 0) continue;
      const isHostCopy = (start: number): boolean => start !== buffer.device?.address && start !== buffer.ownedAddress;
      const start = buffer.newestCopies(offset, offset + size).find(isHostCopy);
      if (start === undefined) continue;
      this.begin(buffer, { address: start + offset, size }, createdAt);
    }
  }

  /** The headers read the host copy themselves to write final data. */
  bufferFinishing(buffer: BufferState): void {
    this.end(buffer);
  }

  bufferDestroyed(buffer: BufferState): void {
    // A host task may still end later, and the memory of an allocator must not stay watched.
    const copy = this.copies.get(buffer);
    if (copy) copy.watchesLeft = 0;
  }

  hostCopyRetired(buffer: BufferState, address: number): void {
    const accessorAt = this.copies.get(buffer)?.accessorAt;
    if (accessorAt) this.begin(buffer, { address, size: buffer.size }, accessorAt);
  }

  hostCopyRecycled(buffer: BufferState): void {
    this.end(buffer);
  }

  hostAccess(access: HostAccess): void {
    if (access.kind === 'free') return;
    for (const [buffer, lapse] of this.lapses) {
      if (!overlap(access, lapse)) continue;
      this.end(buffer);
      this.report(access, lapse);
    }
  }

  private begin(buffer: BufferState, { address, size }: ByteRange, accessorAt: SourceLocation): void {
    this.lapses.set(buffer, { address, size, accessorAt, release: this.run.host.watch(address, size) });
  }

  private end(buffer: BufferState): void {
    this.lapses.get(buffer)?.release();
    this.lapses.delete(buffer);
  }

  private report({ kind, address, size }: HostAccess, { accessorAt, writerAt }: Lapse): void {
    const { findings, host } = this.run;
    const risk = kind === 'write' ? 'kernels may never see the value' : "it may not hold the buffer's values";
    findings.report(`buffer-owned-memory lapsed ${lineKey(accessorAt)}`, () =>
      findingAt('buffer-owned-memory', host.location(), {
        severity: 'warning',
        message: `the host ${kind}s ${hostElementName(host, undefined, address, size)} through a pointer or a reference that has outlived its accessor, so ${risk}`,
        related: [
          ...noteAt(accessorAt, "the buffer's last accessor on the host is made here, and has been destroyed"),
          ...noteAt(writerAt, 'this accessor has changed the buffer since'),
        ],
        hint: 'Keep the `host_accessor` in a variable for as long as the pointer is used, and make a new one after each kernel.',
      }),
    );
  }
}

function hostUses({ action, requirements }: Command): readonly Requirement[] {
  const runsHostCode = action.kind === 'host-accessor' || action.kind === 'host-task';
  return runsHostCode ? requirements.filter(({ side }) => side === 'host') : [];
}
