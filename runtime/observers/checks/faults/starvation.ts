import { counted, grouped } from '../../../base/count-text';
import type { FaultOf } from '../../../run/kernel-faults';
import { type Explanation, noteAt } from '../wording';
import type { Scene } from './scene';

/** A wait that could end only if the device promised more progress than it does. */
export function explainStarvation(fault: FaultOf<'starved'>, scene: Scene): Explanation {
  const { by } = fault;
  const waits = `${scene.culprit(fault)} spins here for ever`;
  if (by.kind === 'residency') {
    return {
      message:
        `${waits}: the kernel assumes that other work-groups make progress while it waits, but the device runs ` +
        `${counted(by.resident, 'work-group')} at once, so ${grouped(by.unstarted)} more cannot start`,
      hint: 'SYCL promises no progress between work-groups. End the kernel where they must meet, and go on in a second one.',
    };
  }
  const reason =
    by.kind === 'lockstep'
      ? 'the others of its sub-group make progress while it waits, but they run in lockstep with it'
      : 'other sub-groups make progress while it waits, but the device runs them one after another';
  return {
    message: `${waits}: the kernel assumes that ${reason}`,
    related: noteAt(by.heldAt, 'another work-item is held here until that loop ends'),
    hint: 'SYCL promises progress between work-items only at a `group_barrier`. Wait there, or replace the lock with one atomic operation.',
  };
}
