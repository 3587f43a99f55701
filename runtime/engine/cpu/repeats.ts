import type { KernelFault } from '../../run/kernel-faults';
import type { LinearMemory } from '../../base/linear-memory';

const HEARD_REPEATS = 1000;

/**
 * A hash that overflows in every round would spend all its time in callouts. So once a check has failed often, its tally
 * is set to 1, and compiled code only adds to that.
 */
export class Repeats {
  private readonly byTally = new Map<number, { readonly fault: KernelFault; heard: number }>();

  constructor(private readonly memory: LinearMemory) {}

  hear(tally: number, fault: KernelFault): void {
    const known = this.byTally.get(tally);
    if (!known) this.byTally.set(tally, { fault, heard: 1 });
    else if (++known.heard === HEARD_REPEATS) this.memory.view.setBigInt64(tally, 1n, true);
  }

  /** The faults that were only counted. It leaves the tallies at 0 for the next launch. */
  collect(): KernelFault[] {
    const { view } = this.memory;
    return [...this.byTally].flatMap(([tally, { fault }]) => {
      const times = Number(view.getBigInt64(tally, true)) - 1;
      view.setBigInt64(tally, 0n, true);
      return times > 0 ? [{ ...fault, times }] : [];
    });
  }
}
