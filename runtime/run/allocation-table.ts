import type { HostProcess } from './host-process';
import type { Observers } from './observers';
import { UnwrittenOrigins } from './unwritten-origins';
import type { SourceLocation } from '../base/source-location';
import { type Allocation, type AllocationKind, UNWRITTEN } from '../base/allocation';

/** The gap around each allocation, so that a pointer just outside it belongs to no other. */
export const RED_ZONE = 64;
/** Freed memory is not reused until this much has been freed after it, so a stale pointer is still known. */
const QUARANTINE_BYTES = 256 << 20;
const QUARANTINE_COUNT = 4096;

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
  readonly origins = new UnwrittenOrigins();
  private readonly sorted: Allocation[] = [];
  private readonly blocks = new Map<Allocation, number>();
  private readonly quarantine: Allocation[] = [];
  private quarantinedBytes = 0;
  private lastId = 0;

  constructor(
    private readonly host: Pick<HostProcess, 'memory' | 'allocate' | 'release'>,
    private readonly observers: Observers,
  ) {}

  /** Returns zeroed memory, or nothing when the address space is full. */
  allocate(request: AllocationRequest): Allocation | undefined {
    const { kind, size, alignment = 1, createdAt, name, shadowed } = request;
    const lead = Math.max(alignment, RED_ZONE);
    const padded = Math.ceil(size / RED_ZONE) * RED_ZONE + RED_ZONE;
    const total = lead + padded + (shadowed ? padded : 0);
    let block = this.host.allocate(total, lead);
    if (block === 0) {
      while (this.quarantine.length > 0) this.releaseOldest();
      block = this.host.allocate(total, lead);
    }
    if (block === 0) return undefined;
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
    this.observers.publish('allocated', allocation);
    return allocation;
  }

  free(allocation: Allocation, at?: SourceLocation): void {
    allocation.freed = true;
    allocation.freedAt = at;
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
    if (address === allocation.address && size === allocation.size) return void (allocation.uniformly = state);
    this.updateShadow(allocation);
    this.shadowOf(allocation, address, size).fill(written ? 0 : UNWRITTEN);
  }

  /** Whether any of these bytes has never been written. */
  isUninitialized(allocation: Allocation, address: number, size: number): boolean {
    if (allocation.shadow === 0 || allocation.uniformly) return allocation.uniformly === 'unwritten';
    return this.shadowOf(allocation, address, size).some(Boolean);
  }

  /** The offsets of the first of these bytes that nothing has written, and of the byte after the last. */
  unwrittenSpan(allocation: Allocation, address: number, size: number): [start: number, end: number] | undefined {
    if (allocation.shadow === 0 || allocation.uniformly)
      return allocation.uniformly === 'unwritten' ? [0, size] : undefined;
    const shadow = this.shadowOf(allocation, address, size);
    const start = shadow.indexOf(UNWRITTEN, leadingZeros(shadow));
    return start < 0 ? undefined : [start, shadow.lastIndexOf(UNWRITTEN) + 1];
  }

  /** Reads the whole shadow, to see whether it is still needed. */
  noticeIfAllWritten(allocation: Allocation): void {
    if (allocation.shadow === 0 || allocation.uniformly) return;
    const shadow = this.shadowOf(allocation, allocation.address, allocation.size);
    if (leadingZeros(shadow) === shadow.length) allocation.uniformly = 'written';
  }

  /** Call before using the shadow's bytes directly. */
  updateShadow(allocation: Allocation): void {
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
    this.host.memory.bytes.copyWithin(target, source, source + size);
    if (!to) this.observers.publish('hostBytesReplaced', target, size, source);
    if (!to?.shadow) return;
    if (!from?.shadow || from.uniformly) return this.setWritten(to, target, size, from?.uniformly !== 'unwritten');
    this.updateShadow(to);
    this.shadowOf(to, target, size).set(this.shadowOf(from, source, size));
  }

  shadowOf(allocation: Allocation, address: number, size: number): Uint8Array {
    const start = allocation.shadow + address - allocation.address;
    return this.host.memory.bytes.subarray(start, start + size);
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
