// Immutable vector clocks, as tries that share their unchanged parts. A counter that a million work-items have
// released has a million entries, and joining it with one more work-item's clock copies a single path.

const DIGIT_BITS = 3;
const WIDTH = 1 << DIGIT_BITS;

class Entry {
  constructor(
    readonly key: number,
    readonly time: number,
  ) {}
}

/** Undefined is the clock that knows nothing. */
export type VectorClock = Entry | readonly VectorClock[] | undefined;

export function clockOf(key: number, time: number): VectorClock {
  return time > 0 ? new Entry(key >>> 0, time) : undefined;
}

/** 0 where the clock has no entry. */
export function timeIn(clock: VectorClock, key: number): number {
  let node = clock;
  for (let rest = key; node !== undefined; rest >>>= DIGIT_BITS) {
    if (node instanceof Entry) return node.key === key >>> 0 ? node.time : 0;
    node = node[rest & (WIDTH - 1)];
  }
  return 0;
}

function childOf(node: NonNullable<VectorClock>, digit: number, shift: number): VectorClock {
  if (!(node instanceof Entry)) return node[digit];
  return ((node.key >>> shift) & (WIDTH - 1)) === digit ? node : undefined;
}

/** The later time for each key. Where one clock has all of the other, it is the result, so sharing lasts. */
export function join(a: VectorClock, b: VectorClock, shift = 0): VectorClock {
  if (a === b || b === undefined) return a;
  if (a === undefined) return b;
  if (a instanceof Entry && b instanceof Entry && a.key === b.key) return a.time > b.time ? a : b;
  const children = new Array<VectorClock>(WIDTH);
  let [isA, isB] = [true, true];
  for (let digit = 0; digit < WIDTH; digit++) {
    const [left, right] = [childOf(a, digit, shift), childOf(b, digit, shift)];
    const child = left === right ? left : join(left, right, shift + DIGIT_BITS);
    children[digit] = child;
    isA &&= child === left;
    isB &&= child === right;
  }
  return isB ? b : isA ? a : children;
}
