// Where the work-items of the focused group stand.
import { getOrAdd } from '../../base/maps';
import type { WorkItem } from '../../engine/cpu/stepping';
import { groupRange } from '../../compiler/kernel/launch';
import type { GroupRunner } from '../stepping/group-runner';
import type { LaunchControl } from '../control/launch-control';
import { callChain } from '../places/positions';
import type { BarrierStatus, LaunchStatus, Party, WorkItemState, WorkItemStatus } from '../protocol';

const STATE_ORDER: readonly WorkItemState[] = ['at-barrier', 'paused', 'not-started', 'finished'];

export interface ItemParty extends Omit<Party, 'globalIds'> {
  readonly items: WorkItem[];
}

export function stateOf({ state }: WorkItem): WorkItemState {
  return state === 'spinning' || state === 'awaiting-turn' || state === 'faulted' ? 'paused' : state;
}

/** Leaves out the padding of a plain range. */
export function existingItems(runner: GroupRunner): WorkItem[] {
  return runner.items.filter((item) => runner.idsOf(item).exists);
}

function standing(item: WorkItem): WorkItem['position'] {
  return item.state === 'finished' || item.state === 'not-started' ? undefined : item.position;
}

export function launchStatus({ scope, runner, focus, number }: LaunchControl): LaunchStatus {
  const { kernel, kind, globalRange, localRange, globalOffset, subGroupSize } = scope.launch;
  const { globalId, groupId, localId } = runner.idsOf(focus);
  const shape = { globalRange, localRange, groupRange: groupRange(scope.launch), globalOffset, subGroupSize };
  return { name: kernel.name, number, kind, ...shape, focus: { globalId, groupId, localId } };
}

export function workItemStatuses({ runner, guilty }: LaunchControl): WorkItemStatus[] {
  return existingItems(runner).map((item) => {
    const { globalId, localId } = runner.idsOf(item);
    const { file, line } = standing(item) ?? {};
    const faulted = item.state === 'faulted' || undefined;
    const finding = item === guilty?.item ? guilty.code : undefined;
    return {
      globalId,
      localId,
      state: stateOf(item),
      file,
      line,
      barriersPassed: item.barriersPassed,
      faulted,
      finding,
    };
  });
}

export function partiesOf(runner: GroupRunner): ItemParty[] {
  const parties = new Map<string, ItemParty>();
  for (const item of existingItems(runner)) {
    const { file, line } = standing(item) ?? {};
    const calledFrom = callChain(standing(item)?.call.caller).map((call) => call.line);
    const party = { state: stateOf(item), file, line, calledFrom };
    getOrAdd(parties, JSON.stringify(party), () => ({ ...party, items: [] })).items.push(item);
  }
  const rank = ({ state }: ItemParty): number => STATE_ORDER.indexOf(state);
  return [...parties.values()].sort((one, other) => rank(one) - rank(other) || (one.line ?? 0) - (other.line ?? 0));
}

export function barrierStatus({ runner, focus }: LaunchControl): BarrierStatus {
  const parties = partiesOf(runner).map(({ items, ...party }) => {
    return { ...party, globalIds: items.map((item) => runner.idsOf(item).globalId) };
  });
  return { passed: focus.barriersPassed, diverged: runner.timeline.diverged, parties };
}

export function partyText({ state, line }: ItemParty): string {
  if (state === 'at-barrier') return `waiting at line ${line}`;
  return state === 'paused' ? `on line ${line}` : state.replace('-', ' ');
}

/** `0–3, 8, 12–15`, cut short where it would be long. */
export function runsText(numbers: readonly number[]): string {
  const starts = numbers.filter((number, index) => numbers[index - 1] !== number - 1);
  const ends = numbers.filter((number, index) => numbers[index + 1] !== number + 1);
  const runs = starts.map((start, index) => (start === ends[index] ? `${start}` : `${start}–${ends[index]}`));
  return runs.length > 8 ? `${runs.slice(0, 8).join(', ')}, …` : runs.join(', ');
}
