import type { KernelFault } from '../../cpu/events';
import { FaultChecker } from './fault-checker';

const GATHERS = /^(group_broadcast|shift_group|permute_group)/;

/** Reports `non-uniform-argument`. */
export class NonUniformChecker extends FaultChecker {
  kernelFault(fault: KernelFault): void {
    if (fault.kind !== 'non-uniform') return;
    const { called, argument, numbers } = fault;
    const difference = numbers
      ? `${argument} as ${numbers.own}, but the first work-item of its group gives ${numbers.leaders}`
      : `${argument} differently from the first work-item of its group`;
    this.report('non-uniform-argument', fault, () => ({
      message: `${this.culprit(fault)} calls \`${called}\` and gives ${difference}`,
      hint: GATHERS.test(called)
        ? 'All must give the same value. To let each work-item choose its own source, use `select_from_group`.'
        : 'The whole group works on one range, so all must give the same arguments. Compute them from the group id, not the local or global id.',
    }));
  }
}
