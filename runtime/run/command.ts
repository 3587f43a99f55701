import type { NUMBER_TYPES } from '../compiler/abi/enums';
import type { Kernel } from '../compiler/kernel/kernel';
import type { Launch } from '../compiler/kernel/launch';
import type { Allocation } from '../base/allocation';
import type { SourceLocation } from '../base/source-location';

/** A `sycl::buffer`, with a copy of its data on the host and one on the device. */
export interface BufferState {
  readonly id: number;
  readonly size: number;
  readonly createdAt: SourceLocation;
  /** The user's memory that the buffer owns until it is destroyed. */
  readonly ownedAddress?: number;
  /** Whether the buffer may never write to the user's memory, as when it was given a pointer to const. */
  readonly ownedReadOnly: boolean;
  /** With `use_host_ptr` or `use_mutex`, the user may look at the memory while a host accessor or the lock is held. */
  readonly sharesHostMemory: boolean;
  readonly device?: Allocation;
  readonly current: 'nowhere' | 'host' | 'device' | 'both';
  /** Whether the user's memory holds the same bytes as the newest copy. */
  matchesOwnedMemory(): boolean;
  /** Where the copies start in which these bytes are the newest. The device's comes first. */
  newestCopies(start: number, end: number): number[];
}

/** What an accessor asks of a buffer: a span of bytes that covers its range. */
export interface Requirement {
  readonly buffer: BufferState;
  readonly offset: number;
  readonly size: number;
  readonly reads: boolean;
  readonly writes: boolean;
  readonly side: 'host' | 'device';
  readonly createdAt: SourceLocation;
}

/** Bytes that a memory operation reads or writes. */
export interface ByteRange {
  readonly address: number;
  readonly size: number;
}

export type NumberType = (typeof NUMBER_TYPES)[number];

export function sizeOfNumber(type: NumberType): number {
  return Number(type.slice(1)) / 8 || 1;
}

/** What a program gave a `fill` or a `memset`, where that is a number, and the pointer is to numbers. */
export interface GivenValue {
  readonly element: NumberType;
  readonly type: NumberType;
  /** A `memset` is given more bytes than its pattern has. */
  readonly bytes: Uint8Array;
}

/** What it takes to try out a reduction's operation. */
export interface ReductionTrial {
  /** It stores the operation's result for two operands. Its closure starts with pointers to those three. */
  readonly probe: Kernel;
  readonly closure: Uint8Array;
  readonly identity?: Uint8Array;
  /** Some of the values that checked work-items have combined so far, until the command's memory is freed. */
  samples(): Uint8Array[];
}

/** The range is that of its variables. */
export interface Reduction extends ByteRange {
  readonly declaredAt: SourceLocation;
  /** Absent where both the operation and the identity are the library's own. */
  readonly trial?: ReductionTrial;
}

export type Action =
  /** The user's kernel comes first. Any others are our headers', such as the last step of a reduction. */
  | { readonly kind: 'kernel'; readonly launches: readonly Launch[]; readonly reductions?: readonly Reduction[] }
  | {
      readonly kind: 'copy';
      readonly sources: readonly ByteRange[];
      readonly targets: readonly ByteRange[];
      /** The command holds a `shared_ptr` to its host memory, so the program may drop its own. */
      readonly sharesOwnership?: boolean;
    }
  | {
      readonly kind: 'fill';
      readonly targets: readonly ByteRange[];
      readonly pattern: Uint8Array;
      readonly given?: GivenValue;
    }
  | { readonly kind: 'host-task'; readonly invoke: number; readonly state: number; readonly closure: ByteRange }
  /** Runs from the construction of a host accessor until its last copy is destroyed. */
  | { readonly kind: 'host-accessor' }
  /** Only orders other commands or moves buffers: `prefetch`, `update_host`, an empty command group. */
  | { readonly kind: 'none'; readonly hintedAddress?: number };

/** A queue's context and device, by their identities. */
export interface Venue {
  readonly context: number;
  readonly device: number;
}

export interface DependencyReason {
  readonly reason: 'event' | 'accessor' | 'in-order';
  readonly buffer?: BufferState;
}

export interface Dependency {
  readonly on: Command;
  readonly reasons: readonly DependencyReason[];
}

/** A node of the task graph. Ids grow in the order of submission. */
export interface Command {
  readonly id: number;
  /** What the user would call it: a kernel's name, `memcpy`, `host_task`. */
  readonly label: string;
  readonly queue?: number;
  readonly venue?: Venue;
  /** Its queue has `enable_profiling`, so the program can see how long it takes. */
  readonly profiled: boolean;
  readonly submittedAt: SourceLocation;
  readonly action: Action;
  readonly requirements: readonly Requirement[];
  /** Its direct edges, to complete commands too. Dropped once it completes, so that old commands can be collected. */
  readonly dependencies: readonly Dependency[];
  readonly state: 'submitted' | 'running' | 'complete';
}
