import type { Allocation } from '../../../base/allocation';
import type { SourceLocation } from '../../../base/source-location';
import { DEVICE_TYPES } from '../../../compiler/abi/enums';
import { globalIdOf } from '../../../compiler/kernel/launch';
import type { Command, Venue } from '../../../run/command';
import type { AccessBatch, LaunchView } from '../../../run/kernel-events';
import type { Observer } from '../../../run/observers';
import type { Run } from '../../../run/run';
import { hostMemoryName, kernelElementName } from '../host/host-variables';
import { lineKey } from '../subjects';
import { allocationNotes, callNotes, commandName, type Explanation, findingAt, noteAt, workItemName } from '../wording';
import { firstAccess } from './access-search';

/** Whether another device can reach shared memory is up to that device, and both of ours can. */
function isForeign({ owner, kind, freed }: Allocation, venue: Venue | undefined): boolean {
  if (!owner || !venue || freed) return false;
  return owner.context !== venue.context || (kind === 'usm-device' && owner.device !== venue.device);
}

function whyForeign(deed: string, { owner }: Allocation, venue: Venue): Explanation {
  if (owner!.context !== venue.context) {
    return {
      message: `${deed}, but that memory belongs to another context than the queue`,
      hint: 'Allocate the memory with the queue that uses it, or make both queues from one context: `queue second{first.get_context(), device}`.',
    };
  }
  const [home, here] = [owner!, venue].map(({ device }) => DEVICE_TYPES[device].toUpperCase());
  return {
    message: `${deed}, but that is device memory of the ${home}, and the queue is for the ${here}`,
    hint: 'Only its own device can reach memory from `malloc_device`. Copy the data through the host, or allocate it with `sycl::malloc_host`.',
  };
}

/** Reports `wrong-context`. A kernel may hold any pointer, so only its accesses count. */
export class ContextChecker implements Observer {
  /** One allocation on the wrong queue is one mistake, however many commands use it. */
  private readonly keys = new WeakMap<Allocation, string>();
  private command?: Command;
  private view?: LaunchView;
  /** The regions of the launch that it must not use, and has not yet. */
  private forbidden: Allocation[] = [];
  private regionsSeen = 0;

  constructor(private readonly run: Pick<Run, 'allocations' | 'findings' | 'host'>) {}

  commandSubmitted(command: Command): void {
    const { action } = command;
    if (action.kind === 'copy') for (const { address } of action.sources) this.check(command, 'reads', address);
    if ('targets' in action) for (const { address } of action.targets) this.check(command, 'writes', address);
    if (action.kind === 'none' && action.hintedAddress) this.check(command, 'is given', action.hintedAddress);
  }

  commandStarted(command: Command): void {
    this.command = command;
  }

  wantsAccesses(allocation: Allocation): boolean {
    return isForeign(allocation, this.command?.venue);
  }

  launchStarted(view: LaunchView): void {
    this.view = view;
    this.forbidden = [];
    this.regionsSeen = 0;
  }

  kernelAccesses(batch: AccessBatch): void {
    const [view, command] = [this.view!, this.command!];
    for (; this.regionsSeen < view.regions.length; this.regionsSeen++) {
      const allocation = view.regions[this.regionsSeen];
      if (isForeign(allocation, command.venue)) this.forbidden.push(allocation);
    }
    for (const allocation of this.forbidden) {
      const access = firstAccess(view, batch, allocation, allocation);
      if (!access) continue;
      this.forbidden = this.forbidden.filter((other) => other !== allocation);
      const { position, group, item, address, size, verb } = access;
      const at = position ?? command.submittedAt;
      this.report(command, allocation, at, () => {
        const who = position ? workItemName(view.launch, group, item) : 'the reduction';
        const element = kernelElementName(this.run.host, view, allocation, address, size);
        const submission = lineKey(at) === lineKey(command.submittedAt) ? undefined : command.submittedAt;
        return {
          ...whyForeign(`${who} ${verb} ${element}`, allocation, command.venue!),
          related: [...callNotes(position), ...noteAt(submission, `${commandName(command)} is submitted here`)],
          workItem: position && globalIdOf(view.launch, group, item),
        };
      });
    }
  }

  private check(command: Command, verb: string, address: number): void {
    const allocation = this.run.allocations.find(address);
    if (!allocation || !isForeign(allocation, command.venue)) return;
    this.report(command, allocation, command.submittedAt, () => {
      const deed = `${commandName(command)} ${verb} ${hostMemoryName(this.run.host, allocation, address)}`;
      return whyForeign(deed, allocation, command.venue!);
    });
  }

  private report(command: Command, allocation: Allocation, at: SourceLocation, explain: () => Explanation): void {
    const key = this.keys.get(allocation) ?? `wrong-context ${lineKey(command.submittedAt)}`;
    this.keys.set(allocation, key);
    this.run.findings.report(key, () => {
      const { related = [], ...explanation } = explain();
      return findingAt('wrong-context', at, { ...explanation, related: [...related, ...allocationNotes(allocation)] });
    });
  }
}
