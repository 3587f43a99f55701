import type { KernelFault } from '../../cpu/events';
import { memoryName } from '../element-names';
import { FaultChecker } from './fault-checker';

/** Reports `wrong-address-space`. */
export class AddressSpaceChecker extends FaultChecker {
  kernelFault(fault: KernelFault): void {
    if (fault.kind !== 'wrong-space') return;
    const { asserted, allocation, address } = fault;
    const actual = asserted === 'global' ? 'local' : 'global';
    this.report('wrong-address-space', fault, () => {
      const name = memoryName(allocation && this.view.viewOf(allocation, address), allocation);
      return {
        message: `${this.culprit(fault)} uses an atomic for ${asserted} memory on ${name}, which is in ${actual} memory`,
        hint: `Give the \`atomic_ref\` \`address_space::${actual}_space\`, or leave its last template argument out.`,
      };
    });
  }
}
