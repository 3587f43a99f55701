// Words for a loop that cannot end.
import type { FaultOf } from '../../../run/kernel-faults';
import { memoryName } from '../element-names';
import type { Explanation } from '../wording';
import type { Scene } from './scene';

const HOST_HINT =
  'If it waits for the host or for another kernel: SYCL does not promise that they run side by side. ' +
  'End the kernel there, and go on in a second one.';

const listed = (names: readonly string[]): string => names.join(', ').replace(/, (?!.*, )/, ' and ');

export function explainEndlessLoop(fault: FaultOf<'endless-loop'>, scene: Scene): Explanation {
  const { names, reads, withMemory } = fault;
  const memories = [...new Set(reads.map((each) => memoryName(scene.view.viewOf(each, each.address), each)))];
  const own = listed(names.map((name) => `\`${name}\``));
  const reasons = [
    ...(own ? [`${own} ${names.length === 1 ? 'comes back to the same value' : 'come back to the same values'}`] : []),
    ...(memories.length > 0 ? [`no work-item of this kernel writes ${listed(memories)}`] : []),
    ...(withMemory ? ['memory comes back to the same contents'] : []),
  ];
  const waits = memories.length > 0 && !own;
  return {
    message: `${scene.culprit(fault)} goes round this loop for ever: ${reasons.join(', and ') || 'nothing that could end it changes'}`,
    hint: waits
      ? `Only the host or another kernel could end the loop. ${HOST_HINT}`
      : 'Check that every round moves towards the end: look for a missing increment, a step of 0, a flag that is never reset, or a counter whose type cannot reach the bound.',
  };
}

export function explainLivelock(fault: FaultOf<'livelock'>, scene: Scene): Explanation {
  const isAtomic = scene.view.sites.some(({ kind, position }) => kind === 'atomic' && position === fault.position);
  return {
    message: `${scene.culprit(fault)} spins here for ever: no work-item is left that could change ${isAtomic ? 'the atomic' : 'what it waits for'}`,
    hint: `Check that the flag is set, or the lock released, on every path, and not behind a barrier that this work-item has yet to reach. ${HOST_HINT}`,
  };
}
