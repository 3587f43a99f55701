import type { LinearMemory } from '../memory/linear-memory';
import { ADDRESS_SPACE, GRANULE_SHIFT, NULL_GUARD } from './layout';

const TABLE_SIZE = ADDRESS_SPACE / 2 ** GRANULE_SHIFT;
/** A granule that this many ranges have covered at once stays watched. */
const FOR_GOOD = 255;

/** Counts the watches on each granule of memory, in the table that instrumented code consults. */
export class WatchTable {
  /** How often each range is watched. Many commands on the same memory cost one pass over it. */
  private readonly ranges = new Map<string, number>();

  constructor(
    private readonly memory: LinearMemory,
    private readonly table: number,
  ) {
    this.watch(0, NULL_GUARD);
    this.watch(table, TABLE_SIZE);
  }

  /** Whether the bytes are certainly no object of the program's. */
  isWild(address: number, size: number): boolean {
    const inTable = address < this.table + TABLE_SIZE && address + size > this.table;
    return address < NULL_GUARD || inTable || address + size > this.memory.bytes.length;
  }

  watch(address: number, size: number): () => void {
    if (size <= 0) return () => {};
    const first = address >>> GRANULE_SHIFT;
    const last = Math.min(address + size - 1, ADDRESS_SPACE - 1) >>> GRANULE_SHIFT;
    let watching = true;
    this.count(first, last, 1);
    return () => {
      if (watching) this.count(first, last, -1);
      watching = false;
    };
  }

  private count(first: number, last: number, change: 1 | -1): void {
    const key = `${first} ${last}`;
    const before = this.ranges.get(key) ?? 0;
    if (before + change === 0) this.ranges.delete(key);
    else this.ranges.set(key, before + change);
    if (before > 0 && before + change > 0) return;
    const { bytes } = this.memory;
    for (let entry = this.table + first; entry <= this.table + last; entry++) {
      if (bytes[entry] !== FOR_GOOD) bytes[entry] += change;
    }
  }
}
