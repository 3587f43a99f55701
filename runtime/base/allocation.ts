import type { SourceLocation } from './source-location';

/** The shadow of a byte that nothing has written. */
export const UNWRITTEN = 0xff;

/** The shadows of bytes that a shuffle has left unspecified. There is one for each line that shuffles. */
export const UNSPECIFIED = { first: 0xe0, count: UNWRITTEN - 0xe0 } as const;

export type AllocationKind =
  | 'usm-device'
  | 'usm-host'
  | 'usm-shared'
  /** A buffer's copy on the device. */
  | 'buffer'
  /** A local accessor's memory or a work-group's variable. Each work-group uses it in turn. */
  | 'local'
  /** A work-item's variable. Work-item `n` of the group has its own at `address + n * stride`. */
  | 'private'
  /** A kernel's captures, or a constant of the program. */
  | 'constant'
  /** Device memory that our headers use, such as a reduction's partial results. */
  | 'temporary';

/** The bytes of an allocation on another device, which may be newer than those in linear memory. */
export interface RemoteCopy {
  /** Brings linear memory up to date. With `write`, the remote bytes are stale from now on. */
  fetch(write: boolean): void;
  /** Brings just these bytes of linear memory up to date. */
  fetchRange(address: number, size: number): void;
  /** Call before replacing all of these bytes in linear memory. */
  replaceRange(address: number, size: number): void;
  /** Copies bytes to `target` on the other device, if it can. */
  copyTo(target: Allocation, targetAddress: number, address: number, size: number): boolean;
}

export interface Allocation {
  readonly id: number;
  readonly kind: AllocationKind;
  readonly address: number;
  readonly size: number;
  readonly stride: number;
  readonly createdAt?: SourceLocation;
  /** For USM: the context and the device that it was allocated for, by their identities. */
  readonly owner?: { readonly context: number; readonly device: number };
  /** The source name, where the allocation is a variable. */
  readonly name?: string;
  /**
   * The address of one byte for each byte of the allocation, non-zero while nothing has written it.
   * 0 where the allocation always counts as initialised.
   */
  readonly shadow: number;
  /** Set while all its bytes are alike. The shadow is then out of date, and costs no memory or time. */
  uniformly?: 'written' | 'unwritten';
  /** For a buffer: the last accessor that gave up values which it had. */
  discardedAt?: SourceLocation;
  freed: boolean;
  freedAt?: SourceLocation;
  remote?: RemoteCopy;
}
