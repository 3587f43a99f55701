import type { AccessBatch, LaunchView } from '../../cpu/events';
import type { ListMemory } from './access-lists';
import { ClockDetector } from './clock-detector';
import { EpochDetector, EpochMemory } from './epoch-detector';
import type { Race, RaceDetector } from './race';

/**
 * Many kernels work in local memory between barriers, and use a relaxed atomic only to hand in the group's result.
 * If the first group does so, the local memory of the others goes to the faster detector. A later group that does
 * otherwise ends this, and only that group's earlier accesses to local memory are forgotten.
 */
export class MixedDetector implements RaceDetector {
  private readonly clocks: ClockDetector;
  private epochs?: EpochDetector;
  private firstGroup?: number;

  constructor(
    private readonly view: LaunchView,
    memory: ListMemory,
    private readonly onRace: (race: Race) => void,
  ) {
    this.clocks = new ClockDetector(view, memory, onRace);
  }

  setGroupAside(group: number): void {
    this.clocks.setGroupAside(group);
  }

  observe(batch: AccessBatch): void {
    const { clocks, view } = this;
    this.firstGroup ??= batch.group;
    if (!this.epochs && clocks.barriersSuffice && batch.group !== this.firstGroup && EpochDetector.canNumber(view)) {
      const mayWrite: LaunchView['mayWrite'] = ({ kind }) => kind === 'local';
      if (view.regions.some(mayWrite))
        this.epochs = new EpochDetector({ ...view, mayWrite }, new EpochMemory(), this.onRace);
    }
    clocks.skipsLocal = this.epochs !== undefined && clocks.barriersSuffice;
    clocks.observe(batch);
    if (clocks.barriersSuffice) this.epochs?.observe(batch);
  }
}
