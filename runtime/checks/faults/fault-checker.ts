import type { KernelFault, LaunchView } from '../../cpu/events';
import type { FindingCode } from '../../findings/finding';
import { globalIdOf } from '../../kernel/launch';
import type { Observer } from '../../observers';
import type { Run } from '../../run';
import type { SourceLocation } from '../../source-location';
import { lineKey } from '../subjects';
import { callNotes, type Explanation, findingAt, workItemName } from '../wording';

/** A checker that explains faults which an engine has seen. */
export abstract class FaultChecker implements Observer {
  private current?: LaunchView;

  constructor(protected readonly run: Pick<Run, 'allocations' | 'findings' | 'host' | 'output'>) {}

  abstract kernelFault(fault: KernelFault): void;

  launchStarted(view: LaunchView): void {
    this.current = view;
  }

  protected get view(): LaunchView {
    return this.current!;
  }

  /** A kernel of our headers has no line of the user's, so its faults go to the line that the host is at. */
  protected placeOf(fault: KernelFault): SourceLocation {
    return fault.position ?? this.view.launch.kernel.location ?? this.run.host.location();
  }

  /** The only kernel of our headers is the one that finishes a reduction. */
  protected get inReduction(): boolean {
    return this.view.launch.kernel.location === undefined;
  }

  protected culprit({ group, item }: KernelFault): string {
    return this.inReduction ? 'the reduction' : workItemName(this.view.launch, group, item);
  }

  /** Repeats fold by `key`, which is the fault's line unless it is given. `subjects` are those of `reportSymptom`. */
  protected report(
    code: FindingCode,
    fault: KernelFault,
    explain: () => Explanation,
    { key = `${code} ${lineKey(this.placeOf(fault))}`, subjects = [] as string[] } = {},
  ): void {
    this.run.findings.reportSymptom(key, subjects, () => {
      const { related = [], ...explanation } = explain();
      return findingAt(code, this.placeOf(fault), {
        ...explanation,
        related: [...callNotes(fault.position), ...related],
        workItem: this.inReduction ? undefined : globalIdOf(this.view.launch, fault.group, fault.item),
      });
    });
  }
}
