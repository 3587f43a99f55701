// Finds races in kernels with atomics, fences or sub-group barriers, where any two work-items may be ordered.
import { type AccessBatch, ATOMIC_WROTE, EVENT_WORDS, ITEM_BITS, type LaunchView } from '../../cpu/events';
import { MEMORY_SCOPES } from '../../kernel/ir';
import { product } from '../../kernel/launch';
import {
  type AccessLists,
  DETAIL,
  GROUP,
  ITEM,
  type ListMemory,
  type ListShadow,
  NEXT,
  SITE,
  TIME,
} from './access-lists';
import type { Race, RaceDetector } from './race';
import { Synchronization } from './synchronization';

const KINDS = ['read', 'write', 'atomic', 'fence', 'barrier', 'branch'] as const;
const [READ, WRITE, ATOMIC, FENCE, BARRIER] = KINDS.keys();
const ITEM_MASK = (1 << ITEM_BITS) - 1;
const SUB_GROUP = MEMORY_SCOPES.indexOf('sub_group');
const WORK_GROUP = MEMORY_SCOPES.indexOf('work_group');
const DEVICE = MEMORY_SCOPES.indexOf('device');
const SCOPE_MASK = 15;
/** In an atomic's record: it and all older ones in its list are atomic for the same set of work-items. */
const UNIFORM = ATOMIC_WROTE << 1;

export class ClockDetector implements RaceDetector {
  private readonly kinds: Uint8Array;
  private readonly order: Synchronization;
  private readonly lists: AccessLists;
  /** By region. Null where the launch writes nothing. */
  private readonly shadows: (ListShadow | null)[] = [];
  // The access being checked.
  private group = 0;
  private item = 0;
  private site = 0;
  private local = false;

  constructor(
    private readonly view: LaunchView,
    private readonly memory: ListMemory,
    private readonly onRace: (race: Race) => void,
  ) {
    this.kinds = Uint8Array.from(view.sites, ({ kind }) => KINDS.indexOf(kind));
    this.order = new Synchronization(product(view.launch.localRange), view.launch.subGroupSize);
    this.lists = memory.lists;
    memory.clear();
  }

  setGroupAside(group: number): void {
    this.order.setGroupAside(group);
  }

  observe({ group, words, length }: AccessBatch): void {
    const { view, kinds, shadows, order } = this;
    for (const allocation of view.regions.slice(shadows.length)) {
      shadows.push(view.mayWrite(allocation) ? this.memory.shadowOf(allocation) : null);
    }
    order.enterGroup((this.group = group));
    for (let index = 0; index < length; index += EVENT_WORDS) {
      const [site, who, detail] = [words[index], words[index + 1], words[index + 3]];
      const kind = kinds[site];
      if (kind <= ATOMIC) {
        const shadow = shadows[who >>> ITEM_BITS];
        if (shadow === null) continue;
        this.site = site;
        this.item = who & ITEM_MASK;
        this.local = shadow.local;
        if (kind === ATOMIC) this.atomic(shadow, words[index + 2], detail);
        else if (detail > 0) this.access(shadow, kind, words[index + 2], detail, 0);
      } else if (kind === FENCE) {
        order.fence(who, detail & SCOPE_MASK, detail >>> 4);
      } else if (kind === BARRIER) {
        const barrier = view.sites[site];
        order.barrier(barrier.kind === 'barrier' && barrier.scope === 'sub-group', who, words[index + 2], detail);
      }
    }
  }

  private atomic(shadow: ListShadow, address: number, detail: number): void {
    const site = this.view.sites[this.site];
    if (site.kind !== 'atomic') return;
    const { item, local } = this;
    const [order, wrote] = [detail & SCOPE_MASK, detail & ATOMIC_WROTE];
    const scope = Math.min((detail >>> 4) & SCOPE_MASK, local ? WORK_GROUP : DEVICE);
    if (site.operation !== 'store') this.order.atomicRead(item, address, local, order);
    this.access(shadow, ATOMIC, address, site.size, scope | wrote);
    if (wrote) this.order.atomicWrite(item, address, local, order, site.operation !== 'store');
  }

  private access(shadow: ListShadow, kind: number, address: number, size: number, detail: number): void {
    const offset = address - shadow.address;
    if (((offset | size) & shadow.misfit) !== 0) shadow.refine(offset | size);
    if (offset < shadow.low) shadow.low = offset;
    if (offset + size > shadow.high) shadow.high = offset + size;
    let raced = false;
    for (let cell = offset >>> shadow.shift, end = (offset + size) >>> shadow.shift; cell < end; cell++) {
      let rival = this.firstUnordered(shadow.write[cell], 0);
      if (kind === WRITE || detail & ATOMIC_WROTE) rival ||= this.firstUnordered(shadow.reads[cell], 0);
      if (kind !== ATOMIC) rival ||= this.firstUnordered(shadow.atomics[cell], kind === READ ? ATOMIC_WROTE : 0);
      else rival ||= this.firstOutOfScope(shadow.atomics[cell], detail);
      if (rival !== 0 && !raced) {
        raced = true;
        this.race(shadow, cell, rival);
      }
      if (kind === READ) shadow.reads[cell] = this.remember(shadow.reads[cell], 0);
      else if (kind === ATOMIC) shadow.atomics[cell] = this.remember(shadow.atomics[cell], detail);
      else this.overwrite(shadow, cell);
    }
  }

  private isOrdered(record: number): boolean {
    const { words } = this.lists;
    return this.order.isOrdered(
      words[record + GROUP],
      words[record + ITEM],
      words[record + TIME],
      this.item,
      this.local,
    );
  }

  /** The first record that has all of `flags` and does not happen before this access, or 0. */
  private firstUnordered(list: number, flags: number): number {
    const { words } = this.lists;
    for (let record = list; record !== 0; record = words[record + NEXT]) {
      if ((words[record + DETAIL] & flags) === flags && !this.isOrdered(record)) return record;
    }
    return 0;
  }

  /** The first atomic that conflicts with this one, because one of the two scopes leaves the other work-item out. */
  private firstOutOfScope(list: number, detail: number): number {
    if (this.continuesUniformly(list, detail)) return 0;
    const { words } = this.lists;
    for (let record = list; record !== 0; record = words[record + NEXT]) {
      const other = words[record + DETAIL];
      const scope = Math.min(other & SCOPE_MASK, detail & SCOPE_MASK);
      if ((other | detail) & ATOMIC_WROTE && !this.isInScope(record, scope) && !this.isOrdered(record)) return record;
    }
    return 0;
  }

  private isInScope(record: number, scope: number): boolean {
    if (scope >= DEVICE) return true;
    const { words } = this.lists;
    if (words[record + GROUP] !== this.group) return false;
    if (scope === WORK_GROUP) return true;
    const item = words[record + ITEM];
    return scope === SUB_GROUP ? this.order.subGroupOf(item) === this.order.subGroupOf(this.item) : item === this.item;
  }

  private hasSameScope(record: number, detail: number): boolean {
    const scope = detail & SCOPE_MASK;
    return (this.lists.words[record + DETAIL] & SCOPE_MASK) === scope && this.isInScope(record, scope);
  }

  private continuesUniformly(list: number, detail: number): boolean {
    return list === 0 || ((this.lists.words[list + DETAIL] & UNIFORM) !== 0 && this.hasSameScope(list, detail));
  }

  /**
   * Adds this read or atomic to a list, in place of the newest records that it makes needless. That is exact unless
   * the atomics on one address have different scopes, where it can hide a race but never invent one.
   */
  private remember(list: number, detail: number): number {
    const { lists, group, local } = this;
    const atomic = this.kinds[this.site] === ATOMIC;
    let rest = list;
    while (rest !== 0) {
      const [otherGroup, other] = [lists.words[rest + GROUP], lists.words[rest + DETAIL]];
      if (local && otherGroup !== group) {
        rest = lists.drop(rest);
        continue;
      }
      if (atomic && !this.hasSameScope(rest, detail)) break;
      // Whatever would race with this access races with that one too, now and later.
      if (!(detail & ~other & ATOMIC_WROTE) && otherGroup !== group && this.order.isSealed(otherGroup)) return rest;
      if (other & ~detail & ATOMIC_WROTE || !(this.isOrdered(rest) || lists.crowded)) break;
      rest = lists.drop(rest);
    }
    const uniform = atomic && this.continuesUniformly(rest, detail) ? UNIFORM : 0;
    return lists.prepend(rest, this.site, group, this.item, this.order.time, detail | uniform);
  }

  private overwrite(shadow: ListShadow, cell: number): void {
    const { lists } = this;
    while (shadow.reads[cell] !== 0) shadow.reads[cell] = lists.drop(shadow.reads[cell]);
    while (shadow.atomics[cell] !== 0) shadow.atomics[cell] = lists.drop(shadow.atomics[cell]);
    if (shadow.write[cell] !== 0) lists.drop(shadow.write[cell]);
    shadow.write[cell] = lists.prepend(0, this.site, this.group, this.item, this.order.time, 0);
  }

  private race(shadow: ListShadow, cell: number, record: number): void {
    const { words } = this.lists;
    this.onRace({
      earlier: { site: words[record + SITE], group: words[record + GROUP], item: words[record + ITEM] },
      later: { site: this.site, group: this.group, item: this.item },
      allocation: shadow.allocation,
      address: shadow.address + (cell << shadow.shift),
      size: 1 << shadow.shift,
    });
  }
}
