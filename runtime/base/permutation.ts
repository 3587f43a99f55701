/** A rearrangement of the numbers below some count, which takes no memory however many they are. */
export interface Permutation {
  at(place: number): number;
  placeOf(value: number): number;
}

export const ASCENDING: Permutation = { at: (place) => place, placeOf: (value) => value };

export function descending(count: number): Permutation {
  const mirror = (index: number): number => count - 1 - index;
  return { at: mirror, placeOf: mirror };
}

/** 32 bits that look unrelated to those of any other seed or value. */
export function scrambled(seed: number, value: number): number {
  let bits = Math.imul(seed, 0x9e3779b1) + value;
  for (const factor of [0x2c1b3c6d, 0x297a2d39, 0x2c1b3c6d]) bits = Math.imul(bits ^ (bits >>> 15), factor) + 1;
  return (bits ^ (bits >>> 16)) >>> 0;
}

/** The number that `value` must be multiplied by to give 1, modulo `count`, if there is one. */
function inverseOf(value: number, count: number): number | undefined {
  let [rest, nextRest, factor, nextFactor] = [count, value, 0, 1];
  while (nextRest > 0) {
    const times = Math.floor(rest / nextRest);
    [rest, nextRest, factor, nextFactor] = [nextRest, rest % nextRest, nextFactor, factor - times * nextFactor];
  }
  return rest === 1 ? (factor + count) % count : undefined;
}

/** Starts anywhere but at 0, and goes round in strides that meet every number once. */
export function shuffled(count: number, seed: number): Permutation {
  if (count < 2) return ASCENDING;
  const start = 1 + (scrambled(seed, count) % (count - 1));
  let stride = scrambled(seed + 1, count) % count;
  while (inverseOf(stride, count) === undefined) stride++;
  const inverse = inverseOf(stride, count)!;
  // The product of two counts may be too large for a double to hold exactly.
  const times = (value: number, factor: number): number =>
    (((value * (factor >>> 16)) % count) * 0x10000 + value * (factor & 0xffff)) % count;
  return {
    at: (place) => (start + times(place, stride)) % count,
    placeOf: (value) => times((value - start + count) % count, inverse),
  };
}
