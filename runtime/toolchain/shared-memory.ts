const HEADER_SIZE = 8;
const MEMORY_SECTION = 5;
const HAS_MAXIMUM = 1;
const SHARED = 2;

/**
 * Marks the memory of a WebAssembly binary as shared, in place. V8 collects all garbage whenever an unshared memory
 * of some size grows, and Clang grows its own in thousands of small steps.
 */
export function markMemoryShared(binary: Uint8Array): void {
  for (let at = HEADER_SIZE; at < binary.length;) {
    const section = binary[at++];
    let size = 0;
    for (let shift = 0, more = true; more; shift += 7) {
      more = binary[at] >= 0x80;
      size += (binary[at++] & 0x7f) * 2 ** shift;
    }
    // The flags follow the count of memories.
    if (section === MEMORY_SECTION && binary[at + 1] === HAS_MAXIMUM) binary[at + 1] |= SHARED;
    at += size;
  }
}
