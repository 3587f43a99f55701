import type { Allocation } from '../../base/allocation';
import { sameBytes } from '../../base/bytes';
import type { Run } from '../../run/run';
import type { SourceLocation } from '../../base/source-location';
import type { BufferState, Command, Requirement } from '../../run/command';
import { RetiredCopies } from './retired-copies';
import { SpanSet, subtract, type Span } from './span-set';

/**
 * Where a buffer's bytes can be. `user` is the memory that it was constructed from. Host accessors get a separate
 * `host` copy, so that a checker can tell their accesses from direct ones.
 */
export type Place = 'user' | 'host' | 'device';

export interface BufferOptions {
  readonly size: number;
  readonly alignment: number;
  readonly ownedAddress?: number;
  readonly ownedReadOnly: boolean;
  readonly useHostPointer: boolean;
  readonly useMutex: boolean;
  /** Memory from the buffer's own allocator, to serve as the host copy. */
  readonly hostStorage?: { readonly address: number; readonly initialised: boolean };
}

/** A requirement, with what the scheduler needs to order it and to move its data. */
export interface BufferAccess extends Requirement {
  readonly buffer: SyclBuffer;
  readonly place: Place;
  /** The whole buffer or sub-buffer: SYCL orders commands by that, whatever an accessor's range. */
  readonly window: Span;
  /** The bytes whose old values `no_init` gives up. */
  readonly discarded: readonly Span[];
}

interface Copy {
  address?: number;
  /** The bytes that are newer somewhere else. */
  readonly stale: SpanSet;
}

/** Keeps a buffer's copies coherent, span by span, because sub-buffers can be in use on both sides at once. */
export class SyclBuffer implements BufferState {
  readonly size: number;
  readonly ownedAddress?: number;
  readonly ownedReadOnly: boolean;
  readonly sharesHostMemory: boolean;
  readonly whole: Span;
  device?: Allocation;
  /** How many incomplete commands need it. */
  users = 0;
  /** Set when the buffer is destroyed while commands still need it. */
  whenUnused?: () => void;

  private readonly copies: Record<Place, Copy>;
  private hostBlock?: number;
  private hasData = false;

  constructor(
    private readonly run: Pick<Run, 'host' | 'allocations' | 'observers'>,
    readonly id: number,
    readonly createdAt: SourceLocation,
    private readonly options: BufferOptions,
  ) {
    const { size, ownedAddress, ownedReadOnly, hostStorage } = options;
    this.size = size;
    this.whole = { start: 0, end: size };
    this.ownedAddress = ownedAddress;
    this.ownedReadOnly = ownedReadOnly;
    this.sharesHostMemory = ownedAddress !== undefined && (options.useHostPointer || options.useMutex);
    const user: Copy = { address: ownedAddress, stale: new SpanSet() };
    const isHostCopy = this.sharesHostMemory && !ownedReadOnly;
    const host: Copy = isHostCopy ? user : { address: hostStorage?.address, stale: new SpanSet() };
    this.copies = { user: ownedAddress === undefined ? host : user, host, device: { stale: new SpanSet() } };
    if (ownedAddress !== undefined || hostStorage?.initialised) this.markNewest('user', this.whole);
  }

  get current(): BufferState['current'] {
    if (!this.hasData) return 'nowhere';
    if (!this.isNewestOnHost()) return 'device';
    return this.device && this.copies.device.stale.empty ? 'both' : 'host';
  }

  matchesOwnedMemory(): boolean {
    const { user, host, device } = this.copies;
    this.device?.remote?.fetch(false);
    const bytesOf = (copy: Copy, { start, end }: Span): Uint8Array =>
      this.run.host.memory.bytes.subarray(copy.address! + start, copy.address! + end);
    return [host, device].every((newer) =>
      user.stale
        .within(this.whole)
        .flatMap((span) => newer.stale.gaps(span))
        .every((span) => sameBytes(bytesOf(user, span), bytesOf(newer, span))),
    );
  }

  newestCopies(start: number, end: number): number[] {
    const { device, host, user } = this.copies;
    return [...new Set(this.hasData ? [device, host, user] : [])].flatMap(({ address, stale }) =>
      address !== undefined && stale.within({ start, end }).length === 0 ? address : [],
    );
  }

  /** The address of a copy, which is allocated on first use but not filled. Absent when memory is full. */
  reserve(place: Place): number | undefined {
    const copy = this.copies[place];
    if (copy.address !== undefined) return copy.address;
    const { size, createdAt } = this;
    const { alignment } = this.options;
    if (place === 'device') {
      this.device = this.run.allocations.allocate({ kind: 'buffer', size, alignment, createdAt, shadowed: true });
      return (copy.address = this.device?.address);
    }
    this.hostBlock = this.run.host.allocate(Math.max(size, 1), Math.max(alignment, 16)) || undefined;
    if (this.hostBlock === undefined) return undefined;
    this.run.host.memory.bytes.fill(0, this.hostBlock, this.hostBlock + size);
    if (!this.hasData && this.users === 0)
      this.run.allocations.hostShadows.markUnwritten(this.hostBlock, size, 0, { kind: 'buffer', at: createdAt });
    return (copy.address = this.hostBlock);
  }

  /** Brings in what `command`, which is starting, needs of this buffer. */
  acquire(command: Command, accesses: readonly BufferAccess[]): void {
    if (this.options.useMutex && this.ownedAddress !== undefined && !this.ownedReadOnly) {
      // The user may have changed the memory while holding the lock.
      for (const span of this.copies.user.stale.gaps(this.whole)) this.markNewest('user', span);
    }
    const mayDiscard = accesses.every((access) => access.discarded.length > 0);
    for (const { place, window, discarded } of accesses) {
      const needed = mayDiscard && discarded.length === 1 ? subtract([window], discarded[0]) : [window];
      for (const span of needed) this.update(place, span, command);
    }
    const { hasData } = this;
    for (const { place, window, writes, discarded, createdAt } of accesses) {
      if (!writes) continue;
      this.markNewest(place, window);
      if (place !== 'device' || !mayDiscard) continue;
      const device = this.device!;
      if (hasData) device.discardedAt = createdAt;
      for (const { start, end } of discarded) {
        this.run.allocations.setWritten(device, device.address + start, end - start, false);
      }
    }
  }

  /** `command` has finished with this buffer. */
  relinquish(command: Command): void {
    if (this.options.useMutex && this.ownedAddress !== undefined) this.update('user', this.whole, command);
  }

  /** Copies the newest bytes of `window` to a place that has been reserved. */
  update(place: Place, window: Span, neededBy?: Command): void {
    const target = this.copies[place];
    if (this.ownedReadOnly && target === this.copies.user) return;
    let [crossed, moved] = [false, false];
    for (const source of [this.copies.host, this.copies.user, this.copies.device]) {
      if (source.address === undefined) continue;
      for (const span of target.stale.within(window).flatMap((wanted) => source.stale.gaps(wanted))) {
        this.run.allocations.copy(target.address! + span.start, source.address + span.start, span.end - span.start);
        target.stale.remove(span);
        moved = true;
        crossed ||= place === 'device' || source === this.copies.device;
      }
    }
    if (!neededBy && moved) this.run.observers.publish('bufferMoved', this, 'final-data');
    else if (crossed) this.run.observers.publish('bufferMoved', this, place === 'device' ? place : 'host', neededBy);
  }

  /** Frees the copies that the buffer allocated. */
  releaseStorage(at: SourceLocation): void {
    if (this.device) this.run.allocations.free(this.device, at);
    if (this.hostBlock === undefined) return;
    this.run.allocations.hostShadows.markWritten(this.hostBlock, this.size);
    RetiredCopies.of(this.run).add(this, this.hostBlock);
  }

  markNewest(place: Place, span: Span): void {
    this.hasData = true;
    for (const copy of Object.values(this.copies)) copy.stale.add(span);
    this.copies[place].stale.remove(span);
  }

  private isNewestOnHost(): boolean {
    return this.copies.user.stale.within(this.whole).every((span) => this.copies.host.stale.within(span).length === 0);
  }
}
