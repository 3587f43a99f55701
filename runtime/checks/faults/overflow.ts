import type { KernelFault } from '../../cpu/events';
import { overflowWarning } from '../../findings/overflow-warning';
import { FaultChecker } from './fault-checker';

/** Warns of a result that needs more than 32 bits, which `long` and `size_t` have elsewhere. */
export class OverflowChecker extends FaultChecker {
  kernelFault(fault: KernelFault): void {
    if (fault.kind === 'overflow') this.run.output.warn(overflowWarning(fault.exact, this.placeOf(fault)));
  }
}
