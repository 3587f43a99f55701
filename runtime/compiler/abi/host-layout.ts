// What the linker, the instrumentation and the support library agree on.
//
// The stack comes first in memory and grows down to STACK_LIMIT. Tables of the support library's follow it, whose
// untouched pages cost nothing, and then static data and the heap.
import { UNSPECIFIED, UNWRITTEN } from '../../base/allocation';
import { POINTER_SIZE } from '../llvm/data-layout';
import { SHADOW_FRAME } from './structs';

/** No access below this address is valid, so that a null pointer is caught. */
export const NULL_GUARD = 64 << 10;
/** No call of the user's may start below this. The room down to NULL_GUARD is for library calls. */
export const STACK_LIMIT = 128 << 10;
export const STACK_SIZE = 8 << 20;
export const STACK_TOP = STACK_LIMIT + STACK_SIZE;
export const ADDRESS_SPACE = 2 ** 32;
/** Memory ends before this. The addresses from here on stand for pointers whose values need more than 32 bits. */
export const FAR_WINDOW = ADDRESS_SPACE - (32 << 20);

/** The watch table has a byte for each granule of memory. Two bits are flags, and the rest count watches. */
export const WATCH_TABLE = STACK_TOP;
export const WATCH_COUNT = 0x3f;
export const GRANULE_SHIFT = 6;
/** This table has a bit for each 16 bytes of memory, set where a block of the heap starts. */
const BLOCK_TABLE = WATCH_TABLE + ADDRESS_SPACE / 2 ** GRANULE_SHIFT;
/** This one has a byte for each granule, which tells where in it a block of the heap ends, or that it was freed. */
const END_TABLE = BLOCK_TABLE + ADDRESS_SPACE / 16 / 8;
/** A word that loops and calls count down. At zero the program lets the worker look at its messages. */
export const POLL_COUNTDOWN = END_TABLE + ADDRESS_SPACE / 2 ** GRANULE_SHIFT;
export const DATA_START = POLL_COUNTDOWN + 2 ** GRANULE_SHIFT;

/**
 * An unwritten word of host memory holds this mark, with the number of its origin in the second byte. As a `float` it is
 * a signalling NaN, which no arithmetic makes.
 */
export const UNWRITTEN_MARK = 0xffb7009d;
export const UNWRITTEN_MARK_BITS = 0xffff00ff;
/** An unwritten byte in a word that has no mark. No `bool` has this value, and two make a signalling NaN as a `half`. */
export const UNWRITTEN_FILLER = 0xfd;
/** The most bytes of shadow for shared and host USM, and again for the rest of host memory. */
export const MOST_HOST_SHADOW = 512 << 20;

export function isUnwrittenMark(word: number): boolean {
  return (word & UNWRITTEN_MARK_BITS) >>> 0 === UNWRITTEN_MARK;
}

/** A site's id is its translation unit's index, shifted by this, plus its index in that unit. */
export const UNIT_SHIFT = 20;

export function siteId(unit: number, index: number): number {
  return unit * 2 ** UNIT_SHIFT + index;
}

/** The numbers that the support library needs. */
export const SUPPORT_CONSTANTS = {
  STACK_LIMIT,
  STACK_TOP,
  FAR_WINDOW,
  GRANULE_SHIFT,
  WATCH_TABLE,
  WATCH_COUNT,
  HOLDS_UNWRITTEN: 0x40,
  NEAR_HEAP_HAZARD: 0x80,
  UNWRITTEN_MARK,
  UNWRITTEN_MARK_BITS,
  FILLER: UNWRITTEN_FILLER,
  UNWRITTEN_SHADOW: UNWRITTEN,
  UNSPECIFIED_FIRST: UNSPECIFIED.first,
  UNSPECIFIED_COUNT: UNSPECIFIED.count,
  MOST_HOST_SHADOW,
  BLOCK_TABLE,
  END_TABLE,
  POLL_COUNTDOWN,
};

/** The addresses of a shadow frame's variables start this many pointers into it. */
export const FRAME_HEADER_WORDS = SHADOW_FRAME.size / POINTER_SIZE;

/** Instrumented code imports from this module the intrinsics that only a kernel may call. */
export const DEVICE_ONLY_MODULE = 'device-only';

/** The exported symbol of a unit's table of addresses of static variables. */
export function staticsSymbol(unit: number): string {
  return `__scope_statics_${unit}`;
}

/** The exported symbol of a unit's words for its sites. Each holds `VISIT` times its visits, plus `WANTED`. */
export function siteWordsSymbol(unit: number): string {
  return `__scope_sites_${unit}`;
}

/** The debugger may want to stop at the site. */
export const WANTED = 1;
export const VISIT = 2;

/** What `runtime/cpp/support/unwritten.cpp` exports, and describes. */
export interface UnwrittenExports {
  markWritten(address: number, size: number): void;
  markUnwritten(address: number, size: number, shadow: number, origin: number): void;
  comesFromDevice(origin: number): void;
  beforeCopy(address: number, size: number): void;
  unwrittenCopies(): number;
  originOfMark(word: number): number;
  findUnwritten(address: number, size: number, shadow: number, target: number): number;
  shareShadow(address: number, size: number, shadow: number, origin: number): number;
  isAllWritten(address: number, size: number): number;
  useShadow(address: number, size: number, used: number): void;
}

/** What `runtime/cpp/support/` exports. Pointers come back signed. */
export interface SupportExports extends UnwrittenExports {
  readonly memory: WebAssembly.Memory;
  readonly __indirect_function_table: WebAssembly.Table;
  readonly __stack_pointer: WebAssembly.Global;
  allocate(size: number, alignment: number): number;
  release(block: number): void;
  misusedBlock(address: number, size: number): number;
  pointerValue(pointer: number): bigint;
  flushOutput(): void;
  innermostFrame(): number;
  currentSite(): number;
  stackPointer(): number;
  dropFramesBelow(stackPointer: number): void;
  landException(): void;
  selectHandler(type: number, exception: number): number;
}
