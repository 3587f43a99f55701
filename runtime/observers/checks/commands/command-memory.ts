import { getOrAdd } from '../../../base/maps';
import type { HostAccess } from '../../../run/host-process';
import type { Allocation } from '../../../base/allocation';
import type { Observer } from '../../../run/observers';
import type { Run } from '../../../run/run';
import type { BufferState, ByteRange, Command } from '../../../run/command';
import type { Scheduler } from '../../../engine/scheduler/scheduler';
import { objectsReachedFrom } from '../host/host-variables';
import type { AccessHistory } from './access-history';
import type { CommandOrder } from './command-order';
import type { FootprintRecorder } from './footprints';
import type { WaitChecker } from './missing-wait';
import { forEachPage, Page, PageBytes } from './page-bytes';

/** Plain host memory has no allocation. */
interface Owner {
  readonly allocation?: Allocation;
  /** The command shares its ownership, so a real runtime would keep it alive. */
  readonly counted?: boolean;
}

type Span = ByteRange & Owner;

/** What is watched of one owner's memory in one page. */
interface Watch extends Owner {
  readonly bytes: PageBytes;
  readonly releases: (() => void)[];
}

/**
 * Watches the host's use of memory that commands may touch. A kernel may reach any shared or host allocation, so each
 * submission watches them all. A watched access is slow, so the first one that cannot matter ends its page's watch.
 */
export class CommandMemoryWatcher implements Observer {
  private readonly watches = new Map<number, Watch[]>();
  /** What the next submission must watch again. */
  private readonly resting = new Map<Allocation, Span[]>();
  private mayHaveRunnable = false;

  constructor(
    private readonly run: Pick<Run, 'allocations' | 'host'>,
    private readonly scheduler: Pick<Scheduler, 'current' | 'runPending'>,
    private readonly order: CommandOrder,
    private readonly history: AccessHistory,
    private readonly recorder: FootprintRecorder,
    private readonly waits: WaitChecker | undefined,
  ) {}

  allocated(allocation: Allocation): void {
    const { kind, address, size } = allocation;
    if (kind === 'usm-shared' || kind === 'usm-host') this.resting.set(allocation, [{ address, size, allocation }]);
  }

  freeRequested(_address: number, allocation: Allocation | undefined, problem?: string): void {
    if (!allocation || problem) return;
    const access = { kind: 'free', address: allocation.address, size: allocation.size } as const;
    if (this.scheduler.current) return this.recorder.hostTaskAccess(access);
    this.runPending();
    this.waits?.check(access, allocation);
  }

  freed(allocation: Allocation): void {
    if (allocation.kind !== 'usm-shared' && allocation.kind !== 'usm-host') return;
    forEachPage(allocation.address, allocation.size, (page) => {
      for (const watch of this.watches.get(page) ?? []) if (watch.allocation === allocation) this.end(page, watch);
    });
    this.resting.delete(allocation);
  }

  commandSubmitted({ action }: Command): void {
    this.mayHaveRunnable = true;
    if (action.kind === 'host-accessor' || action.kind === 'none') return;
    this.wake();
    const ranges: (readonly Span[])[] = [];
    if (action.kind === 'copy') ranges.push(action.sources);
    if ('targets' in action) ranges.push(action.targets);
    if (action.kind === 'host-task') ranges.push(objectsReachedFrom(this.run.host, action.closure));
    const limit = this.run.host.memory.bytes.length;
    const shared = action.kind === 'copy' && action.sharesOwnership;
    for (const { address, size, counted = shared } of ranges.flat()) {
      if (address + size <= limit && !this.run.allocations.find(address)) this.watch({ address, size, counted });
    }
  }

  commandCompleted(): void {
    this.mayHaveRunnable = true;
  }

  bufferCreated({ ownedAddress: address, size }: BufferState): void {
    if (address !== undefined) this.hostAccess({ kind: 'read', address, size });
  }

  hostAccess(access: HostAccess): void {
    let checked: Watch | undefined;
    forEachPage(access.address, access.size, (page, start, end) => {
      for (const watch of this.watches.get(page) ?? []) {
        const overlaps = watch.bytes.firstWithin(start, end) >= 0;
        if (overlaps && (!checked || checked.allocation !== watch.allocation || checked.counted))
          this.check(access, (checked = watch));
        if ((overlaps || !watch.allocation) && this.cannotMatter(page, watch)) this.end(page, watch);
      }
    });
  }

  private check(access: HostAccess, { allocation, counted }: Watch): void {
    if (counted && access.kind === 'free') return;
    if (this.scheduler.current) {
      if (this.scheduler.current.action.kind === 'host-task') this.recorder.hostTaskAccess(access);
      return;
    }
    // Only running a kernel shows which bytes it touches. This way the host is still at the guilty line.
    this.runPending();
    this.waits?.check(access, allocation);
  }

  private runPending(): void {
    if (!this.mayHaveRunnable || !this.order.hasIncomplete) return;
    this.scheduler.runPending();
    this.mayHaveRunnable = false;
  }

  private cannotMatter(page: number, { allocation }: Watch): boolean {
    return !this.order.hasIncomplete && this.history.isAllWaitedFor(allocation, page);
  }

  private wake(): void {
    if (this.resting.size === 0) return;
    for (const spans of this.resting.values()) for (const span of spans) this.watch(span);
    this.resting.clear();
  }

  private watch({ address, size, allocation, counted = false }: Span): void {
    forEachPage(address, size, (page, start, end) => {
      const watches = getOrAdd(this.watches, page, () => []);
      let watch = watches.find((other) => other.allocation === allocation && other.counted === counted);
      if (!watch) watches.push((watch = { allocation, counted, bytes: new PageBytes(), releases: [] }));
      const wanted = new PageBytes();
      wanted.add(start, end);
      if (watch.bytes.covers(wanted)) return;
      watch.bytes.add(start, end);
      watch.releases.push(this.run.host.watch(page * Page.Size + start, end - start));
    });
  }

  private end(page: number, watch: Watch): void {
    // Running the pending commands may have run destructors, whose accesses ended it already.
    if (!this.watches.get(page)?.includes(watch)) return;
    const others = this.watches.get(page)!.filter((other) => other !== watch);
    if (others.length > 0) this.watches.set(page, others);
    else this.watches.delete(page);
    const { allocation, bytes, releases } = watch;
    for (const release of releases) release();
    if (!allocation) return;
    const span = { address: page * Page.Size + bytes.start, size: bytes.end - bytes.start, allocation };
    getOrAdd(this.resting, allocation, () => []).push(span);
  }
}
