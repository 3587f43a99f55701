import type { Allocation } from '../../../base/allocation';
import { ShadowCache, ShadowCells, subdivide } from './shadow-cells';

/** The words of a record. `Detail` is an atomic's scope and flags. */
export const enum Field {
  Next,
  Site,
  Group,
  Item,
  Time,
  Detail,
  Count,
}

const CROWDED_WORDS = Field.Count << 24;
const NO_LISTS = new Int32Array(0);

/** Linked lists of accesses, newest first, in one array. A record goes by its index there, and 0 ends a list. */
export class AccessLists {
  words = new Int32Array(Field.Count << 10);
  private used = Field.Count;
  private spare = 0;

  /** Whether lists should stop growing, to bound the memory that a launch takes. */
  get crowded(): boolean {
    return this.spare === 0 && this.used >= CROWDED_WORDS;
  }

  prepend(next: number, site: number, group: number, item: number, time: number, detail: number): number {
    let record = this.spare;
    if (record !== 0) this.spare = this.words[record + Field.Next];
    else {
      if (this.used === this.words.length) this.grow();
      record = this.used;
      this.used += Field.Count;
    }
    const { words } = this;
    words[record + Field.Next] = next;
    words[record + Field.Site] = site;
    words[record + Field.Group] = group;
    words[record + Field.Item] = item;
    words[record + Field.Time] = time;
    words[record + Field.Detail] = detail;
    return record;
  }

  /** Removes a list's first record, and returns the rest. */
  drop(record: number): number {
    const next = this.words[record + Field.Next];
    this.words[record + Field.Next] = this.spare;
    this.spare = record;
    return next;
  }

  copy(list: number): number {
    const records: Int32Array[] = [];
    for (let at = list; at !== 0; at = this.words[at + Field.Next])
      records.push(this.words.slice(at, at + Field.Count));
    return records.reduceRight(
      (next, r) => this.prepend(next, r[Field.Site], r[Field.Group], r[Field.Item], r[Field.Time], r[Field.Detail]),
      0,
    );
  }

  clear(): void {
    [this.used, this.spare] = [Field.Count, 0];
    if (this.words.length > Field.Count << 20) this.words = new Int32Array(Field.Count << 10);
  }

  private grow(): void {
    const words = new Int32Array(this.words.length * 4);
    words.set(this.words);
    this.words = words;
  }
}

/** For each cell: the last plain write, and the plain reads and the atomics since. */
export class ListShadow extends ShadowCells {
  write = NO_LISTS;
  reads = NO_LISTS;
  atomics = NO_LISTS;
  readonly local: boolean;
  /** The bytes that the launch has touched. */
  low = 2 ** 30;
  high = 0;

  constructor(
    allocation: Allocation,
    private readonly lists: AccessLists,
  ) {
    super(allocation);
    this.local = allocation.kind === 'local';
  }

  clear(): void {
    if (this.high === 0) return;
    for (const plane of [this.write, this.reads, this.atomics]) {
      for (let cell = this.low >>> this.shift; cell < this.high >>> this.shift; cell++) {
        if (plane[cell] !== 0) plane[cell] = 0;
      }
    }
    [this.low, this.high] = [2 ** 30, 0];
  }

  protected resize(count: number, parts: number): void {
    for (const name of ['write', 'reads', 'atomics'] as const) {
      const fresh = this[name].length === 0;
      const plane = (this[name] = subdivide(this[name], new Int32Array(count), parts));
      for (let cell = 0; !fresh && cell < count; cell++) {
        if (plane[cell] !== 0 && cell % parts !== 0) plane[cell] = this.lists.copy(plane[cell]);
      }
    }
  }
}

/** What outlasts a launch. */
export class ListMemory {
  readonly lists = new AccessLists();
  readonly shadows = new ShadowCache<ListShadow>();
  private inUse: ListShadow[] = [];

  shadowOf(allocation: Allocation): ListShadow {
    const shadow = this.shadows.obtain(allocation, () => new ListShadow(allocation, this.lists));
    if (!shadow.local) this.inUse.push(shadow);
    return shadow;
  }

  clear(): void {
    for (const shadow of this.inUse) shadow.clear();
    this.inUse = [];
    this.lists.clear();
  }
}
