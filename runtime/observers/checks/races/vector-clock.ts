// Immutable vector clocks, as tries that share their unchanged parts. A counter that thousands of work-items have
// released has an entry for each, and joining it with one more work-item's clock copies a single path.

const DIGIT_BITS = 3;
const WIDTH = 1 << DIGIT_BITS;

class Entry {
  constructor(
    readonly key: number,
    readonly time: number,
  ) {}
}

type Trie = Entry | readonly Trie[] | undefined;

/** Undefined knows nothing. A number has that time for every key, and must be later than any time in a trie. */
export type VectorClock = Trie | number;

export function clockOf(key: number, time: number): VectorClock {
  return time > 0 ? new Entry(key >>> 0, time) : undefined;
}

/** 0 where the clock has no entry. */
export function timeIn(clock: VectorClock, key: number): number {
  if (typeof clock === 'number') return clock;
  let node = clock;
  for (let rest = key; node !== undefined; rest >>>= DIGIT_BITS) {
    if (node instanceof Entry) return node.key === key >>> 0 ? node.time : 0;
    node = node[rest & (WIDTH - 1)];
  }
  return 0;
}

function childOf(node: NonNullable<Trie>, digit: number, shift: number): Trie {
  if (!(node instanceof Entry)) return node[digit];
  return ((node.key >>> shift) & (WIDTH - 1)) === digit ? node : undefined;
}

/** The later time for each key. */
export function join(a: VectorClock, b: VectorClock): VectorClock {
  if (typeof a === 'number') return typeof b === 'number' ? Math.max(a, b) : a;
  return typeof b === 'number' ? b : joinTries(a, b, 0);
}

/** Where one trie has all of the other, it is the result, so sharing lasts. */
function joinTries(a: Trie, b: Trie, shift: number): Trie {
  if (a === b || b === undefined) return a;
  if (a === undefined) return b;
  if (a instanceof Entry && b instanceof Entry && a.key === b.key) return a.time > b.time ? a : b;
  const children = new Array<Trie>(WIDTH);
  let [isA, isB] = [true, true];
  for (let digit = 0; digit < WIDTH; digit++) {
    const left = childOf(a, digit, shift);
    const right = childOf(b, digit, shift);
    const child = left === right ? left : joinTries(left, right, shift + DIGIT_BITS);
    children[digit] = child;
    isA &&= child === left;
    isB &&= child === right;
  }
  return isB ? b : isA ? a : children;
}
