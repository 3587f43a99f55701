import { FINISHED } from './control-block';
import type { KernelFault, WaitingItems } from '../../run/kernel-faults';
import type { ResumePoint } from './checked-ir/program';

/** The state of a work-item that waits for nothing: it has yet to run, or is paused. */
export const RUNNABLE = -2;

/** Work-items that have all come to one barrier. */
export interface Release {
  readonly point: number;
  readonly first: number;
  readonly count: number;
}

function allEqual(states: Int32Array, first: number, count: number): boolean {
  for (let item = first + 1; item < first + count; item++) if (states[item] !== states[first]) return false;
  return true;
}

/** Calls are inlined, so work-items are at the same point only if they came to the same barrier by the same calls. */
export function completeBarriers(states: Int32Array, points: readonly ResumePoint[], subGroupSize: number): Release[] {
  const kindAt = (item: number): string | undefined => (states[item] < 0 ? undefined : points[states[item]].kind);
  if (kindAt(0) === 'work-group' && allEqual(states, 0, states.length))
    return [{ point: states[0], first: 0, count: states.length }];
  const releases: Release[] = [];
  for (let first = 0; first < states.length; first += subGroupSize) {
    const count = Math.min(subGroupSize, states.length - first);
    if (kindAt(first) === 'sub-group' && allEqual(states, first, count))
      releases.push({ point: states[first], first, count });
  }
  return releases;
}

export function allFinished(states: Int32Array): boolean {
  return states[0] === FINISHED && allEqual(states, 0, states.length);
}

/** Who waits where, in a group that can go no further. Those at barriers come first. */
export function divergenceOf(group: number, states: Int32Array, points: readonly ResumePoint[]): KernelFault {
  const byState = new Map<number, number[]>();
  states.forEach((state, item) => (byState.get(state) ?? byState.set(state, []).get(state)!).push(item));
  const parties = [...byState].map(([state, items]): WaitingItems => {
    if (state === FINISHED) return { items };
    return {
      items,
      position: points[state].position,
      scope: points[state].kind === 'sub-group' ? 'sub-group' : 'work-group',
    };
  });
  const [{ items, position }] = parties.sort((left, right) => Number(!left.scope) - Number(!right.scope));
  return { kind: 'barrier-divergence', group, item: items[0], position, parties };
}
