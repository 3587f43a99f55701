import type { Allocation } from '../../../base/allocation';
import { globalIdOf, type Launch } from '../../../compiler/kernel/launch';
import type { Command, Reduction } from '../../../run/command';
import type { AccessBatch, LaunchView } from '../../../run/kernel-events';
import type { Observer } from '../../../run/observers';
import type { Run } from '../../../run/run';
import { overlap } from '../byte-ranges';
import { firstAccess, type KernelAccess } from '../commands/access-search';
import { hostMemoryName, kernelElementName } from '../host/host-variables';
import { lineKey, readsAt, resultsOf } from '../subjects';
import { callNotes, findingAt, noteAt, reportAt, workItemName } from '../wording';

interface Variable {
  readonly reduction: Reduction;
  readonly allocation: Allocation;
}

const NONE: readonly never[] = [];

/** Reports `data-race` where anything but its reducer uses a reduction's variable while the kernel runs. */
export class ReductionVariableChecker implements Observer {
  /** Those of the running command. */
  private reductions: readonly Reduction[] = NONE;
  /** Those that the running launch must leave alone, and has so far. */
  private variables: readonly Variable[] = NONE;
  private view?: LaunchView;

  constructor(private readonly run: Pick<Run, 'allocations' | 'findings' | 'host'>) {}

  commandSubmitted({ action }: Command): void {
    if (action.kind !== 'kernel' || !action.reductions || action.reductions.length < 2) return;
    const { allocations, findings, host } = this.run;
    action.reductions.forEach((second, index, all) => {
      const first = all.slice(0, index).find((other) => overlap(other, second));
      if (!first) return;
      reportAt(findings, 'data-race', second.declaredAt, () => ({
        message: `two reductions of one kernel have the same variable in ${hostMemoryName(host, allocations.find(second.address), second.address)}`,
        related: noteAt(first.declaredAt, 'the other reduction is made here'),
        hint: 'Give each reduction a variable of its own.',
      }));
    });
  }

  commandStarted({ action }: Command): void {
    this.reductions = (action.kind === 'kernel' && action.reductions) || NONE;
  }

  launchAssigned(launch: Launch): void {
    this.variables = this.variablesOf(launch);
  }

  wantsAccesses(allocation: Allocation): boolean {
    return this.reductions.length > 0 && this.variables.some((variable) => variable.allocation === allocation);
  }

  launchStarted(view: LaunchView): void {
    this.view = view;
    this.variables = this.variablesOf(view.launch);
  }

  kernelAccesses(batch: AccessBatch): void {
    for (const variable of this.variables) {
      const access = firstAccess(this.view!, batch, variable.allocation, variable.reduction);
      if (!access) continue;
      this.variables = this.variables.filter((other) => other !== variable);
      this.report(this.view!, variable.reduction, access);
    }
  }

  /** The kernel that finishes a reduction has no location, and is the one that may use its variable. */
  private variablesOf({ kernel }: Launch): readonly Variable[] {
    if (this.reductions.length === 0 || !kernel.location) return NONE;
    return this.reductions.flatMap((reduction) => {
      const allocation = this.run.allocations.find(reduction.address);
      return allocation ? { reduction, allocation } : [];
    });
  }

  private report(view: LaunchView, { declaredAt }: Reduction, access: KernelAccess): void {
    const { findings, host } = this.run;
    const { position, group, item, allocation, address, size, verb } = access;
    findings.explain(readsAt(position), ...resultsOf(view));
    findings.report(`data-race reduction ${lineKey(declaredAt)}`, () =>
      findingAt('data-race', position ?? declaredAt, {
        message: `${workItemName(view.launch, group, item)} ${verb} ${kernelElementName(host, view, allocation, address, size)}, which is the variable of a reduction that this kernel is still making`,
        related: [...callNotes(position), ...noteAt(declaredAt, 'the reduction is made here')],
        hint: 'Only the reducer may touch it, and the result is there once the kernel has finished. Use it in a second kernel.',
        workItem: globalIdOf(view.launch, group, item),
      }),
    );
  }
}
