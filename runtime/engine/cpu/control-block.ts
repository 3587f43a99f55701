import { DEVICE_LIMITS } from '../../compiler/abi/device-limits';
import type { HostProcess } from '../../run/host-process';
import { alignUp } from '../../compiler/llvm/types';

/**
 * A region record describes the allocation that a pointer came from. Each pointer travels with the address of one.
 * These are the offsets of its 32-bit fields.
 */
export const REGION = {
  /** Work-item `n` may use the `size` bytes at `base + n * stride`, and write the first `writableSize` of them. */
  base: 0,
  stride: 4,
  size: 8,
  writableSize: 12,
  /** The region's part of an event's second word, or `UNTRACED`. */
  trace: 16,
  /** From a byte to its shadow. With no shadow, both this and the mask are 0; else the mask is all ones. */
  shadowDelta: 20,
  shadowMask: 24,
  /** An index into `ADDRESS_SPACES`. */
  space: 28,
} as const;
export const REGION_BYTES = 32;
export const UNTRACED = -1;

/** Allocations are at least 2⁷ bytes apart, so neighbours never share an entry of the table of recent records. */
export const RECENT = { shift: 7, entries: 1024 } as const;

/** What the first work-item of a group to reach a barrier leaves for the others. These are the offsets of the fields. */
export const ARRIVAL = { meeting: 0, first: 4, rounds: 8, bytes: 16 } as const;

/** The state of a work-item that has returned. Any other state is the index of its resume point. */
export const FINISHED = -1;

export const MAX_CALLOUT_OPERANDS = 128;
const TABLE_BYTES = 4 * DEVICE_LIMITS.maxWorkGroupSize;
const CHUNK_BYTES = 1 << 16;
/** Everything here is aligned as allocations are, so that a checkpoint's pages never mix the two. */
const ALIGNMENT = 64;

export class OutOfDeviceMemory extends Error {}

/** The fixed places in linear memory through which kernel code and the device talk. Both tiers read the same ones. */
export class ControlBlock {
  /** Three words for each query, one for each dimension. */
  readonly queries: number;
  /** Tables with a word for each work-item. */
  readonly localIds: readonly number[];
  readonly linearIds: number;
  readonly frames: number;
  readonly states: number;
  /** The `return` by which each work-item last missed a barrier. */
  readonly earlyReturns: number;
  /** An `ARRIVAL` for the work-group, and then one for each sub-group. */
  readonly arrivals: number;
  /** Where the next event goes. */
  readonly cursor: number;
  /** Where the compiled tier keeps work-items' registers while they wait. */
  readonly saveArea: number;
  /** Counts atomics in loops since a work-item last gave way, and those that changed memory. */
  readonly spins: number;
  readonly progress: number;
  /** The fence bits of the barrier last reached, where they are not a constant. */
  readonly fence: number;
  /** A callout's operands, eight bytes each. Its result replaces the first. */
  readonly operands: number;
  /** A record through which nothing can be reached. */
  readonly nowhere: number;
  /** The records last found for loaded pointers, by some bits of the pointer. Kernel code tries these first. */
  readonly recentRecords: number;
  /** How many stored pointers lie outside the allocation that they came from. */
  readonly strays: number;

  private next = 0;
  private end = 0;

  constructor(private readonly host: HostProcess) {
    this.queries = this.reserve(128);
    this.localIds = [0, 1, 2].map(() => this.reserve(TABLE_BYTES));
    [this.linearIds, this.frames, this.states] = [0, 1, 2].map(() => this.reserve(TABLE_BYTES));
    [this.cursor, this.saveArea, this.spins, this.progress, this.fence, this.strays] = [0, 1, 2, 3, 4, 5].map(() =>
      this.reserve(4),
    );
    this.earlyReturns = this.reserve(TABLE_BYTES);
    this.arrivals = this.reserve(ARRIVAL.bytes * (1 + DEVICE_LIMITS.maxWorkGroupSize));
    this.operands = this.reserve(8 * MAX_CALLOUT_OPERANDS);
    this.nowhere = this.reserve(REGION_BYTES);
    this.write(this.nowhere + REGION.trace, UNTRACED);
    this.recentRecords = this.reserve(4 * RECENT.entries);
    for (let entry = 0; entry < RECENT.entries; entry++) this.write(this.recentRecords + 4 * entry, this.nowhere);
    for (let item = 0; item < DEVICE_LIMITS.maxWorkGroupSize; item++) this.write(this.linearIds + 4 * item, item);
  }

  /** Zeroed memory that lasts as long as the program. */
  reserve(size: number): number {
    const padded = alignUp(size + 1, ALIGNMENT);
    if (this.next + padded > this.end) {
      const chunk = Math.max(padded, CHUNK_BYTES);
      this.next = this.allocate(chunk);
      this.end = this.next + chunk;
      this.host.memory.bytes.fill(0, this.next, this.end);
    }
    this.next += padded;
    return this.next - padded;
  }

  /** Memory that launches share. Growing it loses what it held. */
  growable(): (size: number) => number {
    let [address, capacity] = [0, 0];
    return (size) => {
      if (size <= capacity) return address;
      if (address !== 0) this.host.release(address);
      [address, capacity] = [0, 0];
      address = this.allocate(size);
      capacity = size;
      return address;
    };
  }

  read(address: number): number {
    return this.host.memory.view.getUint32(address, true);
  }

  write(address: number, value: number): void {
    this.host.memory.view.setUint32(address, value, true);
  }

  private allocate(size: number): number {
    const address = size < 2 ** 31 ? this.host.allocate(size, ALIGNMENT) : 0;
    if (address === 0) throw new OutOfDeviceMemory(`${size} bytes`);
    return address;
  }
}
