// Happens-before among the work-items of a launch, by the SYCL memory model.
import { FENCE_GLOBAL, FENCE_LOCAL, MEMORY_ORDERS, MEMORY_SCOPES } from '../../../compiler/kernel/ir';
import { clockOf, join, timeIn, type VectorClock } from './vector-clock';

const RELAXED = MEMORY_ORDERS.indexOf('relaxed');
const ACQUIRE = MEMORY_ORDERS.indexOf('acquire');
const RELEASE = MEMORY_ORDERS.indexOf('release');
const WORK_ITEM = MEMORY_SCOPES.indexOf('work_item');
const DEVICE = MEMORY_SCOPES.indexOf('device');

/**
 * Clocks grow costly where every work-item synchronises with every other, as in a `seq_cst` histogram. After this many
 * releases, each further one is taken to cover all earlier accesses. That can hide a race, but never invents one.
 */
const EXACT_RELEASES = 4096;

const acquires = (order: number): boolean => order !== RELAXED && order !== RELEASE;
const releases = (order: number): boolean => order !== RELAXED && order !== ACQUIRE;

/** What an atomic's release sequence passes on to the whole device. A plain atomic store starts a new one. */
interface ReleaseSequence {
  clock: VectorClock;
}

/** `near` clocks are those that a fence of work-group scope can pass on or take in. */
const CLOCKS = ['known', 'fenced', 'fencedNear', 'seen', 'seenNear'] as const;

/**
 * What happens before a work-item (`known`), what its last release fence covers (`fenced`), and what its next
 * acquire fence will take in (`seen`).
 */
type ItemClocks = Record<(typeof CLOCKS)[number], VectorClock>;

function blankClocks(): ItemClocks {
  return { known: undefined, fenced: undefined, fencedNear: undefined, seen: undefined, seenNear: undefined };
}

/** When a group and each of its sub-groups last passed a barrier. */
class BarrierTimes {
  group = 0;
  readonly subGroups: number[] = [];
}

class GroupState {
  readonly local = new BarrierTimes();
  readonly global = new BarrierTimes();
  readonly any = new BarrierTimes();
  /** Only for work-items that have synchronised through atomics or fences. */
  readonly items: (ItemClocks | undefined)[] = [];
  readonly localSequences = new Map<number, ReleaseSequence>();
  readonly near = new Map<ReleaseSequence, VectorClock>();

  constructor(readonly id: number) {}
}

/**
 * Time advances at each barrier and release. A clock has a key for each work-item, sub-group and group, and says that
 * all their accesses before some time are ordered, so a barrier costs one entry rather than one for each work-item.
 */
export class Synchronization {
  time = 1;
  private state = new GroupState(-1);
  private readonly setAside = new Map<number, GroupState>();
  private readonly releasingGroups = new Set<number>();
  private readonly sequences = new Map<number, ReleaseSequence>();
  private readonly keysPerGroup: number;
  private releaseCount = 0;

  constructor(
    private readonly groupSize: number,
    private readonly subGroupSize: number,
  ) {
    this.keysPerGroup = groupSize + Math.ceil(groupSize / subGroupSize) + 1;
  }

  enterGroup(group: number): void {
    if (group === this.state.id) return;
    this.state = this.setAside.get(group) ?? new GroupState(group);
    this.setAside.delete(group);
  }

  setGroupAside(group: number): void {
    if (group === this.state.id) this.setAside.set(group, this.state);
  }

  /** Whether another group has finished without a release, so that nothing can ever be ordered after its accesses. */
  isSealed(group: number): boolean {
    return group !== this.state.id && !this.releasingGroups.has(group) && !this.setAside.has(group);
  }

  subGroupOf(item: number): number {
    return Math.floor(item / this.subGroupSize);
  }

  /** Whether an access by `item` of `group` at `time` happens before what `observer`, of the running group, does now. */
  isOrdered(group: number, item: number, time: number, observer: number, local: boolean): boolean {
    const { state } = this;
    if (group === state.id) {
      const barriers = local ? state.local : state.global;
      if (item === observer || time < barriers.group) return true;
      if (barriers.subGroups.length > 0) {
        const subGroup = this.subGroupOf(item);
        if (subGroup === this.subGroupOf(observer) && time < barriers.subGroups[subGroup]) return true;
      }
    } else if (local) return true;
    const known = observer < state.items.length ? state.items[observer]?.known : undefined;
    if (known === undefined) return false;
    const first = group * this.keysPerGroup;
    return (
      time < timeIn(known, first + item) ||
      time < timeIn(known, first + this.groupSize + this.subGroupOf(item)) ||
      time < timeIn(known, first + this.keysPerGroup - 1)
    );
  }

  barrier(subGroup: boolean, first: number, count: number, fence: number): void {
    if (fence === 0) return;
    const { state } = this;
    this.time++;
    for (const times of [state.any, fence & FENCE_LOCAL && state.local, fence & FENCE_GLOBAL && state.global]) {
      if (!times) continue;
      if (subGroup) times.subGroups[this.subGroupOf(first)] = this.time;
      else times.group = this.time;
    }
    if (state.items.length <= first) return;
    // Fences are shared too: a group may fence together and leave the atomic to its leader.
    const shared = blankClocks();
    for (const clocks of state.items.slice(first, first + count)) {
      if (clocks) for (const name of CLOCKS) shared[name] = join(shared[name], clocks[name]);
    }
    for (let item = first; item < first + count; item++) state.items[item] = { ...shared };
  }

  fence(item: number, order: number, scope: number): void {
    if (order === RELAXED || scope === WORK_ITEM) return;
    const clocks = this.clocksOf(item);
    if (acquires(order))
      clocks.known = join(join(clocks.known, clocks.seenNear), scope >= DEVICE ? clocks.seen : undefined);
    if (!releases(order)) return;
    clocks.fencedNear = this.release(item);
    if (scope >= DEVICE) clocks.fenced = clocks.fencedNear;
  }

  /** An atomic's scope is not looked at here or below: where it is too narrow, the atomics themselves race. */
  atomicRead(item: number, address: number, local: boolean, order: number): void {
    const sequences = local ? this.state.localSequences : this.sequences;
    const sequence = sequences.size > 0 ? sequences.get(address) : undefined;
    if (!sequence) return;
    const clocks = this.clocksOf(item);
    const near = this.state.near.get(sequence);
    if (acquires(order)) {
      clocks.known = join(join(clocks.known, near), sequence.clock);
    } else {
      clocks.seen = join(clocks.seen, sequence.clock);
      clocks.seenNear = join(clocks.seenNear, near);
    }
  }

  /** A read-modify-write `continues` the release sequence that it read from. */
  atomicWrite(item: number, address: number, local: boolean, order: number, continues: boolean): void {
    const { state } = this;
    const sequences = local ? state.localSequences : this.sequences;
    const clocks = item < state.items.length ? state.items[item] : undefined;
    if (!continues && sequences.size > 0) sequences.delete(address);
    const near = releases(order) ? this.release(item) : clocks?.fencedNear;
    if (near === undefined) return;
    const sequence = sequences.get(address) ?? { clock: undefined };
    sequences.set(address, sequence);
    sequence.clock = join(sequence.clock, releases(order) ? near : clocks?.fenced);
    state.near.set(sequence, join(state.near.get(sequence), near));
  }

  private clocksOf(item: number): ItemClocks {
    return (this.state.items[item] ??= blankClocks());
  }

  /** Everything that happens before this moment of a work-item. */
  private release(item: number): VectorClock {
    const { id, any } = this.state;
    this.releasingGroups.add(id);
    if (++this.releaseCount > EXACT_RELEASES) return ++this.time;
    const [first, subGroup] = [id * this.keysPerGroup, this.subGroupOf(item)];
    const barriers = join(
      clockOf(first + this.groupSize + subGroup, any.subGroups[subGroup] ?? 0),
      clockOf(first + this.keysPerGroup - 1, any.group),
    );
    return join(join(barriers, clockOf(first + item, ++this.time)), this.clocksOf(item).known);
  }
}
