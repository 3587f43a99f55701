import { sameBytes } from '../../../base/bytes';
import type { SourceLocation } from '../../../base/source-location';
import type { RelatedLocation } from '../../../findings/finding';
import type { BufferState, ByteRange, Command } from '../../../run/command';
import type { Observer } from '../../../run/observers';
import type { Run } from '../../../run/run';
import { overlap } from '../byte-ranges';
import { lineKey } from '../subjects';
import { findingAt, noteAt } from '../wording';

interface Twin {
  /** It has been changed where the two overlap. */
  hasOtherValues?: boolean;
  /** Its latest command, and that one's accessor. */
  lastUse?: { readonly id: number; readonly at: SourceLocation };
}

interface Owner extends ByteRange {
  readonly buffer: BufferState;
  /** The other buffers that own some of its memory. */
  readonly twins: Map<Owner, Twin>;
  mayHaveChanged?: boolean;
}

/**
 * Reports `buffer-owned-memory` for two buffers over the same memory. SYCL forbids that, but it works everywhere until
 * one of them is changed and the other is then used, or copies its own values back.
 */
export class TwinBufferChecker implements Observer {
  private readonly owners = new Map<BufferState, Owner>();

  constructor(private readonly run: Pick<Run, 'findings' | 'host'>) {}

  bufferCreated(buffer: BufferState): void {
    const { ownedAddress: address, size } = buffer;
    if (address === undefined || size === 0) return;
    const owner: Owner = { buffer, address, size, twins: new Map() };
    for (const other of this.owners.values()) {
      if (!overlap(owner, other)) continue;
      owner.twins.set(other, {});
      other.twins.set(owner, {});
    }
    this.owners.set(buffer, owner);
  }

  bufferDestroyed(buffer: BufferState): void {
    this.owners.delete(buffer);
  }

  commandSubmitted({ id, requirements }: Command): void {
    for (const { buffer, writes, createdAt } of requirements) {
      const owner = this.owners.get(buffer);
      if (!owner) continue;
      owner.mayHaveChanged ||= writes;
      for (const [twin, link] of owner.twins) {
        if (!this.owners.has(twin.buffer)) owner.twins.delete(twin);
        else if (link.hasOtherValues) this.reportUse(owner, twin, createdAt);
        else twin.twins.get(owner)!.lastUse = { id, at: createdAt };
      }
    }
  }

  /** Nothing orders the commands of two buffers, so a use may run before a change that was submitted first. */
  commandCompleted({ id, requirements }: Command): void {
    for (const { buffer, writes } of requirements) {
      const owner = writes && !buffer.ownedReadOnly ? this.owners.get(buffer) : undefined;
      for (const [twin, { lastUse }] of owner?.twins ?? []) {
        const back = twin.twins.get(owner!);
        if (!back || back.hasOtherValues || !this.differs(owner!, twin)) continue;
        back.hasOtherValues = true;
        if (lastUse && lastUse.id > id) this.reportUse(twin, owner!, lastUse.at);
      }
    }
  }

  bufferMoved(buffer: BufferState, to: string): void {
    if (to !== 'final-data') return;
    for (const twin of this.owners.get(buffer)?.twins.keys() ?? []) {
      if (this.owners.has(twin.buffer) && twin.mayHaveChanged && !twin.buffer.matchesOwnedMemory())
        this.report(buffer, twin.buffer, 'and both copy their values back to it, so those of one are lost');
    }
  }

  /** Whether the buffer's newest bytes are not those of its memory, where the twin has that too. */
  private differs({ buffer, address, size }: Owner, twin: Owner): boolean {
    const start = Math.max(twin.address - address, 0);
    const end = Math.min(twin.address + twin.size - address, size);
    const [newest] = buffer.newestCopies(start, end);
    if (newest === undefined) return !buffer.matchesOwnedMemory();
    buffer.device?.remote?.fetch(false);
    const { bytes } = this.run.host.memory;
    return !sameBytes(bytes.subarray(newest + start, newest + end), bytes.subarray(address + start, address + end));
  }

  private reportUse(used: Owner, changed: Owner, at: SourceLocation): void {
    const use = noteAt(at, 'this accessor uses one buffer after the other has been changed');
    this.report(used.buffer, changed.buffer, 'and one does not see the new values of the other', use);
  }

  private report(one: BufferState, other: BufferState, consequence: string, notes: RelatedLocation[] = []): void {
    const [first, second] = one.id < other.id ? [one, other] : [other, one];
    this.run.findings.report(`buffer-owned-memory ${lineKey(first.createdAt)}`, () =>
      findingAt('buffer-owned-memory', second.createdAt, {
        message: `two buffers own the same memory ${consequence}`,
        related: [...noteAt(first.createdAt, 'the other buffer is created here'), ...notes],
        hint: 'Use one buffer, with an accessor for each purpose. Pass the buffer to functions, not its memory.',
      }),
    );
  }
}
