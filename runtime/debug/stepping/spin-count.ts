import type { SteppedGroup, WorkItem } from '../../engine/cpu/stepping';

/** After this many turns for each work-item in which nothing has changed, only a later group can help. */
const FUTILE_TURNS = 64;

/** Tells a group that waits on an atomic for a later group from one that is only busy with atomics. */
export class SpinCount {
  private readonly spinners = new Set<WorkItem>();
  private turns = 0;
  private progress: number;

  constructor(private readonly group: SteppedGroup) {
    this.progress = group.progress;
  }

  /** Call it after each run of a work-item. One that is paused may only have met a breakpoint inside its loop. */
  note(item: WorkItem): void {
    const { progress } = this.group;
    if (progress !== this.progress || (item.state !== 'spinning' && item.state !== 'paused')) {
      this.progress = progress;
      this.turns = 0;
      if (this.spinners.size > 0) this.spinners.clear();
    } else if (item.state === 'spinning') {
      this.spinners.add(item);
      this.turns++;
    }
  }

  areFutile(): boolean {
    const { spinners, group } = this;
    if (this.turns <= FUTILE_TURNS * spinners.size) return false;
    const waits = (item: WorkItem): boolean =>
      spinners.has(item) || item.state === 'finished' || item.state === 'at-barrier';
    return group.items.every(waits) && group.items.some(({ state }) => state === 'spinning');
  }
}
