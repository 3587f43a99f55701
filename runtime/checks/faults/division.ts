import type { KernelFault } from '../../cpu/events';
import { FaultChecker } from './fault-checker';

/** Reports `division-by-zero`. */
export class DivisionChecker extends FaultChecker {
  kernelFault(fault: KernelFault): void {
    if (fault.kind !== 'division-by-zero') return;
    this.report('division-by-zero', fault, () => ({
      message: `${this.culprit(fault)} divides an integer by zero`,
      hint: 'Test the divisor before `/` or `%`. A GPU does not trap: it goes on with an arbitrary result.',
    }));
  }
}
