export const enum Page {
  Shift = 12,
  Size = 1 << Shift,
}

/** Calls `visit` with each page that the bytes lie in, and their offsets there, until it returns something. */
export function forEachPage<Result>(
  address: number,
  size: number,
  visit: (page: number, start: number, end: number) => Result | undefined | void,
): Result | undefined {
  for (let at = address, stop = address + size; at < stop;) {
    const start = at % Page.Size;
    const end = Math.min(Page.Size, start + stop - at);
    const result = visit(at >>> Page.Shift, start, end);
    if (result !== undefined) return result;
    at += end - start;
  }
  return undefined;
}

/** The bits of a word of the bitmap that lie between `start` and `end`. */
function maskOf(word: number, start: number, end: number): number {
  const low = Math.max(start - word * 32, 0);
  const high = Math.min(end - word * 32, 32);
  return high <= low ? 0 : (-1 >>> (32 - high + low)) << low;
}

/** A set of one page's bytes: an interval for as long as it has no gaps, and a bitmap after that. */
export class PageBytes {
  start = 0;
  end = 0;
  private bits?: Int32Array;

  add(start: number, end: number): void {
    if (this.end === 0) this.start = start;
    else if (this.bits !== undefined || start > this.end || end < this.start) {
      const bits = this.bitmap();
      for (let word = start >>> 5; word * 32 < end; word++) bits[word] |= maskOf(word, start, end);
    }
    if (start < this.start) this.start = start;
    if (end > this.end) this.end = end;
  }

  addAll(other: PageBytes): void {
    if (other.bits === undefined) return this.add(other.start, other.end);
    const bits = this.bitmap();
    other.bits.forEach((word, index) => (bits[index] |= word));
    this.start = this.end === 0 ? other.start : Math.min(this.start, other.start);
    this.end = Math.max(this.end, other.end);
  }

  /** The first of its bytes between `start` and `end`, or -1. */
  firstWithin(start: number, end: number): number {
    if (start >= this.end || end <= this.start) return -1;
    if (this.bits === undefined) return Math.max(start, this.start);
    for (let word = start >>> 5; word * 32 < end; word++) {
      const common = this.bits[word] & maskOf(word, start, end);
      if (common !== 0) return word * 32 + 31 - Math.clz32(common & -common);
    }
    return -1;
  }

  covers(other: PageBytes): boolean {
    if (other.start < this.start || other.end > this.end) return false;
    if (this.bits === undefined) return true;
    for (let word = other.start >>> 5; word * 32 < other.end; word++) {
      if ((other.bits?.[word] ?? maskOf(word, other.start, other.end)) & ~this.bits[word]) return false;
    }
    return true;
  }

  private bitmap(): Int32Array {
    if (this.bits !== undefined) return this.bits;
    const bits = new Int32Array(Page.Size / 32);
    for (let word = this.start >>> 5; word * 32 < this.end; word++) bits[word] = maskOf(word, this.start, this.end);
    return (this.bits = bits);
  }
}
