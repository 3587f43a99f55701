// What the linker, the instrumentation and the support library agree on.
//
// The stack comes first in memory and grows down to STACK_LIMIT. Tables of the support library's follow it, whose
// untouched pages cost nothing, and then static data and the heap.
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

/** The watch table has a byte for each granule of memory. Its high bit is the heap's, and the rest count watches. */
export const WATCH_TABLE = STACK_TOP;
export const WATCH_COUNT = 0x7f;
export const GRANULE_SHIFT = 6;
/** This table has a bit for each 16 bytes of memory, set where a block of the heap starts. */
const BLOCK_TABLE = WATCH_TABLE + ADDRESS_SPACE / 2 ** GRANULE_SHIFT;
/** This one has a byte for each granule, which tells where in it a block of the heap ends, or that it was freed. */
const END_TABLE = BLOCK_TABLE + ADDRESS_SPACE / 16 / 8;
/** A word that loops and calls count down. At zero the program lets the worker look at its messages. */
export const POLL_COUNTDOWN = END_TABLE + ADDRESS_SPACE / 2 ** GRANULE_SHIFT;
export const DATA_START = POLL_COUNTDOWN + 2 ** GRANULE_SHIFT;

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
  NEAR_HEAP_HAZARD: WATCH_COUNT + 1,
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

/** What `runtime/cpp/support/` exports. Pointers come back signed. */
export interface SupportExports {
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
