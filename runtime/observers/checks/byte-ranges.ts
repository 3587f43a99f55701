import type { ByteRange } from '../../run/command';

export function contains(outer: ByteRange, address: number): boolean {
  return outer.address <= address && address < outer.address + outer.size;
}

export function encloses(outer: ByteRange, inner: ByteRange): boolean {
  return outer.address <= inner.address && inner.address + inner.size <= outer.address + outer.size;
}

export function overlap(a: ByteRange, b: ByteRange): boolean {
  return a.address < b.address + b.size && b.address < a.address + a.size;
}

/** Each list is in the order of its addresses. */
export function firstCommonByte(left: readonly ByteRange[], right: readonly ByteRange[]): number | undefined {
  for (let [i, j] = [0, 0]; i < left.length && j < right.length;) {
    if (overlap(left[i], right[j])) return Math.max(left[i].address, right[j].address);
    if (left[i].address < right[j].address) i++;
    else j++;
  }
  return undefined;
}
