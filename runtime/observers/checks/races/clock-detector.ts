// Finds races in kernels with atomics, fences or sub-group barriers, where any two work-items may be ordered.
import { type AccessBatch, Event, type LaunchView } from '../../../run/kernel-events';
import { MEMORY_SCOPES } from '../../../compiler/kernel/ir';
import { product } from '../../../compiler/kernel/launch';
import { Kind, siteKinds } from '../site-kinds';
import { type AccessLists, Field, type ListMemory, type ListShadow } from './access-lists';
import type { Race, RaceDetector } from './race';
import { Synchronization } from './synchronization';

const SUB_GROUP = MEMORY_SCOPES.indexOf('sub_group');
const WORK_GROUP = MEMORY_SCOPES.indexOf('work_group');
const DEVICE = MEMORY_SCOPES.indexOf('device');

/** The bits of an atomic's record. */
const enum Detail {
  Scope = 15,
  Wrote = 1 << 8,
  /** It and all older records of its list are atomic for the same set of work-items. */
  Uniform = 1 << 9,
}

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
    this.kinds = siteKinds(view);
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
    for (let index = 0; index < length; index += Event.Words) {
      const site = words[index];
      const who = words[index + 1];
      const detail = words[index + 3] | 0;
      const kind = kinds[site];
      if (kind <= Kind.Atomic) {
        const shadow = shadows[who >>> Event.ItemBits];
        if (shadow === null) continue;
        this.site = site;
        this.item = who & Event.ItemMask;
        this.local = shadow.local;
        if (kind === Kind.Atomic) this.atomic(shadow, words[index + 2], detail);
        else if (detail > 0) this.access(shadow, kind, words[index + 2], detail, 0);
      } else if (kind === Kind.Fence) {
        order.fence(who, detail & 15, detail >>> 4);
      } else if (kind === Kind.Barrier) {
        const barrier = view.sites[site];
        const subGroup = barrier.kind === 'barrier' && barrier.scope === 'sub-group';
        order.barrier(subGroup, who, words[index + 2], detail);
      }
    }
  }

  private atomic(shadow: ListShadow, address: number, detail: number): void {
    const site = this.view.sites[this.site];
    if (site.kind !== 'atomic') return;
    const { item, local } = this;
    const order = detail & 15;
    const wrote = detail & Event.Wrote ? Detail.Wrote : 0;
    const scope = Math.min((detail >>> 4) & 15, local ? WORK_GROUP : DEVICE);
    if (site.operation !== 'store') this.order.atomicRead(item, address, local, order);
    this.access(shadow, Kind.Atomic, address, site.size, scope | wrote);
    if (wrote) this.order.atomicWrite(item, address, local, order, site.operation !== 'store');
  }

  private access(shadow: ListShadow, kind: number, address: number, size: number, detail: number): void {
    const offset = (address - shadow.address) | 0;
    if (((offset | size) & shadow.misfit) !== 0) shadow.refine(offset | size);
    if (offset < shadow.low) shadow.low = offset;
    if (offset + size > shadow.high) shadow.high = offset + size;
    let raced = false;
    for (let cell = offset >>> shadow.shift, end = (offset + size) >>> shadow.shift; cell < end; cell++) {
      let rival = this.firstUnordered(shadow.write[cell], 0);
      if (kind === Kind.Write || detail & Detail.Wrote) rival ||= this.firstUnordered(shadow.reads[cell], 0);
      if (kind !== Kind.Atomic)
        rival ||= this.firstUnordered(shadow.atomics[cell], kind === Kind.Read ? Detail.Wrote : 0);
      else rival ||= this.firstOutOfScope(shadow.atomics[cell], detail);
      if (rival !== 0 && !raced) {
        raced = true;
        this.race(shadow, cell, rival);
      }
      if (kind === Kind.Read) shadow.reads[cell] = this.remember(shadow.reads[cell], 0);
      else if (kind === Kind.Atomic) shadow.atomics[cell] = this.remember(shadow.atomics[cell], detail);
      else this.overwrite(shadow, cell);
    }
  }

  private isOrdered(record: number): boolean {
    const { words } = this.lists;
    return this.order.isOrdered(
      words[record + Field.Group],
      words[record + Field.Item],
      words[record + Field.Time],
      this.item,
      this.local,
    );
  }

  /** The first record that has all of `flags` and does not happen before this access, or 0. */
  private firstUnordered(list: number, flags: number): number {
    const { words } = this.lists;
    for (let record = list; record !== 0; record = words[record + Field.Next]) {
      if ((words[record + Field.Detail] & flags) === flags && !this.isOrdered(record)) return record;
    }
    return 0;
  }

  /** The first atomic that conflicts with this one, because one of the two scopes leaves the other work-item out. */
  private firstOutOfScope(list: number, detail: number): number {
    if (this.continuesUniformly(list, detail)) return 0;
    const { words } = this.lists;
    for (let record = list; record !== 0; record = words[record + Field.Next]) {
      const other = words[record + Field.Detail];
      const scope = Math.min(other & Detail.Scope, detail & Detail.Scope);
      if ((other | detail) & Detail.Wrote && !this.isInScope(record, scope) && !this.isOrdered(record)) return record;
    }
    return 0;
  }

  private isInScope(record: number, scope: number): boolean {
    if (scope >= DEVICE) return true;
    const { words } = this.lists;
    if (words[record + Field.Group] !== this.group) return false;
    if (scope === WORK_GROUP) return true;
    const item = words[record + Field.Item];
    return scope === SUB_GROUP ? this.order.subGroupOf(item) === this.order.subGroupOf(this.item) : item === this.item;
  }

  private hasSameScope(record: number, detail: number): boolean {
    const scope = detail & Detail.Scope;
    return (this.lists.words[record + Field.Detail] & Detail.Scope) === scope && this.isInScope(record, scope);
  }

  private continuesUniformly(list: number, detail: number): boolean {
    return (
      list === 0 || ((this.lists.words[list + Field.Detail] & Detail.Uniform) !== 0 && this.hasSameScope(list, detail))
    );
  }

  /**
   * Adds this read or atomic to a list, in place of the newest records that it makes needless. That is exact unless
   * the atomics on one address have different scopes, where it can hide a race but never invent one.
   */
  private remember(list: number, detail: number): number {
    const { lists, group, local } = this;
    const atomic = this.kinds[this.site] === Kind.Atomic;
    let rest = list;
    while (rest !== 0) {
      const otherGroup = lists.words[rest + Field.Group];
      const other = lists.words[rest + Field.Detail];
      if (local && otherGroup !== group) {
        rest = lists.drop(rest);
        continue;
      }
      if (atomic && !this.hasSameScope(rest, detail)) break;
      // Whatever would race with this access races with that one too, now and later.
      if (!(detail & ~other & Detail.Wrote) && otherGroup !== group && this.order.isSealed(otherGroup)) return rest;
      if (other & ~detail & Detail.Wrote || !(this.isOrdered(rest) || lists.crowded)) break;
      rest = lists.drop(rest);
    }
    const uniform = atomic && this.continuesUniformly(rest, detail) ? Detail.Uniform : 0;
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
      earlier: {
        site: words[record + Field.Site],
        group: words[record + Field.Group],
        item: words[record + Field.Item],
      },
      later: { site: this.site, group: this.group, item: this.item },
      allocation: shadow.allocation,
      address: shadow.address + (cell << shadow.shift),
      size: 1 << shadow.shift,
    });
  }
}
