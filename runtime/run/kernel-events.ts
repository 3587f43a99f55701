// What both CPU tiers tell observers about a kernel. `group` counts work-groups as they start, and `groupIdOf` gives
// its id. `item` is a linear id within the group.
import type { MemoryView } from '../compiler/kernel/captures';
import type { AtomicOperation, Position } from '../compiler/kernel/ir';
import type { Launch } from '../compiler/kernel/launch';
import type { Allocation } from '../base/allocation';

/** An instruction that publishes events. It has one entry for each thing that it does: a copy reads and writes. */
export type Site = { readonly position?: Position } & (
  | { readonly kind: 'read' | 'write' }
  | {
      readonly kind: 'atomic';
      readonly operation: AtomicOperation;
      readonly size: number;
      /** Its scope, if that is a constant and its order is always relaxed. */
      readonly relaxedWithin?: number;
      /** Then its group may be set aside there. */
      readonly inLoop?: boolean;
    }
  | { readonly kind: 'fence' }
  | { readonly kind: 'barrier'; readonly scope: 'work-group' | 'sub-group' }
  /** A branch in the user's own code. Published only when profiling. */
  | { readonly kind: 'branch' }
);

/** A launch on the CPU, as observers see it. A replay may use other sites and regions. */
export interface LaunchView {
  readonly launch: Launch;
  readonly sites: readonly Site[];
  /** The allocations that the kernel has reached, by the index that events use. It grows as pointers are followed. */
  readonly regions: readonly Allocation[];
  /** False where it is certain that this launch writes nothing to the allocation. */
  mayWrite(allocation: Allocation): boolean;
  /** True where it is certain that the launch's atomics neither race nor order other accesses. */
  readonly atomicsAreInert: boolean;
  /** Who was running at the latest `tick`, and where, if that is known. */
  readonly running?: { readonly group: number; readonly item: number; readonly position?: Position };
  /** The source's name for the memory at `address`: a capture or a variable. */
  viewOf(allocation: Allocation, address: number): MemoryView | undefined;
}

/**
 * An event is four words of `AccessBatch.words`.
 *
 * | site kind   | word 0 | word 1               | word 2  | word 3                                      |
 * |-------------|--------|----------------------|---------|---------------------------------------------|
 * | read, write | site   | region << 10 \| item | address | size                                        |
 * | atomic      | site   | region << 10 \| item | address | order \| scope << 4 \| `Wrote` if it did      |
 * | fence       | site   | item                 | 0       | order \| scope << 4                         |
 * | barrier     | site   | first item           | items   | fence bits                                  |
 * | branch      | site   | item                 | 0       | 1 if its condition held                     |
 *
 * A barrier is published once, when all its work-items pass it. An access that certainly cannot race may be left
 * out, unless an observer `wantsAccesses` of its kind.
 *
 * This is a const enum because the bundler turns a module's constants into variables, which cost a load and a type
 * check at each use.
 */
export const enum Event {
  Words = 4,
  ItemBits = 10,
  ItemMask = (1 << ItemBits) - 1,
  Wrote = 1 << 8,
}

/**
 * Events of one work-group, valid only during the call. Groups run in order, each to its end, unless one is
 * set aside at an atomic: then their batches alternate.
 */
export interface AccessBatch {
  readonly group: number;
  readonly words: Uint32Array;
  /** How many of the words are in use. */
  readonly length: number;
}
