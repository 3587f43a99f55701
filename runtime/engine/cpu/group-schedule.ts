import { sameBytes } from '../../base/bytes';
import { KernelHalt } from './callouts';
import type { LaunchState } from './launch-state';
import type { GivingWay, SavedGroup, Tier } from './tier';

/** A group is set aside after this many rounds in which its atomics changed nothing. */
const IDLE_ROUNDS = 4;
/** Each costs the memory of a group, so beyond this many they are run again before any other starts. */
const MAX_SET_ASIDE = 4096;
/** How many groups run at once under a schedule in which they overlap. */
const OVERLAPPING = 4;

interface WaitingGroup {
  readonly group: number;
  readonly tier: Tier;
  saved: SavedGroup;
  why: GivingWay;
  /** How often it has been resumed since anything last changed memory. */
  idleTurns: number;
  /** Its state when that count was last a power of two. A group that goes round in a circle comes back to it. */
  landmark?: SavedGroup;
  stuck: boolean;
}

/** Runs groups in order, each to its end, except that one which gives way waits while later ones run. */
export class GroupSchedule {
  nextGroup = 0;
  /** A group that was set aside is running, or was when the launch halted. */
  resuming = false;
  private waiting: WaitingGroup[] = [];

  constructor(private readonly state: LaunchState) {}

  runNext(tier: Tier): void {
    this.makeRoom();
    tier.start(this.nextGroup++);
    const why = this.advance(tier);
    if (why) this.setAside(tier, why);
  }

  setAside(tier: Tier, why: GivingWay): void {
    this.waiting.push({ group: this.state.group, tier, saved: this.save(tier), why, idleTurns: 0, stuck: false });
  }

  /** Runs the groups that were set aside until the device can start another. */
  makeRoom(): void {
    if (this.waiting.length === 0) return;
    const { order, residentGroups = Infinity } = this.state.launch;
    const isBusy = ({ why }: WaitingGroup): boolean => why === 'busy';
    while (order?.overlaps && this.waiting.filter(isBusy).length >= OVERLAPPING)
      this.waiting = this.waiting.filter((group) => !isBusy(group) || !this.resume(group));
    if (this.waiting.length >= residentGroups) this.finishWaiting(residentGroups - 1);
    else if (this.waiting.length >= MAX_SET_ASIDE) this.finishWaiting(MAX_SET_ASIDE / 2);
  }

  /** Runs the groups that were set aside until only `allowed` of them are left. */
  finishWaiting(allowed = 0): void {
    this.forgetIdleness();
    while (this.waiting.length > allowed) {
      const before = this.progress;
      const count = this.waiting.length;
      this.waiting = this.waiting.filter((group) => !this.resume(group));
      if (this.progress !== before || this.waiting.length < count) {
        this.forgetIdleness();
      } else if (this.waiting.every(({ stuck }) => stuck)) this.halt();
      // Out of order, each group may be waiting for the one that started after it.
      if (this.state.launch.order) this.waiting.reverse();
    }
  }

  reset(): void {
    this.nextGroup = 0;
    this.resuming = false;
    this.waiting = [];
  }

  private get progress(): number {
    return this.state.control.read(this.state.control.progress);
  }

  private forgetIdleness(): void {
    for (const group of this.waiting) Object.assign(group, { idleTurns: 0, landmark: undefined, stuck: false });
  }

  /** The group that ran last is still on its tier. */
  private halt(): never {
    const { state } = this;
    const { tier, group } = this.waiting[this.waiting.length - 1];
    const { residentGroups: resident } = state.launch;
    const unstarted = state.groupCount - this.nextGroup;
    const crowded = this.waiting.length === resident && unstarted > 0;
    const { by = crowded ? ({ kind: 'residency', resident, unstarted } as const) : undefined, ...place } =
      tier.spinner();
    this.resuming = true;
    state.publishFault(by ? { kind: 'starved', by, group, ...place } : { kind: 'livelock', group, ...place });
    throw new KernelHalt();
  }

  private save(tier: Tier): SavedGroup {
    const { group, log, run } = this.state;
    log.flush();
    run.observers.publish('groupSetAside', group);
    return tier.save();
  }

  /** Returns nothing once the group has finished. */
  private advance(tier: Tier): GivingWay | undefined {
    for (let idle = 0; idle < IDLE_ROUNDS;) {
      const before = this.progress;
      const outcome = tier.advance();
      if (outcome !== 'spinning') return outcome === 'finished' ? undefined : outcome;
      idle = this.progress === before ? idle + 1 : 0;
      const { item, position } = tier.spinner();
      this.state.tick(item, position);
    }
    return 'idle';
  }

  /** Returns whether the group finished. */
  private resume(waiting: WaitingGroup): boolean {
    this.state.selectGroup(waiting.group);
    waiting.saved.restore();
    this.resuming = true;
    const why = this.advance(waiting.tier);
    this.resuming = false;
    if (!why) return true;
    waiting.why = why;
    waiting.saved = this.save(waiting.tier);
    const { saved, landmark } = waiting;
    waiting.stuck ||= landmark?.parts.every((part, index) => sameBytes(part, saved.parts[index])) ?? false;
    if (Number.isInteger(Math.log2(++waiting.idleTurns))) waiting.landmark = saved;
    return false;
  }
}
