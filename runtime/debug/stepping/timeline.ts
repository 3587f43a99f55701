import type { SteppedGroup, SteppedLaunch, SteppingHooks, WorkItem } from '../../engine/cpu/stepping';
import type { Position } from '../../compiler/kernel/ir';
import type { Statement } from '../../compiler/llvm/stack-frame';

/** One uninterrupted run of a work-item. It ended at a statement, after its last access, or where it could not go on. */
export interface Slice {
  readonly kind: 'slice';
  readonly item: number;
  readonly startsRound: boolean;
  readonly end: 'statement' | 'access' | 'blocked';
  readonly reached: number;
  readonly accesses: number;
}

/** Something that was done to a work-group. The same entries from the same start give the same state. */
export type Entry =
  | Slice
  | { readonly kind: 'settle'; readonly diverged: boolean }
  | { readonly kind: 'write'; readonly address: number; readonly bytes: Uint8Array };

/** A point inside the slice at index `entry`: a work-item's arrival at a statement, or the end of one of its accesses. */
export type Moment = { readonly entry: number; readonly item: number } & (
  { readonly reached: number; readonly accesses?: undefined } | { readonly accesses: number }
);

export interface Search {
  atStatement?(item: WorkItem, statement: Statement, position: Position): boolean;
  afterAccess?(item: WorkItem, address: number, size: number, write: boolean): boolean;
}

/** A replay starts at a checkpoint, so this bounds the time of a step back. */
const CHECKPOINT_INTERVAL_MS = 8;
const MAX_CHECKPOINTS = 48;

/** Runs a work-group and records its schedule, so that any earlier state can be had again. */
export class Timeline {
  readonly entries: Entry[] = [];
  private checkpoints: { readonly length: number; readonly restore: () => void }[] = [];
  private busySinceCheckpoint = 0;
  private interval = CHECKPOINT_INTERVAL_MS;
  /** One slow checkpoint may be chance. */
  private lastCost = 0;
  private roundIsNew = true;
  /** A search has left the group at an earlier entry than the last. */
  private searched = false;

  constructor(
    private readonly launch: SteppedLaunch,
    readonly group: SteppedGroup,
    private readonly now: () => number,
  ) {
    this.checkpoint();
  }

  get diverged(): boolean {
    const last = this.entries.findLast(({ kind }) => kind !== 'write');
    return last?.kind === 'settle' && last.diverged;
  }

  lastSliceOf({ index }: WorkItem): Slice | undefined {
    return this.entries.findLast((entry): entry is Slice => entry.kind === 'slice' && entry.item === index);
  }

  /** In a round, each work-item runs at most once. */
  beginRound(): void {
    this.roundIsNew = true;
  }

  run(item: WorkItem, hooks: SteppingHooks): void {
    let accesses = 0;
    let afterAccess = false;
    this.timed(item, {
      atStatement: hooks.atStatement,
      afterAccess: (_, address, size, write) => {
        accesses++;
        return (afterAccess = hooks.afterAccess?.(item, address, size, write) ?? false);
      },
    });
    const end = afterAccess ? 'access' : item.state === 'paused' ? 'statement' : 'blocked';
    const reached = item.statementsReached;
    this.entries.push({ kind: 'slice', item: item.index, startsRound: this.roundIsNew, end, reached, accesses });
    this.roundIsNew = false;
  }

  settle(): ReturnType<SteppedGroup['settle']> {
    const result = this.group.settle();
    if (result === 'released' || result === 'diverged')
      this.entries.push({ kind: 'settle', diverged: result === 'diverged' });
    return result;
  }

  write(address: number, bytes: Uint8Array): void {
    this.launch.write(address, bytes);
    this.entries.push({ kind: 'write', address, bytes });
  }

  /** Does again what another timeline of the same group recorded. */
  replay(entries: readonly Entry[]): void {
    for (const entry of entries) {
      this.apply(entry);
      this.entries.push(entry);
    }
  }

  /** Goes back to when there were `length` entries, and forgets the rest. */
  rewind(length: number): void {
    if (length === this.entries.length && !this.searched) return;
    this.checkpoints = this.checkpoints.filter((checkpoint) => checkpoint.length <= length);
    const start = this.checkpoints.at(-1)!;
    const again = this.entries.splice(start.length).slice(0, length - start.length);
    start.restore();
    this.searched = false;
    this.busySinceCheckpoint = 0;
    this.replay(again);
  }

  goTo(moment: Moment): void {
    const slice = this.entries[moment.entry] as Slice;
    this.rewind(moment.entry);
    const { accesses } = moment;
    this.replay([
      accesses === undefined
        ? { ...slice, end: 'statement', reached: moment.reached }
        : { ...slice, end: 'access', accesses },
    ]);
  }

  /** Where the round that holds this entry starts. */
  roundStart(entry: number): number {
    let start = entry;
    for (let slice = this.entries[start]; slice.kind === 'slice' && !slice.startsRound && start > 0;) {
      if (this.entries[start - 1].kind !== 'slice') break;
      slice = this.entries[--start];
    }
    return start;
  }

  /**
   * The latest moment that a search accepts. It replays ever earlier stretches, each with a new search. With `only`,
   * it skips what follows that work-item's last slice in each. If it finds a moment, go to that or rewind next;
   * otherwise the group is as it was.
   */
  findLast(newSearch: () => Search, only?: number): Moment | undefined {
    let found: Moment | undefined;
    let next = this.entries.length;
    for (const start of this.checkpoints.toReversed()) {
      let end = next;
      next = start.length;
      while (only !== undefined && end > start.length && (this.entries[end - 1] as Slice).item !== only) end--;
      if (end === start.length) continue;
      // Going back to a checkpoint spoils those after it.
      this.checkpoints.length = this.checkpoints.indexOf(start) + 1;
      this.searched = true;
      start.restore();
      const search = newSearch();
      for (let entry = start.length; entry < end; entry++) found = this.search(entry, search) ?? found;
      if (found) return found;
    }
    this.rewind(this.entries.length);
    return undefined;
  }

  private apply(entry: Entry): void {
    if (entry.kind === 'slice') {
      const item = this.group.items[entry.item];
      if (!this.isAlreadyThere(entry)) this.timed(item, this.hooksOf(entry));
    } else if (entry.kind === 'settle') this.group.settle();
    else this.launch.write(entry.address, entry.bytes);
  }

  private search(index: number, search: Search): Moment | undefined {
    const entry = this.entries[index];
    if (entry.kind !== 'slice') return void this.apply(entry);
    if (this.isAlreadyThere(entry)) return undefined;
    const hooks = this.hooksOf(entry);
    let found: Moment | undefined;
    let accesses = 0;
    this.group.run(this.group.items[entry.item], {
      atStatement: (item, statement, position) => {
        if (search.atStatement?.(item, statement, position)) {
          found = { entry: index, item: item.index, reached: item.statementsReached };
        }
        return hooks.atStatement(item, statement, position);
      },
      afterAccess: (item, address, size, write) => {
        accesses++;
        if (search.afterAccess?.(item, address, size, write)) found = { entry: index, item: item.index, accesses };
        return hooks.afterAccess?.(item, address, size, write) ?? false;
      },
    });
    return found;
  }

  /** True of a slice that was interrupted in a loop with no statement. */
  private isAlreadyThere({ item, end, reached }: Slice): boolean {
    return end === 'statement' && this.group.items[item].statementsReached >= reached;
  }

  private hooksOf({ end, reached, accesses }: Slice): SteppingHooks {
    let left = accesses;
    return {
      atStatement: (item) => end === 'statement' && item.statementsReached >= reached,
      afterAccess: end === 'access' ? () => --left === 0 : undefined,
    };
  }

  private timed(item: WorkItem, hooks: SteppingHooks): void {
    if (this.busySinceCheckpoint > this.interval) this.checkpoint();
    const started = this.now();
    this.group.run(item, hooks);
    this.busySinceCheckpoint += this.now() - started;
  }

  private checkpoint(): void {
    if (this.checkpoints.at(-1)?.length === this.entries.length) return;
    const started = this.now();
    this.checkpoints.push({ length: this.entries.length, restore: this.group.checkpoint() });
    // A checkpoint copies all that the group has written, and must not take longer than the running does.
    const cost = this.now() - started;
    this.interval = Math.max(CHECKPOINT_INTERVAL_MS, 2 * Math.min(cost, this.lastCost));
    this.lastCost = cost;
    this.busySinceCheckpoint = 0;
    // The older half is thinned out, so that the recent past stays quick to reach.
    if (this.checkpoints.length > MAX_CHECKPOINTS) {
      this.checkpoints = this.checkpoints.filter((_, index) => index % 2 === 0 || index > MAX_CHECKPOINTS / 2);
    }
  }
}
