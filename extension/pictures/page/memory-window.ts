import { idText } from '../../../runtime/base/id-text';
import type { ElementAccess, MemoryContents } from '../../../debug-adapter/requests';
import { delinearize } from '../../../runtime/compiler/kernel/launch';
import { numberText, unpack } from './colors';

/** An element as the source would name it: `tile[3][5]`. */
export function elementName({ name, shape }: Pick<MemoryContents, 'name' | 'shape'>, index: number): string {
  const subscripts = delinearize(index, shape).map((id) => `[${id}]`);
  return (/^[\w.[\]]+$/.test(name) ? name : `(${name})`) + subscripts.join('');
}

/** Some consecutive elements of an array. Indices count from the array's start. */
export class MemoryWindow {
  /** `components` numbers for each element; NaN where nothing has written it. */
  readonly numbers: Float32Array;
  readonly reads: ReadonlyMap<number, ElementAccess>;
  readonly writes: ReadonlyMap<number, ElementAccess>;
  private readonly unwritten: Uint8Array;

  constructor(readonly contents: MemoryContents) {
    const { start, count, components, reads, writes } = contents;
    this.numbers = unpack(contents.numbers);
    this.reads = new Map(reads.map((access) => [access.index, access]));
    this.writes = new Map(writes.map((access) => [access.index, access]));
    this.unwritten = new Uint8Array(count);
    for (const [first, length] of contents.unwritten) {
      const [from, to] = [Math.max(first - start, 0), Math.max(first + length - start, 0)];
      this.unwritten.fill(1, from, to);
      this.numbers.fill(NaN, from * components, to * components);
    }
  }

  has(index: number): boolean {
    return index >= this.contents.start && index < this.contents.start + this.contents.count;
  }

  isUnwritten(index: number): boolean {
    return this.unwritten[index - this.contents.start] === 1;
  }

  isTouchedByFocus(index: number): boolean {
    return Boolean(this.reads.get(index)?.byFocus || this.writes.get(index)?.byFocus);
  }

  text(index: number): string {
    const { start, components, texts } = this.contents;
    const at = index - start;
    if (texts) return texts[at];
    const parts = Array.from(this.numbers.subarray(at * components, (at + 1) * components), numberText);
    return components === 1 ? parts[0] : `{${parts.join(', ')}}`;
  }

  describe(index: number): string {
    const [read, write] = [this.reads.get(index), this.writes.get(index)];
    const value = this.isUnwritten(index) ? 'is uninitialised' : `= ${this.text(index)}`;
    return [
      `${elementName(this.contents, index)} ${value}`,
      ...(read ? [`read by work-item ${idText(read.globalId)}`] : []),
      ...(write ? [`written by work-item ${idText(write.globalId)}`] : []),
    ].join(' · ');
  }
}
