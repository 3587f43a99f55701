import type { HostAccess } from '../../../run/host-process';
import type { Observer } from '../../../run/observers';
import type { Run } from '../../../run/run';
import type { BufferState, ByteRange, Command, Requirement } from '../../../run/command';
import type { Scheduler } from '../../../engine/scheduler/scheduler';
import type { SourceLocation } from '../../../base/source-location';
import { lineKey } from '../subjects';
import { type Explanation, findingAt, noteAt } from '../wording';
import { overlap } from '../byte-ranges';
import { hostElementName, hostMemoryName } from './host-variables';

interface Ownership extends ByteRange {
  readonly buffer: BufferState;
  readonly release: () => void;
  /** The last accessor that may have changed the buffer. */
  writer?: Requirement;
  /** An accessor that can only write has had the buffer since the host last did. */
  overwritten?: boolean;
  /** Whether the user's memory is out of date. Unknown again after each command that uses the buffer. */
  stale?: boolean;
}

/**
 * Reports `buffer-owned-memory`. Programs often check results against an input that its buffer still owns, and that
 * works everywhere, so a read is a fault only once the buffer is overwritten or holds other values than the memory.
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
      if (requirement.side === 'host') ownership.overwritten = false;
      else if (!requirement.reads && !ownership.buffer.sharesHostMemory) ownership.overwritten = true;
    }
  }

  commandStarted({ action, label, submittedAt, requirements }: Command): void {
    // Copying between a buffer and its own memory is a way to bring one of them up to date.
    if (action.kind !== 'copy' || requirements.length > 0) return;
    for (const target of action.targets) this.check({ kind: 'write', ...target }, `the \`${label}\``, submittedAt);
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
      const { buffer } = ownership;
      if (!overlap(access, ownership)) continue;
      if (access.kind === 'read' ? !this.isStale(ownership) : access.kind === 'write' && buffer.sharesHostMemory)
        continue;
      this.run.findings.report(`buffer-owned-memory ${lineKey(buffer.createdAt)}`, () =>
        findingAt('buffer-owned-memory', at ?? this.run.host.location(), this.explain(access, ownership, who)),
      );
    }
  }

  private isStale(ownership: Ownership): boolean {
    // Constant memory keeps its values whatever happens to the buffer's own copy.
    if (!ownership.writer || ownership.buffer.ownedReadOnly) return false;
    if (ownership.overwritten) return true;
    if (ownership.stale === undefined) {
      this.scheduler.runPending();
      ownership.stale = !ownership.buffer.matchesOwnedMemory();
    }
    return ownership.stale;
  }

  private explain(access: HostAccess, { buffer, writer, address }: Ownership, who: string): Explanation {
    const { host } = this.run;
    const first = Math.max(access.address, address);
    const related = noteAt(buffer.createdAt, 'the buffer takes the memory over here, until it is destroyed');
    if (access.kind === 'free') {
      return {
        message: `${hostMemoryName(host, undefined, first)} is freed, moved or goes out of scope while a buffer still owns it`,
        related,
        hint: 'Let the buffer be destroyed first: declare it after its data, in an inner scope.',
      };
    }
    const deed = `${who} ${access.kind}s ${hostElementName(host, undefined, first, access.size)} while a buffer owns that memory`;
    if (access.kind === 'write') {
      return {
        message: `${deed}; kernels may not see the new value, and the buffer may overwrite it`,
        related,
        hint: 'Fill the memory before creating the buffer, or write through a `sycl::host_accessor`.',
      };
    }
    return {
      message: `${deed}; the buffer's new values are copied back only when it is destroyed`,
      related: [...related, ...noteAt(writer?.createdAt, 'this accessor changes the buffer')],
      hint: "Read through a `sycl::host_accessor`, or end the buffer's scope first. Waiting for the queue copies nothing back.",
    };
  }
}
