import type { KernelFault } from '../../cpu/events';
import { memoryName } from '../element-names';
import { lineKey } from '../subjects';
import { allocationNotes, type Explanation } from '../wording';
import { FaultChecker } from './fault-checker';

/** Reports `misaligned-access`. */
export class AlignmentChecker extends FaultChecker {
  kernelFault(fault: KernelFault): void {
    if (fault.kind !== 'misaligned') return;
    const { allocation, address, alignment } = fault;
    const name = memoryName(this.view.viewOf(allocation, address), allocation);
    // Every line of a kernel that follows one bad pointer shows the same mistake.
    const key = `misaligned-access ${lineKey(this.view.launch.kernel.location ?? this.placeOf(fault))} ${name}`;
    const explain = (): Explanation => ({
      message:
        `${this.culprit(fault)} uses a value that must start at a multiple of ${alignment} bytes, but it starts at ` +
        `byte ${address - allocation.address} of the memory behind ${name}`,
      related: allocationNotes(allocation),
      hint: `Round the offset up to a multiple of ${alignment} bytes before the cast, or read the value with \`memcpy\` or \`vec::load\`.`,
    });
    this.report('misaligned-access', fault, explain, { key });
  }
}
