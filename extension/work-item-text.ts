// How ids, ranges and states are written and read, in the editor and in the pictures alike.
import type { LaunchStatus, WorkItemChoice, WorkItemState } from '../debug-adapter/requests';
import { counted } from '../runtime/base/count-text';

export const STATE_NAMES: Record<WorkItemState, string> = {
  'not-started': 'not started',
  paused: 'on the way',
  'at-barrier': 'at a barrier',
  finished: 'finished',
};

export function rangeText(range: readonly number[]): string {
  return range.join(' × ');
}

/** Reads an index in each dimension of `range`, such as `3, 5` or `[3][5]`. Throws what is wrong with it. */
export function parseId(text: string, what: string, range: readonly number[], offset?: readonly number[]): number[] {
  const words = text.split(/[\s,()[\]{}]+/).filter(Boolean);
  if (words.length !== range.length || !words.every((word) => /^\d+$/.test(word))) {
    throw new Error(
      `Here ${what} is ${counted(range.length, 'whole number')}, such as ${range.map(() => 0).join(', ')}.`,
    );
  }
  return words.map((word, dimension) => {
    const first = offset?.[dimension] ?? 0;
    const last = first + range[dimension] - 1;
    if (Number(word) >= first && Number(word) <= last) return Number(word);
    throw new Error(
      `${range.length > 1 ? `In dimension ${dimension},` : 'Here'} ${what} goes from ${first} to ${last}.`,
    );
  });
}

/** Reads a global id, or `group G`, `local L` or both. */
export function parseWorkItem(text: string, launch: LaunchStatus): WorkItemChoice {
  const [, group, local] = /^\s*(?:group([^a-z]*))?(?:local([^a-z]*))?$/i.exec(text) ?? [];
  if (group === undefined && local === undefined) {
    return { globalId: parseId(text, 'a global id', launch.globalRange, launch.globalOffset) };
  }
  return {
    ...(group !== undefined && { groupId: parseId(group, 'a group id', launch.groupRange) }),
    ...(local !== undefined && { localId: parseId(local, 'a local id', launch.localRange) }),
  };
}
