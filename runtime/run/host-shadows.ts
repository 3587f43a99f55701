// The runtime's side of `cpp/support/unwritten.cpp`, which follows unwritten bytes through host code.
import { type Allocation, UNSPECIFIED } from '../base/allocation';
import { MOST_HOST_SHADOW, type UnwrittenExports } from '../compiler/abi/host-layout';
import { type UnwrittenOrigin, UnwrittenOrigins } from './unwritten-origins';

export class HostShadows {
  /** Until this is set, all memory that the host can reach counts as written. */
  following = false;
  /** Hears that some memory counts as written because there is no room for its shadow. */
  onExhausted?: () => void;
  readonly origins = new UnwrittenOrigins();
  /** The shared and host USM whose shadows host code uses. */
  readonly shared = new Set<Allocation>();
  private sharedBytes = 0;

  constructor(private readonly support: UnwrittenExports) {}

  /** Grows whenever host code copies an unwritten word. */
  get copies(): number {
    return this.support.unwrittenCopies();
  }

  /** Whether a new allocation of shared or host USM should have a shadow. */
  hasRoomFor(size: number): boolean {
    if (this.following && this.sharedBytes + size > MOST_HOST_SHADOW) this.onExhausted?.();
    return this.following && this.sharedBytes + size <= MOST_HOST_SHADOW;
  }

  /** Returns whether there was room. */
  share(allocation: Allocation): boolean {
    const { address, size, shadow } = allocation;
    if (!this.support.shareShadow(address, size, shadow, this.numberOf(this.originOf(allocation)))) return false;
    this.shared.add(allocation);
    this.sharedBytes += size;
    return true;
  }

  unshare(allocation: Allocation): void {
    this.useShadowOf(allocation, false);
    if (!this.shared.delete(allocation)) return;
    this.support.shareShadow(allocation.address, allocation.size, 0, 0);
    this.sharedBytes -= allocation.size;
  }

  /** Host code must use a shadow that may show something unwritten, and must not use one that is out of date. */
  useShadowOf(allocation: Allocation, used: boolean): void {
    if (this.shared.has(allocation)) this.support.useShadow(allocation.address, allocation.size, Number(used));
  }

  /** For one of `shared`. */
  isAllWritten({ address, size }: Allocation): boolean {
    return this.support.isAllWritten(address, size) !== 0;
  }

  /** The origin of one of these bytes, if any is unwritten. In USM it finds only what host code has copied there. */
  find(address: number, size: number): UnwrittenOrigin | undefined {
    return this.origins.get(this.support.findUnwritten(address, size, 0, 0));
  }

  /** The origin of a word of this value, if it is the copy of an unwritten one. */
  originOfMark(word: number): UnwrittenOrigin | undefined {
    return this.origins.get(this.support.originOfMark(word));
  }

  /** Marks in `shadow` what `find` finds, and zeroes it in the bytes' copy at `target`. */
  describe(address: number, size: number, shadow: number, target: number): void {
    this.support.findUnwritten(address, size, shadow, target);
  }

  /** Call before copying these bytes of plain memory to other plain memory. */
  beforeCopy(address: number, size: number): void {
    this.support.beforeCopy(address, size);
  }

  /** Call before writing these bytes of plain memory. */
  markWritten(address: number, size: number): void {
    this.support.markWritten(address, size);
  }

  /** Marks the bytes of plain memory that the device's `shadow` shows to be unwritten, or all if that is 0. */
  markUnwritten(address: number, size: number, shadow: number, from: UnwrittenOrigin): void {
    if (this.following) this.support.markUnwritten(address, size, shadow, this.numberOf(from));
  }

  /** For a variable or a block of the heap. It is 0 while nothing is followed. */
  numberOfOwn(origin: UnwrittenOrigin): number {
    return this.following ? this.origins.numberOf(origin) : 0;
  }

  originOf(allocation: Allocation): UnwrittenOrigin {
    return { kind: allocation.kind === 'buffer' ? 'buffer' : 'usm', at: allocation.createdAt, allocation };
  }

  private numberOf(origin: UnwrittenOrigin): number {
    const number = this.origins.numberOf(origin);
    // The last number is also that of variables.
    if (number < UNSPECIFIED.first - 1) this.support.comesFromDevice(number);
    return number;
  }
}
