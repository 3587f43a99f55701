import { sameBytes } from '../../base/bytes';
import { KernelHalt } from './callouts';
import type { LaunchState } from './launch-state';
import type { SavedGroup, Tier } from './tier';

/** A group is set aside after this many rounds in which its atomics changed nothing. */
const IDLE_ROUNDS = 4;
/** Each costs the memory of a group, so beyond this many they are run again before any other starts. */
const MAX_SET_ASIDE = 4096;

interface WaitingGroup {
  readonly group: number;
  readonly tier: Tier;
  saved: SavedGroup;
  /** How often it has been resumed since anything last changed memory. */
  idleTurns: number;
  /** Its state when that count was last a power of two. A group that goes round in a circle comes back to it. */
  landmark?: SavedGroup;
  stuck: boolean;
}

/** Runs groups in order, each to its end, except that one which spins waits while later ones run. */
export class GroupSchedule {
  nextGroup = 0;
  private waiting: WaitingGroup[] = [];

  constructor(private readonly state: LaunchState) {}

  runNext(tier: Tier): void {
    if (this.waiting.length >= MAX_SET_ASIDE) this.finishWaiting(MAX_SET_ASIDE / 2);
    tier.start(this.nextGroup++);
    if (!this.advance(tier)) this.setAside(tier);
  }

  setAside(tier: Tier): void {
    const { group, log, run } = this.state;
    log.flush();
    run.observers.publish('groupSetAside', group);
    this.waiting.push({ group, tier, saved: tier.save(), idleTurns: 0, stuck: false });
  }

  /** Runs the groups that were set aside until only `allowed` of them are left. */
  finishWaiting(allowed = 0): void {
    while (this.waiting.length > allowed) {
      const before = this.progress;
      const count = this.waiting.length;
      this.waiting = this.waiting.filter((group) => !this.resume(group));
      if (this.progress !== before || this.waiting.length < count) {
        for (const group of this.waiting) Object.assign(group, { idleTurns: 0, landmark: undefined, stuck: false });
      } else if (this.waiting.every(({ stuck }) => stuck)) {
        const { tier, group } = this.waiting[this.waiting.length - 1];
        this.state.publishFault({ kind: 'livelock', group, ...tier.spinner() });
        throw new KernelHalt();
      }
    }
  }

  reset(): void {
    this.nextGroup = 0;
    this.waiting = [];
  }

  private get progress(): number {
    return this.state.control.read(this.state.control.progress);
  }

  /** Returns whether the group finished. */
  private advance(tier: Tier): boolean {
    for (let idle = 0; idle < IDLE_ROUNDS;) {
      const before = this.progress;
      if (tier.advance() === 'finished') return true;
      idle = this.progress === before ? idle + 1 : 0;
      this.state.tick();
    }
    return false;
  }

  private resume(waiting: WaitingGroup): boolean {
    this.state.selectGroup(waiting.group);
    waiting.saved.restore();
    if (this.advance(waiting.tier)) return true;
    waiting.saved = waiting.tier.save();
    const { saved, landmark } = waiting;
    waiting.stuck ||= landmark?.parts.every((part, index) => sameBytes(part, saved.parts[index])) ?? false;
    if (Number.isInteger(Math.log2(++waiting.idleTurns))) waiting.landmark = saved;
    return false;
  }
}
