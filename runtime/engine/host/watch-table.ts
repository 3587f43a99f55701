import type { LinearMemory } from '../../base/linear-memory';
import {
  ADDRESS_SPACE,
  DATA_START,
  FAR_WINDOW,
  GRANULE_SHIFT,
  NULL_GUARD,
  WATCH_COUNT,
  WATCH_TABLE,
} from '../../compiler/abi/host-layout';

/** A granule that this many ranges have covered at once stays watched. */
const FOR_GOOD = WATCH_COUNT;

/** Counts the watches on each granule of memory, in the table that instrumented code consults. */
export class WatchTable {
  /** How often each range is watched. Many commands on the same memory cost one pass over it. */
  private readonly ranges = new Map<string, number>();

  constructor(private readonly memory: LinearMemory) {
    const entryOf = (address: number): number => WATCH_TABLE + (address >>> GRANULE_SHIFT);
    memory.bytes.fill(FOR_GOOD, entryOf(0), entryOf(NULL_GUARD));
    memory.bytes.fill(FOR_GOOD, entryOf(WATCH_TABLE), entryOf(DATA_START));
    memory.bytes.fill(FOR_GOOD, entryOf(FAR_WINDOW), entryOf(ADDRESS_SPACE - 1) + 1);
  }

  /** Whether the bytes are certainly no object of the program's. */
  isWild(address: number, size: number): boolean {
    const inTable = address < DATA_START && address + size > WATCH_TABLE;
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
    for (let entry = WATCH_TABLE + first; entry <= WATCH_TABLE + last; entry++) {
      if ((bytes[entry] & WATCH_COUNT) !== FOR_GOOD) bytes[entry] += change;
    }
  }
}
