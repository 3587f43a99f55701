import type { Finding } from '../../findings/finding';
import type { HostAccess } from '../../host/host-process';
import type { Observer } from '../../observers';
import type { Run } from '../../run';
import type { BufferState, ByteRange, Command, Requirement } from '../../scheduler/command';
import type { Scheduler } from '../../scheduler/scheduler';
import type { SourceLocation } from '../../source-location';
import { lineKey } from '../subjects';
import { findingAt, noteAt } from '../wording';
import { hostElementName, hostMemoryName } from './host-variables';

interface Ownership extends ByteRange {
  readonly buffer: BufferState;
  readonly release: () => void;
  /** The last accessor that may have changed the buffer. */
  writer?: Requirement;
  /** Whether the user's memory is out of date. Unknown again after each command that uses the buffer. */
  stale?: boolean;
}

/**
 * Reports `buffer-owned-memory`. Programs often check results against an input that its buffer still owns, and that
 * works everywhere, so a read is a fault only once the buffer holds other values than the memory does.
 */
export class OwnershipChecker implements Observer {
  private readonly owned = new Map<BufferState, Ownership>();

  constructor(
    private readonly run: Run,
    private readonly scheduler: Scheduler,
  ) {}

  bufferCreated(buffer: BufferState): void {
    const { ownedAddress: address, size } = buffer;
    if (address === undefined || size === 0) return;
    this.check({ kind: 'read', address, size }, 'a second buffer', buffer.createdAt);
    this.owned.set(buffer, { buffer, address, size, release: this.run.host.watch(address, size) });
  }

  bufferDestroyed(buffer: BufferState): void {
    this.owned.get(buffer)?.release();
    this.owned.delete(buffer);
  }

  commandSubmitted({ requirements }: Command): void {
    for (const requirement of requirements) {
      const ownership = this.owned.get(requirement.buffer);
      if (!ownership) continue;
      ownership.stale = undefined;
      if (requirement.writes && (requirement.side === 'device' || !ownership.writer)) ownership.writer = requirement;
    }
  }

  commandStarted({ action, label, submittedAt }: Command): void {
    if (action.kind !== 'copy') return;
    for (const source of action.sources) this.check({ kind: 'read', ...source }, `the \`${label}\``, submittedAt);
  }

  commandCompleted({ requirements }: Command): void {
    for (const { buffer } of requirements) {
      const ownership = this.owned.get(buffer);
      if (ownership) ownership.stale = undefined;
    }
  }

  hostAccess(access: HostAccess): void {
    if (this.owned.size > 0) this.check(access, 'the host');
  }

  private check(access: HostAccess, who: string, at?: SourceLocation): void {
    for (const ownership of this.owned.values()) {
      const { address, size, buffer } = ownership;
      if (access.address >= address + size || address >= access.address + access.size) continue;
      if (access.kind === 'read' ? !this.isStale(ownership) : access.kind === 'write' && buffer.sharesHostMemory)
        continue;
      this.run.findings.report(`buffer-owned-memory ${lineKey(buffer.createdAt)}`, () =>
        this.describe(access, ownership, who, at ?? this.run.host.location()),
      );
    }
  }

  private isStale(ownership: Ownership): boolean {
    if (!ownership.writer) return false;
    if (ownership.stale === undefined) {
      this.scheduler.runPending();
      ownership.stale = !ownership.buffer.matchesOwnedMemory();
    }
    return ownership.stale;
  }

  private describe(
    access: HostAccess,
    { buffer, writer, address }: Ownership,
    who: string,
    at: SourceLocation,
  ): Finding {
    const { host } = this.run;
    const first = Math.max(access.address, address);
    const related = noteAt(buffer.createdAt, 'the buffer takes the memory over here, until it is destroyed');
    if (access.kind === 'free') {
      return findingAt('buffer-owned-memory', at, {
        message: `${hostMemoryName(host, undefined, first)} is freed, moved or goes out of scope while a buffer still owns it`,
        related,
        hint: 'Let the buffer be destroyed first: declare it after its data, in an inner scope.',
      });
    }
    const deed = `${who} ${access.kind}s ${hostElementName(host, undefined, first, access.size)} while a buffer owns that memory`;
    if (access.kind === 'write') {
      return findingAt('buffer-owned-memory', at, {
        message: `${deed}; kernels may not see the new value, and the buffer may overwrite it`,
        related,
        hint: 'Fill the memory before creating the buffer, or write through a `sycl::host_accessor`.',
      });
    }
    return findingAt('buffer-owned-memory', at, {
      message: `${deed}; the buffer's new values are copied back only when it is destroyed`,
      related: [...related, ...noteAt(writer?.createdAt, 'this accessor changes the buffer')],
      hint: "Read through a `sycl::host_accessor`, or end the buffer's scope first. Waiting for the queue copies nothing back.",
    });
  }
}
