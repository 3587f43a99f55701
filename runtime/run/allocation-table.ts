import type { HostProcess } from './host-process';
import type { Observers } from './observers';
import { HostShadows } from './host-shadows';
import type { UnwrittenOrigin } from './unwritten-origins';
import type { SourceLocation } from '../base/source-location';
import { type Allocation, type AllocationKind, UNWRITTEN } from '../base/allocation';

/** The gap around each allocation, so that a pointer just outside it belongs to no other. */
export const RED_ZONE = 64;
/** Freed memory is not reused until this much has been freed after it, so a stale pointer is still known. */
const QUARANTINE_BYTES = 256 << 20;
const QUARANTINE_COUNT = 4096;
/** Once this much of an allocation has been searched for marks, the searches become rarer and rarer. */
const FREELY_SEARCHED_BYTES = 256 << 10;

export interface AllocationRequest {
  readonly kind: AllocationKind;
  readonly size: number;
  readonly alignment?: number;
  readonly createdAt?: SourceLocation;
  readonly name?: string;
  readonly owner?: Allocation['owner'];
  /** Track which bytes have been written, starting with none. */
  readonly shadowed?: boolean;
}

/** How many bytes come before the first that is not 0. Shadows are large, so it reads 32 at a time. */
function leadingZeros(bytes: Uint8Array): number {
  let count = 0;
  while (bytes[count] === 0 && (bytes.byteOffset + count) % 4 !== 0) count++;
  if (bytes[count] !== 0) return count;
  const w = new Int32Array(bytes.buffer, bytes.byteOffset + count, (bytes.length - count) >>> 2);
  for (let at = 0; at + 8 <= w.length; at += 8, count += 32)
    if (w[at] | w[at + 1] | w[at + 2] | w[at + 3] | w[at + 4] | w[at + 5] | w[at + 6] | w[at + 7]) break;
  while (bytes[count] === 0) count++;
  return count;
}

/** Every allocation that a device can reach. Any other address is plain host memory. */
export class AllocationTable {
  readonly hostShadows: HostShadows;
  /** For an allocation that has been given unwritten bytes from other memory: where those came from. */
  readonly inherited = new WeakMap<Allocation, UnwrittenOrigin>();
  /** How often each shared allocation was due to be searched for marks. */
  private readonly searches = new WeakMap<Allocation, number>();
  private copiesNoticed = 0;
  private readonly sorted: Allocation[] = [];
  private readonly blocks = new Map<Allocation, number>();
  private readonly quarantine: Allocation[] = [];
  private quarantinedBytes = 0;
  private lastId = 0;

  constructor(
    private readonly host: Pick<HostProcess, 'memory' | 'allocate' | 'release' | 'support'>,
    private readonly observers: Observers,
  ) {
    this.hostShadows = new HostShadows(host.support);
  }

  /** Returns zeroed memory, or nothing when the address space is full. */
  allocate(request: AllocationRequest): Allocation | undefined {
    const { kind, size, alignment = 1, createdAt, name, shadowed } = request;
    const isShared = kind === 'usm-shared' || kind === 'usm-host';
    const lead = Math.max(alignment, RED_ZONE);
    const padded = Math.ceil(size / RED_ZONE) * RED_ZONE + RED_ZONE;
    const total = lead + padded + (shadowed ? padded : 0);
    let block = this.host.allocate(total, lead);
    if (block === 0) {
      while (this.quarantine.length > 0) this.releaseOldest();
      block = this.host.allocate(total, lead);
    }
    if (block === 0) return isShared && shadowed ? this.allocate({ ...request, shadowed: false }) : undefined;
    const address = block + lead;
    const shadow = shadowed ? address + padded : 0;
    const id = this.nextId();
    const uniformly = shadowed ? 'unwritten' : undefined;
    const allocation: Allocation = {
      id,
      kind,
      address,
      size,
      stride: 0,
      createdAt,
      name,
      owner: request.owner,
      shadow,
      uniformly,
      freed: false,
    };
    this.host.memory.bytes.fill(0, address, address + size);
    this.sorted.splice(this.countUpTo(address), 0, allocation);
    this.blocks.set(allocation, block);
    if (shadowed && isShared) this.share(allocation);
    this.observers.publish('allocated', allocation);
    return allocation;
  }

  free(allocation: Allocation, at?: SourceLocation): void {
    allocation.freed = true;
    allocation.freedAt = at;
    this.hostShadows.unshare(allocation);
    this.observers.publish('freed', allocation);
    this.quarantine.push(allocation);
    this.quarantinedBytes += allocation.size;
    while (this.quarantinedBytes > QUARANTINE_BYTES || this.quarantine.length > QUARANTINE_COUNT) {
      if (this.quarantine.length === 1) break;
      this.releaseOldest();
    }
  }

  /** The allocation, live or lately freed, that `address` lies in or in whose red zones it lies. */
  find(address: number): Allocation | undefined {
    const candidate: Allocation | undefined = this.sorted[this.countUpTo(address + RED_ZONE) - 1];
    return candidate && address < candidate.address + candidate.size + RED_ZONE ? candidate : undefined;
  }

  live(): Allocation[] {
    return this.sorted.filter((allocation) => !allocation.freed);
  }

  /** An id for an allocation that lives outside this table, as a kernel's variables do. */
  nextId(): number {
    return ++this.lastId;
  }

  setWritten(allocation: Allocation, address: number, size: number, written: boolean): void {
    const state = written ? 'written' : 'unwritten';
    if (allocation.shadow === 0 || allocation.uniformly === state) return;
    if (address === allocation.address && size === allocation.size) return this.summarise(allocation, state);
    this.updateShadow(allocation);
    this.shadowOf(allocation, address, size).fill(written ? 0 : UNWRITTEN);
  }

  /** Whether any of these bytes has never been written. */
  isUninitialized(allocation: Allocation, address: number, size: number): boolean {
    if (allocation.kind === 'constant') return this.hostShadows.find(address, size) !== undefined;
    if (allocation.shadow === 0 || allocation.uniformly) return allocation.uniformly === 'unwritten';
    return leadingZeros(this.shadowOf(allocation, address, size)) < size;
  }

  isWhollyUnwritten(allocation: Allocation): boolean {
    if (allocation.shadow === 0 || allocation.remote) return false;
    if (allocation.uniformly) return allocation.uniformly === 'unwritten';
    return !this.shadowOf(allocation, allocation.address, allocation.size).includes(0);
  }

  /** Makes unwritten again the shared and host USM to which host code has copied unwritten values. */
  noticeUnwrittenCopies(): void {
    const { copies, shared } = this.hostShadows;
    if (copies === this.copiesNoticed) return;
    this.copiesNoticed = copies;
    for (const allocation of shared) {
      const due = (this.searches.get(allocation) ?? 0) + 1;
      this.searches.set(allocation, due);
      // A correct program may copy some padding before every launch.
      const isWorthIt = due * allocation.size <= FREELY_SEARCHED_BYTES || Number.isInteger(Math.log2(due));
      if (isWorthIt && !allocation.remote)
        this.takeFromHost(allocation, allocation.address, allocation.address, allocation.size);
    }
  }

  /** Reads the whole shadow, to see whether it is still needed. */
  noticeIfAllWritten(allocation: Allocation): void {
    if (allocation.shadow === 0 || allocation.uniformly) return;
    const isAllWritten = this.hostShadows.shared.has(allocation)
      ? this.hostShadows.isAllWritten(allocation)
      : !this.isUninitialized(allocation, allocation.address, allocation.size);
    if (isAllWritten) this.summarise(allocation, 'written');
  }

  /** Call before using the shadow's bytes directly. */
  updateShadow(allocation: Allocation): void {
    this.hostShadows.useShadowOf(allocation, true);
    if (!allocation.uniformly) return;
    const { shadow, size, uniformly } = allocation;
    this.host.memory.bytes.fill(uniformly === 'written' ? 0 : UNWRITTEN, shadow, shadow + size);
    allocation.uniformly = undefined;
  }

  /** Copies bytes along with whether they were written. Either side may be plain host memory. */
  copy(target: number, source: number, size: number): void {
    const [to, from] = [this.find(target), this.find(source)];
    if (to && from?.remote?.copyTo(to, target, source, size)) return;
    from?.remote?.fetchRange(source, size);
    to?.remote?.replaceRange(target, size);
    if (!to && !from) this.hostShadows.beforeCopy(source, size);
    if (!to) this.hostShadows.markWritten(target, size);
    this.host.memory.bytes.copyWithin(target, source, source + size);
    if (!to) return from && this.giveToHost(from, target, source, size);
    if (!to.shadow) return;
    if (!from?.shadow || from.uniformly) this.setWritten(to, target, size, from?.uniformly !== 'unwritten');
    else {
      this.updateShadow(to);
      this.shadowOf(to, target, size).set(this.shadowOf(from, source, size));
    }
    if (!from) this.takeFromHost(to, target, source, size);
    else if (from !== to && this.isUninitialized(from, source, size)) this.inherit(to, this.hostShadows.originOf(from));
  }

  /** The bytes at `target` are a copy of those at `source`, which the host has had, and are unwritten where those are. */
  takeFromHost(to: Allocation, target: number, source: number, size: number): void {
    const origin = this.hostShadows.find(source, size);
    if (!origin || to.shadow === 0) return;
    this.updateShadow(to);
    this.hostShadows.describe(source, size, to.shadow + target - to.address, target);
    this.inherit(to, origin);
  }

  shadowOf(allocation: Allocation, address: number, size: number): Uint8Array {
    const start = allocation.shadow + address - allocation.address;
    return this.host.memory.bytes.subarray(start, start + size);
  }

  private share(allocation: Allocation): void {
    if (this.hostShadows.share(allocation)) this.updateShadow(allocation);
    else {
      Object.assign(allocation, { shadow: 0, uniformly: undefined });
      this.hostShadows.onExhausted?.();
    }
  }

  private summarise(allocation: Allocation, state: Allocation['uniformly']): void {
    allocation.uniformly = state;
    this.hostShadows.useShadowOf(allocation, false);
  }

  private inherit(to: Allocation, origin: UnwrittenOrigin): void {
    if (!('allocation' in origin) || origin.allocation !== to) this.inherited.set(to, origin);
  }

  private giveToHost(from: Allocation, target: number, source: number, size: number): void {
    if (from.shadow === 0 || from.uniformly === 'written') return;
    const start = from.uniformly ? 0 : leadingZeros(this.shadowOf(from, source, size));
    const shadow = from.uniformly ? 0 : from.shadow + source - from.address + start;
    if (start < size)
      this.hostShadows.markUnwritten(target + start, size - start, shadow, this.hostShadows.originOf(from));
  }

  private releaseOldest(): void {
    const allocation = this.quarantine.shift()!;
    this.quarantinedBytes -= allocation.size;
    this.sorted.splice(this.countUpTo(allocation.address) - 1, 1);
    this.observers.publish('recycled', allocation);
    this.host.release(this.blocks.get(allocation)!);
    this.blocks.delete(allocation);
  }

  private countUpTo(address: number): number {
    let [low, high] = [0, this.sorted.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.sorted[middle].address <= address) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
