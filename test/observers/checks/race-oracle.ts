// The SYCL memory model by brute force: each work-item holds the set of all accesses that happen before it.
import { FENCE_GLOBAL, FENCE_LOCAL, MEMORY_ORDERS, MEMORY_SCOPES } from '../../../runtime/compiler/kernel/ir';

export type Order = (typeof MEMORY_ORDERS)[number];
export type Scope = (typeof MEMORY_SCOPES)[number];

export interface Access {
  group: number;
  item: number;
  local: boolean;
  address: number;
  size: number;
  writes: boolean;
  atomic?: { order: Order; scope: Scope; reads: boolean };
}

/** What one release passes on, and to whom. */
interface Release {
  accesses: Set<Access>;
  onlyGroup?: number;
}

class Item {
  known = new Set<Access>();
  fences: Release[] = [];
  seen: (Release & { group: number })[] = [];
}

const acquires = (order: Order) => ['acquire', 'acq_rel', 'seq_cst'].includes(order);
const releases = (order: Order) => ['release', 'acq_rel', 'seq_cst'].includes(order);
const isWide = (scope: Scope) => scope === 'device' || scope === 'system';

export class RaceOracle {
  private readonly accesses: Access[] = [];
  private readonly items = new Map<string, Item>();
  private readonly sequences = new Map<string, (Release & { group: number })[]>();

  constructor(private readonly subGroupSize: number) {}

  /** The earlier accesses that this one would race with. */
  rivalsOf(access: Access): Access[] {
    const known = new Set(this.itemOf(access).known);
    if (access.atomic?.reads && acquires(access.atomic.order)) {
      for (const release of this.visibleTo(access)) release.accesses.forEach((other) => known.add(other));
    }
    return this.accesses.filter(
      (other) =>
        other.address < access.address + access.size &&
        access.address < other.address + other.size &&
        (!access.local || other.group === access.group) &&
        (other.writes || access.writes) &&
        !(this.includes(other, access) && this.includes(access, other)) &&
        !known.has(other),
    );
  }

  perform(access: Access): void {
    const item = this.itemOf(access);
    const { atomic, group } = access;
    this.accesses.push(access);
    item.known.add(access);
    if (!atomic) return;
    for (const release of atomic.reads ? this.visibleTo(access) : []) {
      if (acquires(atomic.order)) release.accesses.forEach((other) => item.known.add(other));
      else item.seen.push(release);
    }
    if (!access.writes) return;
    const own = releases(atomic.order) ? [{ accesses: new Set(item.known) }] : item.fences;
    const earlier = atomic.reads ? (this.sequences.get(placeOf(access)) ?? []) : [];
    this.sequences.set(placeOf(access), [...earlier, ...own.map((release) => ({ ...release, group }))]);
  }

  fence(group: number, index: number, order: Order, scope: Scope): void {
    const item = this.itemOf({ group, item: index });
    for (const release of acquires(order) ? item.seen : []) {
      if (isWide(scope) || release.group === group) release.accesses.forEach((other) => item.known.add(other));
    }
    if (releases(order))
      item.fences.push({ accesses: new Set(item.known), onlyGroup: isWide(scope) ? undefined : group });
  }

  barrier(group: number, first: number, count: number, fence: number): void {
    if (fence === 0) return;
    const members = Array.from({ length: count }, (_, index) => this.itemOf({ group, item: first + index }));
    const known = members.flatMap((item) => [...item.known]);
    const fences = [...new Set(members.flatMap((item) => item.fences))];
    const seen = [...new Set(members.flatMap((item) => item.seen))];
    for (const item of members) {
      for (const access of known) if (fence & (access.local ? FENCE_LOCAL : FENCE_GLOBAL)) item.known.add(access);
      [item.fences, item.seen] = [[...fences], [...seen]];
    }
  }

  private includes({ atomic, group, item }: Access, other: Access): boolean {
    if (!atomic) return false;
    if (isWide(atomic.scope)) return true;
    const subGroupOf = (index: number) => Math.floor(index / this.subGroupSize);
    return group === other.group && (atomic.scope === 'work_group' || subGroupOf(item) === subGroupOf(other.item));
  }

  private visibleTo(access: Access) {
    const sequence = this.sequences.get(placeOf(access)) ?? [];
    return sequence.filter(({ onlyGroup }) => onlyGroup === undefined || onlyGroup === access.group);
  }

  private itemOf({ group, item }: { group: number; item: number }): Item {
    const key = `${group} ${item}`;
    if (!this.items.has(key)) this.items.set(key, new Item());
    return this.items.get(key)!;
  }
}

function placeOf({ local, group, address }: Access): string {
  return `${address} ${local ? group : ''}`;
}
