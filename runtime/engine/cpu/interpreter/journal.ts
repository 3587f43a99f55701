import type { LinearMemory } from '../../../base/linear-memory';

/** Allocations are aligned to this, so a page never holds anything of the host's. */
const PAGE = 64;

/** Remembers the pages that a group writes, so that any of its checkpoints can be restored in any order. */
export class Journal {
  /** What each page held before it was first written. Nothing is kept until the first checkpoint. */
  private originals?: Map<number, Uint8Array>;

  constructor(private readonly memory: LinearMemory) {}

  clear(): void {
    this.originals = undefined;
  }

  beforeWrite(address: number, size: number): void {
    const { originals } = this;
    if (!originals) return;
    for (let page = address - (address % PAGE); page < address + size; page += PAGE) {
      if (!originals.has(page)) originals.set(page, this.memory.bytes.slice(page, page + PAGE));
    }
  }

  checkpoint(): () => void {
    const originals = (this.originals ??= new Map());
    const saved = new Uint8Array(originals.size * PAGE);
    let at = 0;
    for (const page of originals.keys()) saved.set(this.memory.bytes.subarray(page, page + PAGE), PAGE * at++);
    return () => {
      let from = 0;
      // A map keeps its order, so the pages that were first written after the checkpoint come last.
      for (const [page, original] of originals) {
        this.memory.bytes.set(from < saved.length ? saved.subarray(from, from + PAGE) : original, page);
        from += PAGE;
      }
    };
  }
}
