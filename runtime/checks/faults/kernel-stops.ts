import type { KernelFault } from '../../cpu/events';
import { FaultChecker } from './fault-checker';

/** Reports a kernel that cannot go on: it fails an assertion, aborts or spins for ever. */
export class KernelStopChecker extends FaultChecker {
  kernelFault(fault: KernelFault): void {
    switch (fault.kind) {
      case 'assertion':
        return this.report('assertion-failed', fault, () => ({
          message: `${this.culprit(fault)} fails the assertion \`${fault.expression}\``,
        }));
      case 'abort':
        return this.report('crash', fault, () => ({ message: `${this.culprit(fault)} calls \`abort\`` }));
      case 'unreachable':
        return this.report('crash', fault, () => ({
          message: `${this.culprit(fault)} reaches code that has no defined behaviour`,
          hint: 'Check that every path through a function that returns a value ends in `return`.',
        }));
      case 'wild-access':
        return this.report('crash', fault, () => ({
          message: "this kernel used an address outside the program's memory",
          hint: 'Run it with every check on to find the line.',
        }));
      case 'livelock':
        return this.report('deadlock', fault, () => ({
          message: `${this.culprit(fault)} spins here for ever: no work-item is left that could change the atomic`,
          hint: 'Check that the flag is set, or the lock released, on every path, and not behind a barrier that this work-item has yet to reach.',
        }));
    }
  }
}
