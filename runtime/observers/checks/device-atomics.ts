import { MEMORY_ORDERS, MEMORY_SCOPES } from '../../compiler/abi/enums';
import { instructionsOf } from '../../compiler/kernel/control-flow';
import { globalIdOf, type Launch } from '../../compiler/kernel/launch';
import type { Allocation } from '../../base/allocation';
import type { Command } from '../../run/command';
import { type DeviceModel, modelOf } from '../../run/device-models';
import { type AccessBatch, Event, type LaunchView } from '../../run/kernel-events';
import type { Observer } from '../../run/observers';
import type { Run } from '../../run/run';
import { allocationNotes, type Explanation, reportAt } from './wording';

const WORK_GROUP = MEMORY_SCOPES.indexOf('work_group');

/** Reports `not-portable` for an atomic that the device's model cannot do. SYCL has no exception for these. */
export class DeviceAtomicChecker implements Observer {
  private model?: DeviceModel;
  private view?: LaunchView;
  private hasAtomics = false;

  constructor(private readonly run: Run) {}

  commandStarted({ venue }: Command): void {
    this.model = venue && modelOf(this.run.settings.like, venue.device);
  }

  launchAssigned({ kernel }: Launch): void {
    this.hasAtomics = instructionsOf(kernel.lower('checked')).some(({ kind }) => kind === 'atomic');
  }

  wantsAccesses(allocation: Allocation): boolean {
    return this.hasAtomics && (this.model?.weakAtomics || this.isOutOfReach(allocation));
  }

  launchStarted(view: LaunchView): void {
    this.view = view;
  }

  kernelAccesses({ group, words, length }: AccessBatch): void {
    const { sites, regions, launch } = this.view!;
    if (!regions.some((allocation) => this.wantsAccesses(allocation))) return;
    for (let at = 0; at < length; at += Event.Words) {
      const { kind, position } = sites[words[at]];
      if (kind !== 'atomic' || !position) continue;
      const [allocation, order, scope] = [
        regions[words[at + 1] >>> Event.ItemBits],
        words[at + 3] & 15,
        (words[at + 3] >>> 4) & 15,
      ];
      const isTooStrong = this.model!.weakAtomics && (order > 0 || (scope > WORK_GROUP && allocation.kind !== 'local'));
      if (!isTooStrong && !this.isOutOfReach(allocation)) continue;
      reportAt(this.run.findings, 'not-portable', position, () => ({
        ...(isTooStrong ? this.tooStrong(order, scope) : this.outOfReach(allocation)),
        workItem: globalIdOf(launch, group, words[at + 1] & Event.ItemMask),
      }));
    }
  }

  private isOutOfReach({ kind }: Allocation): boolean {
    return kind === 'usm-host' && this.model?.lacks.includes('usm_atomic_host_allocations') === true;
  }

  private outOfReach(allocation: Allocation): Explanation {
    return {
      message: `the program assumes that kernels can use atomics on host USM, but ${this.model!.title} does not have \`aspect::usm_atomic_host_allocations\``,
      related: allocationNotes(allocation),
      hint: 'Keep the value in `malloc_device` or `malloc_shared` memory, or ask `device::has` first.',
    };
  }

  private tooStrong(order: number, scope: number): Explanation {
    const [kind, name] = order > 0 ? ['order', MEMORY_ORDERS[order]] : ['scope', MEMORY_SCOPES[scope]];
    return {
      message: `the program assumes that atomics can have \`memory_${kind}::${name}\`, but those of ${this.model!.title} cannot`,
      hint: `Ask for \`info::device::atomic_memory_${kind}_capabilities\` first.`,
    };
  }
}
