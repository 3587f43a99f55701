import { globalIdOf } from '../../../compiler/kernel/launch';
import type { FindingCode } from '../../../findings/finding';
import type { LaunchView } from '../../../run/kernel-events';
import type { KernelFault } from '../../../run/kernel-faults';
import type { Observer } from '../../../run/observers';
import { lineKey } from '../subjects';
import { callNotes, findingAt } from '../wording';
import { type Explainer, EXPLAINERS } from './explainers';
import type { Scene } from './scene';

/** Turns the faults that an engine has seen into findings. */
export class FaultChecker implements Observer {
  constructor(
    private readonly scene: Scene,
    private readonly wants: (code: FindingCode) => boolean,
  ) {}

  launchStarted(view: LaunchView): void {
    this.scene.view = view;
  }

  toleratesFault({ kind }: KernelFault): boolean {
    return !this.wants(EXPLAINERS[kind].check ?? EXPLAINERS[kind].code);
  }

  kernelFault(seen: KernelFault): void {
    const { scene } = this;
    const { code, identify, explain } = EXPLAINERS[seen.kind] as Explainer<KernelFault>;
    const { blamed: fault = seen, key, subjects = [] } = identify?.(seen, scene) ?? {};
    scene.run.findings.reportSymptom(key ?? `${code} ${lineKey(scene.placeOf(fault))}`, subjects, () => {
      const { related = [], ...explanation } = explain(fault, scene);
      return findingAt(code, scene.placeOf(fault), {
        ...explanation,
        related: [...callNotes(fault.position), ...related],
        workItem: scene.inReduction ? undefined : globalIdOf(scene.view.launch, fault.group, fault.item),
      });
    });
  }
}
