// Loads LLVM's WebAssembly module, changed so that every run of a tool can use the same memory. Touching a page for
// the first time is costly, above all in a virtual machine, and each run touches tens of thousands.
import { concatenated, latin1Bytes, sameBytes } from '../../base/bytes';
import type { Platform } from '../../platform/platform';
import { FilePart } from './file-part';
import { clangPackageFile } from './library-files';
import { ByteReader, paddedLeb, SECTIONS, sectionsOf } from '../../base/wasm-binary';

const PAGE_SIZE = 64 << 10;
/** The stack and the static data, as the module declares them. The heap follows. */
const STATIC_PAGES = 278;
/** V8 collects all garbage whenever a memory grows, so this one starts large and grows in large steps. */
const INITIAL_PAGES = 2048;

/** The changed sections are longer than the old ones by less than this. */
const HEADROOM = 64;

const hex = (text: string): Uint8Array =>
  Uint8Array.from(text.replace(/;.*/g, '').match(/\w\w/g)!, (pair) => parseInt(pair, 16));

const OLD_MEMORY = hex('01 01 9602 808004');
const NEW_ENTRIES = new Map<number, Uint8Array>([
  [SECTIONS.import, concatenated([latin1Bytes('\x03env\x06memory\x02\x00'), paddedLeb(STATIC_PAGES)])],
  // Global 1, a mutable i32, is the end of the heap.
  [SECTIONS.global, concatenated([hex('7f 01 41'), paddedLeb(STATIC_PAGES * PAGE_SIZE), hex('0b')])],
]);

/** wasi-libc's `sbrk` takes the end of the memory for the end of the heap. These are its size and its start. */
const OLD_SBRK = hex('48 00 0240 2000 0d00 3f00 4110 74 0f 0b');
const NEW_SBRK = hex(`
  00 2301                                  ; the result is the old end
  2301 2000 6a 2200 2301 49 0440 00 0b     ; compute the new end, and trap if that wraps
  0340 2000 4110 76 3f00 4f 0440           ; while it lies beyond the memory
    418008 4000 417f 47 0d01 00 0b 0b      ;   grow by 64 MiB, or trap
  2000 2401                                ; store it
`);

export function createLlvmMemory(): WebAssembly.Memory {
  return new WebAssembly.Memory({ initial: INITIAL_PAGES });
}

/** Readies the memory for a new instance, which expects zeros around its static data, but none in its heap. */
export function resetLlvmMemory(memory: WebAssembly.Memory): void {
  new Uint8Array(memory.buffer).fill(0, 0, STATIC_PAGES * PAGE_SIZE);
}

/** Reads the module into `memory`, whose pages are thereby touched already when a tool needs them. */
export function loadLlvm(platform: Platform, memory: WebAssembly.Memory): WebAssembly.Module {
  const file = clangPackageFile(platform, 'llvm.core.wasm');
  const { size } = platform.files.status(file, true);
  const space = new Uint8Array(memory.buffer, 0, HEADROOM + size);
  new FilePart(platform.files, file, 0, size).read(space.subarray(HEADROOM), 0);
  replaceSbrk(space);
  return platform.compileLazily(importMemory(space));
}

function unknownModule(): never {
  throw new Error('The package @yowasp/clang is damaged, or is not the version that SYCL Scope needs.');
}

function replaceSbrk(space: Uint8Array): void {
  const [NOP, END] = [0x01, 0x0b];
  const { body: code } =
    [...sectionsOf(space.subarray(HEADROOM))].find(({ id }) => id === SECTIONS.code) ?? unknownModule();
  const reader = new ByteReader(code);
  const start = OLD_SBRK.subarray(1);
  const isSbrk = (each: Uint8Array): boolean =>
    each.length === OLD_SBRK[0] && sameBytes(each.subarray(0, start.length), start);
  const body = reader.list(() => reader.sized()).findLast(isSbrk) ?? unknownModule();
  body.fill(NOP).set(NEW_SBRK);
  body[body.length - 1] = END;
}

/** Writes the first few sections again so that they end where they did, and returns the changed module. */
function importMemory(space: Uint8Array<ArrayBuffer>): Uint8Array<ArrayBuffer> {
  const original = space.subarray(HEADROOM);
  const sections = [...sectionsOf(original)].filter(({ id }) => id <= SECTIONS.global);
  if (!sections.some(({ id, body }) => id === SECTIONS.memory && sameBytes(body, OLD_MEMORY))) unknownModule();
  const parts = sections.flatMap(({ id, body }) => {
    const added = NEW_ENTRIES.get(id);
    // Both lists are short enough for their counts to take one byte.
    const written = added ? concatenated([Uint8Array.of(body[0] + 1), body.subarray(1), added]) : body;
    return id === SECTIONS.memory ? [] : [Uint8Array.of(id), paddedLeb(written.length), written];
  });
  const head = concatenated([original.subarray(0, sections[0].start), ...parts]);
  const start = HEADROOM + sections.at(-1)!.end - head.length;
  space.set(head, start);
  return space.subarray(start);
}
