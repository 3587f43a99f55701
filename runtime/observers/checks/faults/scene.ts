import type { SourceLocation } from '../../../base/source-location';
import type { LaunchView } from '../../../run/kernel-events';
import type { KernelFault } from '../../../run/kernel-faults';
import type { Run } from '../../../run/run';
import { workItemName } from '../wording';

/** What an explainer knows besides the fault: the run, and the launch that is under way. */
export class Scene {
  view!: LaunchView;

  constructor(readonly run: Pick<Run, 'allocations' | 'findings' | 'host' | 'observers' | 'output'>) {}

  /** A kernel of our headers has no line of the user's, so its faults go to the line that the host is at. */
  placeOf(fault: KernelFault): SourceLocation {
    return fault.position ?? this.view.launch.kernel.location ?? this.run.host.location();
  }

  /** The only kernel of our headers is the one that finishes a reduction. */
  get inReduction(): boolean {
    return this.view.launch.kernel.location === undefined;
  }

  culprit({ group, item }: KernelFault): string {
    return this.inReduction ? 'the reduction' : workItemName(this.view.launch, group, item);
  }
}

/** Which mistake a fault shows, where that is not simply one for each line. */
export interface Identity<Fault extends KernelFault> {
  /** Repeats fold by it. */
  readonly key?: string;
  /** Those of `reportSymptom`. */
  readonly subjects?: readonly string[];
  /** The same fault, with a work-item or a position that is more to blame. */
  readonly blamed?: Fault;
}
