// Finds races in kernels that only work-group barriers order. Its loop runs for every access of a checked kernel.
import { type AccessBatch, Event, type LaunchView, type Site } from '../../../run/kernel-events';
import { FENCE_GLOBAL, FENCE_LOCAL } from '../../../compiler/kernel/ir';
import { product } from '../../../compiler/kernel/launch';
import type { Allocation } from '../../../base/allocation';
import { Kind, siteKinds } from '../site-kinds';
import type { Race, RaceDetector } from './race';
import { ShadowCache, ShadowCells, subdivide } from './shadow-cells';

const LAST_EPOCH = 2 ** 31 - 2 * (1 << Event.ItemBits);
const NO_STAMPS = new Int32Array(0);
const NO_SITES = new Uint16Array(0);

/**
 * The time in one address space. An epoch lasts from one barrier to the next, and an access is stamped with its
 * epoch plus its work-item. Stamps only grow, so no cell is cleared between groups or launches.
 */
class Timeline {
  /** Stamps from here up to `group` belong to other groups that share the memory. */
  shared = 1;
  group = 1;
  epoch = 1;
}

/**
 * For each cell: the last write, and two readers. Two are enough, because a write races with some read exactly if it
 * races with a read by an earlier group, or with one of two different readers in its own epoch.
 */
class EpochShadow extends ShadowCells {
  writer = NO_STAMPS;
  writerSite = NO_SITES;
  reader = NO_STAMPS;
  readerSite = NO_SITES;
  coreader = NO_STAMPS;
  coreaderSite = NO_SITES;
  everRead = false;

  constructor(
    allocation: Allocation,
    readonly time: Timeline,
  ) {
    super(allocation);
  }

  protected resize(count: number, parts: number): void {
    for (const plane of ['writer', 'reader', 'coreader'] as const) {
      this[plane] = subdivide(this[plane], new Int32Array(count), parts);
      this[`${plane}Site`] = subdivide(this[`${plane}Site`], new Uint16Array(count), parts);
    }
  }
}

/** What outlasts a launch. */
export class EpochMemory {
  time = new Timeline();
  shadows = new ShadowCache<EpochShadow>();
}

export class EpochDetector implements RaceDetector {
  private readonly kinds: Uint8Array;
  private readonly groupSize: number;
  /** By region. Null where the launch writes nothing. */
  private shadows: (EpochShadow | null)[] = [];
  private localTime = new Timeline();
  private group = -1;
  private groups: number[] = [];
  private groupStamps: number[] = [];

  static suits({ sites, atomicsAreInert }: LaunchView): boolean {
    const needsClocks = (site: Site): boolean =>
      site.kind === 'fence' ||
      (site.kind === 'barrier' && site.scope === 'sub-group') ||
      (site.kind === 'atomic' && (site.inLoop || !atomicsAreInert));
    // Cells keep a site in 16 bits.
    return sites.length <= 0x10000 && !sites.some(needsClocks);
  }

  constructor(
    private readonly view: LaunchView,
    private readonly memory: EpochMemory,
    private readonly onRace: (race: Race) => void,
  ) {
    this.kinds = siteKinds(view);
    this.groupSize = product(view.launch.localRange);
    memory.time.shared = memory.time.epoch += 1 << Event.ItemBits;
  }

  observe({ group, words, length }: AccessBatch): void {
    if (group !== this.group) this.startGroup(group);
    for (let next = 0; next < length;) {
      this.addRegions();
      next = this.scan(words, next, length);
      if (next < length) this.passBarrier(words[next + 3]);
      next += Event.Words;
    }
  }

  /** Checks accesses up to the next barrier, and returns its index. */
  private scan(words: Uint32Array, start: number, length: number): number {
    const { kinds, shadows } = this;
    for (let index = start; index < length; index += Event.Words) {
      const site = words[index];
      const kind = kinds[site];
      if (kind > Kind.Write) {
        if (kind === Kind.Barrier) return index;
        continue;
      }
      const who = words[index + 1];
      const shadow = shadows[who >>> Event.ItemBits];
      if (shadow === null) continue;
      const offset = (words[index + 2] - shadow.address) | 0;
      const size = words[index + 3] | 0;
      if (size === 0) continue;
      if (((offset | size) & shadow.misfit) !== 0) shadow.refine(offset | size);
      const { shared, group, epoch } = shadow.time;
      const stamp = epoch + (who & Event.ItemMask);
      const end = (offset + size) >>> shadow.shift;
      let raced = false;
      for (let cell = offset >>> shadow.shift; cell < end; cell++) {
        const writer = shadow.writer[cell];
        if (writer >= epoch ? writer !== stamp : writer < group && writer >= shared) {
          raced ||= this.race(shadow, cell, writer, shadow.writerSite[cell], site, stamp);
        }
        if (kind === Kind.Read) {
          shadow.everRead = true;
          const reader = shadow.reader[cell];
          if (reader >= epoch) {
            if (reader === stamp) continue;
            shadow.coreader[cell] = stamp;
            shadow.coreaderSite[cell] = site;
          } else if (reader >= group || reader < shared) {
            shadow.reader[cell] = stamp;
            shadow.readerSite[cell] = site;
          }
          continue;
        }
        shadow.writer[cell] = stamp;
        shadow.writerSite[cell] = site;
        if (!shadow.everRead) continue;
        const reader = shadow.reader[cell];
        if (reader >= epoch ? reader !== stamp : reader < group && reader >= shared) {
          raced ||= this.race(shadow, cell, reader, shadow.readerSite[cell], site, stamp);
        } else if (reader === stamp && shadow.coreader[cell] >= epoch) {
          raced ||= this.race(shadow, cell, shadow.coreader[cell], shadow.coreaderSite[cell], site, stamp);
        }
      }
    }
    return length;
  }

  private addRegions(): void {
    const { view, memory, shadows } = this;
    while (shadows.length < view.regions.length) {
      const allocation = view.regions[shadows.length];
      const time = allocation.kind === 'local' ? this.localTime : memory.time;
      const create = (): EpochShadow => new EpochShadow(allocation, time);
      shadows.push(view.mayWrite(allocation) ? memory.shadows.obtain(allocation, create) : null);
    }
  }

  private startGroup(group: number): void {
    this.group = group;
    this.passBarrier(FENCE_LOCAL | FENCE_GLOBAL);
    const { localTime, memory } = this;
    localTime.shared = localTime.group = localTime.epoch;
    memory.time.group = memory.time.epoch;
    this.groups.push(group);
    this.groupStamps.push(memory.time.group);
  }

  private passBarrier(fence: number): void {
    if (Math.max(this.localTime.epoch, this.memory.time.epoch) >= LAST_EPOCH) this.restartTime();
    if (fence & FENCE_LOCAL) this.localTime.epoch += this.groupSize;
    if (fence & FENCE_GLOBAL) this.memory.time.epoch += this.groupSize;
  }

  /** The stamps have run out, after two billion work-items times barriers. Earlier accesses are forgotten. */
  private restartTime(): void {
    Object.assign(this.memory, new EpochMemory());
    this.localTime = new Timeline();
    this.shadows = [];
    this.groups = [this.group];
    this.groupStamps = [this.memory.time.group];
  }

  private race(shadow: EpochShadow, cell: number, stamp: number, site: number, ownSite: number, own: number): true {
    let [group, groupStamp] = [this.group, shadow.time.group];
    if (stamp < groupStamp) {
      let [low, high] = [0, this.groupStamps.length - 1];
      while (high - low > 1) {
        const middle = (low + high) >>> 1;
        if (this.groupStamps[middle] <= stamp) low = middle;
        else high = middle;
      }
      [group, groupStamp] = [this.groups[low], this.groupStamps[low]];
    }
    this.onRace({
      earlier: { site, group, item: (stamp - groupStamp) % this.groupSize },
      later: { site: ownSite, group: this.group, item: own - shadow.time.epoch },
      allocation: shadow.allocation,
      address: shadow.address + (cell << shadow.shift),
      size: 1 << shadow.shift,
    });
    return true;
  }
}
