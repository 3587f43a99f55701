// Words for a pointer to a variable that is not, or no longer, the work-item's to use.
import type { FaultOf } from '../../../run/kernel-faults';
import { memoryName } from '../element-names';
import { allocationNotes, type Explanation, workItemName } from '../wording';
import type { Scene } from './scene';

const deedOf = (fault: FaultOf<'dangling' | 'foreign-private' | 'former-private'>, scene: Scene): string =>
  `${scene.culprit(fault)} ${fault.write ? 'writes' : 'reads'}`;

export function explainDangling(fault: FaultOf<'dangling'>, scene: Scene): Explanation {
  const { name } = fault.allocation;
  return {
    message: name
      ? `${deedOf(fault, scene)} \`${name}\` through a pointer or a reference, after the block that declares it has ended`
      : `${deedOf(fault, scene)} a temporary object of a function that has returned`,
    related: allocationNotes(fault.allocation),
    hint: 'Declare the variable in a block that lasts as long as the pointer, or keep or return its value and not its address.',
  };
}

export function explainForeignPrivate(fault: FaultOf<'foreign-private'>, scene: Scene): Explanation {
  const owner = workItemName(scene.view.launch, fault.group, fault.owner!);
  return {
    message: `${deedOf(fault, scene)} ${memoryName(undefined, fault.allocation)} of ${owner}, which is in the private memory of that work-item`,
    related: allocationNotes(fault.allocation),
    hint: 'A pointer to a private variable means nothing to another work-item. Pass the value itself, or keep it in local memory.',
  };
}

export function explainFormerPrivate(fault: FaultOf<'former-private'>, scene: Scene): Explanation {
  return {
    message: `${deedOf(fault, scene)} through a pointer to a private variable of an earlier kernel`,
    hint: "A kernel's variables end with it. Store the value, and not its address.",
  };
}
