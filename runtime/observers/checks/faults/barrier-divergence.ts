import type { FaultOf, WaitingItems } from '../../../run/kernel-faults';
import type { SourceLocation } from '../../../base/source-location';
import { barriersOf, lineKey } from '../subjects';
import { callNotes, type Explanation, groupName, lineName, noteAt, workItemName } from '../wording';
import type { Identity, Scene } from './scene';

type Divergence = FaultOf<'barrier-divergence'>;

function mainParty({ parties }: Divergence): WaitingItems {
  return parties.find(({ position }) => position) ?? parties[0];
}

export function identifyDivergence(fault: Divergence, { run, view }: Scene): Identity<Divergence> {
  // Work-items that skipped the barrier have already raced with those that wait at it.
  run.findings.explain(barriersOf(view.launch, fault.group));
  const { position = fault.position, items } = mainParty(fault);
  return { blamed: { ...fault, position, item: items[0] } };
}

export function explainDivergence(fault: Divergence, scene: Scene): Explanation {
  const main = mainParty(fault);
  const here = scene.placeOf(fault);
  const others = fault.parties.filter((party) => party !== main);
  const fates = others.map((party) => `${nameOf(scene, fault, party)} ${fateOf(party, here)}`);
  const finished = others.some(({ position, returnedAt }) => !position || returnedAt);
  const scope = main.scope ?? 'work-group';
  return {
    message:
      `in ${groupName(scene.view.launch, fault.group)}, ${nameOf(scene, fault, main)} ` +
      `${main.items.length === 1 ? 'waits' : 'wait'} here for the whole ${scope}, but ${fates.join(', and ')}`,
    related: others.flatMap((party) => [
      ...noteAt(party.returnedAt, `${nameOf(scene, fault, party)} returned here, and so missed it`),
      ...noteAt(party.position, `where ${nameOf(scene, fault, party)} stopped`),
      ...callNotes(party.position),
    ]),
    hint:
      `Every work-item of a ${scope} must reach the same barriers and group functions, equally often. ` +
      (finished
        ? 'Do not return early, skip the call or loop fewer times: put the condition around the work instead.'
        : 'Move the call out of the branches, so that all reach the same one.'),
  };
}

export function identifyOtherRound(fault: FaultOf<'other-round'>, { run, view }: Scene): Identity<typeof fault> {
  run.findings.explain(barriersOf(view.launch, fault.group));
  return {};
}

export function explainOtherRound(fault: FaultOf<'other-round'>, scene: Scene): Explanation {
  const { launch } = scene.view;
  return {
    message:
      `in ${groupName(launch, fault.group)}, ${workItemName(launch, fault.group, fault.first)} waits here for the whole ` +
      `${fault.scope}, but ${scene.culprit(fault)} comes here in another round of a loop`,
    hint:
      `Every work-item of a ${fault.scope} must reach a barrier or a group function in the same round of each loop ` +
      'around it. Put the condition around the work, and not around the call.',
  };
}

function nameOf(scene: Scene, { group }: Divergence, { items }: WaitingItems): string {
  const first = workItemName(scene.view.launch, group, items[0]);
  return items.length === 1 ? first : `${items.length} work-items (the first is ${first.replace('work-item ', '')})`;
}

function fateOf({ items, position }: WaitingItems, here: SourceLocation): string {
  const one = items.length === 1;
  if (!position) return `${one ? 'has' : 'have'} finished the kernel`;
  if (lineKey(position) === lineKey(here) && position.column === here.column)
    return 'came to this line by another call or round';
  return `${one ? 'waits' : 'wait'} at ${lineName(position, here)}`;
}
