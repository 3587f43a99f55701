import { getOrAdd } from '../../base/maps';
import type { Span } from '../../engine/scheduler/span-set';
import { type AccessBatch, Event, type LaunchView } from '../../run/kernel-events';
import type { Position } from '../../compiler/kernel/ir';
import type { AllocationKind } from '../../base/allocation';
import { globalCost, localCost } from './memory-cost';
import { emptyLine, type LineProfile, type Traffic } from './profile';

/** A work-item's later visits to a site are counted but not compared, so that a long loop cannot fill memory. */
const MOST_VISITS = 16384;

/** The most bytes that a GPU moves for a work-item in one instruction. */
const WIDEST_ACCESS = 16;
const MOST_OPEN_ACCESSES = 4;

const SPACES: Partial<Record<AllocationKind, 'global' | 'local'>> = {
  'usm-device': 'global',
  'usm-host': 'global',
  'usm-shared': 'global',
  buffer: 'global',
  local: 'local',
};

/** An access that may yet grow. */
interface OpenAccess {
  readonly kind: 'read' | 'write';
  readonly position: Position;
  readonly span: { start: number; end: number };
}

/** What one sub-group did at one site: `rounds[n]` holds the n-th visit of each work-item that made so many. */
class Visits<Visit> {
  readonly rounds: Visit[][] = [];
  private readonly made: number[] = [];

  add(lane: number, visit: Visit): void {
    const round = this.made[lane] ?? 0;
    if (round === MOST_VISITS) return;
    this.made[lane] = round + 1;
    (this.rounds[round] ??= []).push(visit);
  }
}

/**
 * Counts the events of one launch. A GPU runs a sub-group in lockstep, whereas the CPU device runs its work-items
 * one after another between barriers. So the n-th visits of its work-items to a site are taken to happen together.
 */
export class LaunchCounter {
  private readonly counts = new Map<number, LineProfile>();
  private readonly accesses = { global: new Map<Traffic, Visits<Span>>(), local: new Map<Traffic, Visits<Span>>() };
  private readonly branches = new Map<LineProfile, Visits<boolean>>();
  /** The running work-item's latest accesses since its last branch. */
  private open: OpenAccess[] = [];
  private item = -1;
  private group = -1;
  private subGroup = -1;

  constructor(private readonly view: LaunchView) {}

  count({ group, words, length }: AccessBatch): void {
    const { sites, regions, launch } = this.view;
    for (let at = 0; at < length; at += Event.Words) {
      const { kind, position } = sites[words[at]];
      if (kind === 'barrier') this.closeSubGroup();
      if (kind === 'barrier' || kind === 'fence' || !position) continue;

      const item = words[at + 1] & Event.ItemMask;
      const lane = item % launch.subGroupSize;
      if (group !== this.group || item - lane !== this.subGroup) {
        this.closeSubGroup();
        [this.group, this.subGroup] = [group, item - lane];
      }

      if (item !== this.item || kind === 'branch') [this.item, this.open] = [item, []];

      const space = kind === 'branch' ? undefined : SPACES[regions[words[at + 1] >>> Event.ItemBits].kind];
      if (kind !== 'branch' && !space) continue;
      const site = getOrAdd(this.counts, words[at], () => emptyLine(position.file, position.line));
      if (!space) {
        getOrAdd(this.branches, site, () => new Visits<boolean>()).add(lane, words[at + 3] !== 0);
      } else if (kind === 'atomic') {
        site.atomics++;
      } else if (kind !== 'branch') {
        const span = { start: words[at + 2], end: words[at + 2] + words[at + 3] };
        if (this.widens({ kind, position, span })) continue;
        const traffic = site[`${space}${kind === 'read' ? 'Loads' : 'Stores'}`];
        traffic.count++;
        getOrAdd(this.accesses[space], traffic, () => new Visits<Span>()).add(lane, span);
      }
    }
  }

  /** The counts of each site that did anything. A line may have several sites. */
  finish(): LineProfile[] {
    this.closeSubGroup();
    return [...this.counts.values()];
  }

  /** Our headers go through a `vec` element by element, where a GPU makes one wide access. This joins them again. */
  private widens(next: OpenAccess): boolean {
    const begun = this.open.find(
      ({ kind, position, span }) =>
        span.end === next.span.start &&
        next.span.end - span.start <= WIDEST_ACCESS &&
        kind === next.kind &&
        position.line === next.position.line &&
        position.column === next.position.column,
    );
    if (begun) begun.span.end = next.span.end;
    else if (this.open.push(next) > MOST_OPEN_ACCESSES) this.open.shift();
    return begun !== undefined;
  }

  private closeSubGroup(): void {
    this.open = [];
    charge(this.accesses.global, globalCost);
    charge(this.accesses.local, localCost);
    for (const [{ branches }, { rounds }] of this.branches) {
      branches.count += rounds.length;
      branches.divergent += rounds.filter((taken) => taken.includes(true) && taken.includes(false)).length;
    }
    this.branches.clear();
  }
}

function charge(pending: Map<Traffic, Visits<Span>>, costOf: typeof globalCost): void {
  for (const [traffic, { rounds }] of pending) {
    for (const round of rounds) {
      const { transfers, fewestTransfers } = costOf(round);
      traffic.transfers += transfers;
      traffic.fewestTransfers += fewestTransfers;
    }
  }
  pending.clear();
}
