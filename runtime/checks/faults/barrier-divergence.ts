import type { KernelFault, WaitingItems } from '../../cpu/events';
import type { SourceLocation } from '../../source-location';
import { barriersOf, lineKey } from '../subjects';
import { callNotes, type Explanation, groupName, lineName, noteAt, workItemName } from '../wording';
import { FaultChecker } from './fault-checker';

type Divergence = Extract<KernelFault, { kind: 'barrier-divergence' }>;

/** Reports `barrier-divergence`. */
export class BarrierChecker extends FaultChecker {
  kernelFault(fault: KernelFault): void {
    if (fault.kind !== 'barrier-divergence') return;
    // Work-items that skipped the barrier have already raced with those that wait at it.
    this.run.findings.explain(barriersOf(this.view.launch, fault.group));
    const main = fault.parties.find(({ position }) => position) ?? fault.parties[0];
    const located = { ...fault, position: main.position ?? fault.position, item: main.items[0] };
    this.report('barrier-divergence', located, () => this.explain(located, main));
  }

  private explain(fault: Divergence, main: WaitingItems): Explanation {
    const here = this.placeOf(fault);
    const others = fault.parties.filter((party) => party !== main);
    const fates = others.map((party) => `${this.nameOf(fault, party)} ${fateOf(party, here)}`);
    const finished = others.some(({ position }) => !position);
    const scope = main.scope ?? 'work-group';
    return {
      message:
        `in ${groupName(this.view.launch, fault.group)}, ${this.nameOf(fault, main)} ` +
        `${main.items.length === 1 ? 'waits' : 'wait'} here for the whole ${scope}, but ${fates.join(', and ')}`,
      related: others.flatMap((party) => [
        ...noteAt(party.position, `where ${this.nameOf(fault, party)} stopped`),
        ...callNotes(party.position),
      ]),
      hint:
        `Every work-item of a ${scope} must reach the same barriers and group functions, equally often. ` +
        (finished
          ? 'Do not return early, skip the call or loop fewer times: put the condition around the work instead.'
          : 'Move the call out of the branches, so that all reach the same one.'),
    };
  }

  private nameOf({ group }: Divergence, { items }: WaitingItems): string {
    const first = workItemName(this.view.launch, group, items[0]);
    return items.length === 1 ? first : `${items.length} work-items (the first is ${first.replace('work-item ', '')})`;
  }
}

function fateOf({ items, position }: WaitingItems, here: SourceLocation): string {
  const one = items.length === 1;
  if (!position) return `${one ? 'has' : 'have'} finished the kernel`;
  if (lineKey(position) === lineKey(here) && position.column === here.column)
    return 'came to this line by another call or round';
  return `${one ? 'waits' : 'wait'} at ${lineName(position, here)}`;
}
