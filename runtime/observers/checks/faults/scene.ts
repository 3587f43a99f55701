import type { SourceLocation } from '../../../base/source-location';
import type { LaunchView } from '../../../run/kernel-events';
import type { KernelFault } from '../../../run/kernel-faults';
import type { Run } from '../../../run/run';
import { workItemName } from '../wording';

/** What an explainer knows besides the fault: the run, and the launch that is under way. */
export class Scene {
  private current!: LaunchView;
  /** Where the user's latest kernel is. */
  private kernelAt?: SourceLocation;

  constructor(readonly run: Pick<Run, 'allocations' | 'findings' | 'host' | 'observers' | 'output'>) {}

  get view(): LaunchView {
    return this.current;
  }

  set view(view: LaunchView) {
    this.current = view;
    this.kernelAt = view.launch.kernel.location ?? this.kernelAt;
  }

  /** A kernel of our headers has no line of the user's, so its faults go to the kernel that it follows. */
  placeOf(fault: KernelFault): SourceLocation {
    return fault.position ?? this.kernelAt ?? this.run.host.location();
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
