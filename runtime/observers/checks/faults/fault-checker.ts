import type { Allocation } from '../../../base/allocation';
import { globalIdOf } from '../../../compiler/kernel/launch';
import type { FindingCode } from '../../../findings/finding';
import type { LaunchView } from '../../../run/kernel-events';
import type { KernelFault } from '../../../run/kernel-faults';
import type { Observer } from '../../../run/observers';
import { lineKey } from '../subjects';
import { callNotes, findingAt } from '../wording';
import { type Explainer, EXPLAINERS } from './explainers';
import type { Scene } from './scene';

function codeOf(fault: KernelFault): FindingCode {
  const { code } = EXPLAINERS[fault.kind] as Explainer<KernelFault>;
  return typeof code === 'string' ? code : code(fault);
}

/** Turns the faults that an engine has seen into findings. */
export class FaultChecker implements Observer {
  /** What was computed from an uninitialised value is arbitrary, and so are the faults of arithmetic on it. */
  private readonly spoiled = new WeakSet<Allocation | LaunchView>();

  constructor(
    private readonly scene: Scene,
    private readonly wants: (code: FindingCode) => boolean,
  ) {}

  launchStarted(view: LaunchView): void {
    this.scene.view = view;
    this.spoiled.delete(view);
    if (view.regions.some((allocation) => this.spoiled.has(allocation))) this.spoiled.add(view);
  }

  launchFinished(view: LaunchView): void {
    if (!this.spoiled.has(view)) return;
    for (const allocation of view.regions) if (view.mayWrite(allocation)) this.spoiled.add(allocation);
  }

  toleratesFault(fault: KernelFault): boolean {
    if (fault.kind === 'value' && this.spoiled.has(this.scene.view)) return true;
    return !this.wants(EXPLAINERS[fault.kind].check ?? codeOf(fault));
  }

  kernelFault(seen: KernelFault): void {
    const { scene } = this;
    if (seen.kind === 'uninitialized') this.spoiled.add(scene.view);
    const code = codeOf(seen);
    const { identify, explain } = EXPLAINERS[seen.kind] as Explainer<KernelFault>;
    const { blamed: fault = seen, key, subjects = [] } = identify?.(seen, scene) ?? {};
    const mistake = key ?? `${code} ${lineKey(scene.placeOf(fault))}`;
    if (seen.times) return scene.run.findings.repeat(mistake, seen.times);
    scene.run.findings.reportSymptom(mistake, subjects, () => {
      const { related = [], ...explanation } = explain(fault, scene);
      const cause = scene.run.observers.causeOfFault(fault);
      return findingAt(code, scene.placeOf(fault), {
        ...explanation,
        ...cause,
        related: [...callNotes(fault.position), ...related, ...(cause?.related ?? [])],
        workItem: scene.inReduction ? undefined : globalIdOf(scene.view.launch, fault.group, fault.item),
      });
    });
  }
}
