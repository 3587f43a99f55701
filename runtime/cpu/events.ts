// What both CPU tiers tell observers about a kernel. `group` and `item` are linear ids; `item` counts within the group.
import type { MemoryView } from '../kernel/captures';
import type { AtomicOperation, Position } from '../kernel/ir';
import type { Launch } from '../kernel/launch';
import type { Allocation } from '../memory/allocation';
import type { SourceLocation } from '../source-location';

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
 * Events of one work-group, valid only during the call. Groups run in order, each to its end, unless one spins
 * on an atomic that a later group must change: then their batches alternate.
 */
export interface AccessBatch {
  readonly group: number;
  readonly words: Uint32Array;
  /** How many of the words are in use. */
  readonly length: number;
}

export interface WaitingItems {
  readonly items: readonly number[];
  /** The barrier that they wait at; absent where they have finished. */
  readonly position?: Position;
  readonly scope?: 'work-group' | 'sub-group';
}

/**
 * Something that an engine saw a work-item do wrong. The launch goes on after `uninitialized`, `overflow`,
 * `wrong-space`, `misaligned`, `non-uniform` and `division-by-zero`, whose result is 0, and stops after any other.
 */
export type KernelFault = { readonly group: number; readonly item: number; readonly position?: Position } & (
  | {
      /** `allocation` is the one that the pointer came from. It is absent for host memory and null pointers. */
      readonly kind: 'bad-access';
      readonly problem: 'out-of-bounds' | 'freed' | 'host-memory' | 'null' | 'read-only';
      readonly allocation?: Allocation;
      readonly address: number;
      readonly size: number;
      readonly write: boolean;
    }
  | {
      readonly kind: 'subscript';
      readonly of: 'accessor' | 'array';
      readonly allocation?: Allocation;
      readonly address: number;
      readonly dimension: number;
      readonly index: number;
      readonly extent: number;
    }
  | {
      /** `position` is where the value was used, and `readAt` where it was read from memory, if it was. */
      readonly kind: 'uninitialized';
      readonly use: 'branch' | 'address' | 'computation';
      readonly readAt?: Position;
      readonly allocation?: Allocation;
      readonly address?: number;
      /** The source's name for a variable that never was in memory, such as `sum`, and where it is declared. */
      readonly variable?: { readonly name: string; readonly declaredAt?: SourceLocation };
    }
  | { readonly kind: 'division-by-zero' }
  /** An atomic on local memory says that it is on global memory, or the other way round. */
  | {
      readonly kind: 'wrong-space';
      readonly asserted: 'global' | 'local';
      readonly allocation?: Allocation;
      readonly address: number;
    }
  /** An access lacks the alignment that its type promises. */
  | {
      readonly kind: 'misaligned';
      readonly allocation: Allocation;
      readonly address: number;
      readonly alignment: number;
    }
  /** An argument of a group function is not the leader's, and must be. */
  | {
      readonly kind: 'non-uniform';
      readonly called: string;
      readonly argument: string;
      readonly numbers?: { readonly own: bigint; readonly leaders: bigint };
    }
  /** A sum or product does not fit in 32 bits. It is published once for each instruction. */
  | { readonly kind: 'overflow'; readonly exact: bigint }
  | { readonly kind: 'barrier-divergence'; readonly parties: readonly WaitingItems[] }
  /** Every unfinished work-item spins on an atomic that nothing will change. */
  | { readonly kind: 'livelock' }
  /** An unchecked launch reached beyond the end of memory. Which work-item did, and where, is not known. */
  | { readonly kind: 'wild-access' }
  | { readonly kind: 'assertion'; readonly expression: string }
  | { readonly kind: 'abort' | 'unreachable' }
);
