// Loads LLVM's WebAssembly module, changed so that every run of a tool can use the same memory. Touching a page for
// the first time is costly, above all in a virtual machine, and each run touches tens of thousands.
import { statSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { FilePart } from './file-part';
import { clangPackageFile } from './library-files';
import { paddedLeb, SECTIONS, sectionsOf } from './wasm-binary';

const PAGE_SIZE = 64 << 10;
/** The stack and the static data, as the module declares them. The heap follows. */
const STATIC_PAGES = 278;
/** V8 collects all garbage whenever a memory grows, so this one starts large and grows in large steps. */
const INITIAL_PAGES = 2048;

/** The changed sections are longer than the old ones by less than this. */
const HEADROOM = 64;

const hex = (text: string): Buffer => Buffer.from(text.replace(/;.*|\s/g, ''), 'hex');

const OLD_MEMORY = hex('01 01 9602 808004');
const NEW_ENTRIES = new Map<number, Buffer>([
  [SECTIONS.import, Buffer.concat([Buffer.from('\x03env\x06memory\x02\x00'), paddedLeb(STATIC_PAGES)])],
  // Global 1, a mutable i32, is the end of the heap.
  [SECTIONS.global, Buffer.concat([hex('7f 01 41'), paddedLeb(STATIC_PAGES * PAGE_SIZE), hex('0b')])],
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

/**
 * Reads the module into `memory`, whose pages are thereby touched already when a tool needs them.
 *
 * A build calls a small part of LLVM, and briefly. Validating the rest would waste most of a second, and optimising
 * whatever gets warm would triple the work. V8's flags are the whole process's, so they are put back at once.
 */
export function loadLlvm(memory: WebAssembly.Memory): WebAssembly.Module {
  const file = clangPackageFile('llvm.core.wasm');
  const { size } = statSync(file);
  const space = Buffer.from(memory.buffer, 0, HEADROOM + size);
  new FilePart(file, 0, size).read(space.subarray(HEADROOM), 0);
  replaceSbrk(space);
  const bytes = importMemory(space);
  setFlagsFromString('--wasm-lazy-validation --wasm-tiering-budget=2000000000');
  try {
    return new WebAssembly.Module(bytes);
  } finally {
    setFlagsFromString('--no-wasm-lazy-validation --wasm-tiering-budget=1800000');
  }
}

function unknownModule(): never {
  throw new Error('The package @yowasp/clang is damaged, or is not the version that SYCL Scope needs.');
}

function replaceSbrk(space: Buffer): void {
  const [NOP, END] = [0x01, 0x0b];
  const at = space.lastIndexOf(OLD_SBRK);
  if (at < 0) unknownModule();
  const body = space.subarray(at + 1, at + 1 + OLD_SBRK[0]).fill(NOP);
  body.set(NEW_SBRK);
  body[body.length - 1] = END;
}

/** Writes the first few sections again so that they end where they did, and returns the changed module. */
function importMemory(space: Buffer<ArrayBuffer>): Uint8Array<ArrayBuffer> {
  const original = space.subarray(HEADROOM);
  const sections = [...sectionsOf(original)].filter(({ id }) => id <= SECTIONS.global);
  if (!sections.find(({ id }) => id === SECTIONS.memory)?.body.equals(OLD_MEMORY)) unknownModule();
  const parts = sections.flatMap(({ id, body }) => {
    const added = NEW_ENTRIES.get(id);
    // Both lists are short enough for their counts to take one byte.
    const written = added ? Buffer.concat([Buffer.of(body[0] + 1), body.subarray(1), added]) : body;
    return id === SECTIONS.memory ? [] : [Buffer.of(id), paddedLeb(written.length), written];
  });
  const head = Buffer.concat([original.subarray(0, sections[0].start), ...parts]);
  const start = HEADROOM + sections.at(-1)!.end - head.length;
  space.set(head, start);
  return space.subarray(start);
}
