import type { Scalar } from '../../compiler/kernel/ir';
import { type Evidence, FAULT_CHECKS, type FaultCheck, type KernelFault } from '../../run/kernel-faults';
import type { LaunchState } from './launch-state';
import type { Callout, CpuProgram } from './checked-ir/program';

/** Unwinds kernel code after a fault that the launch cannot survive. The fault has been published. */
export class KernelHalt extends Error {}

const isFaultCheck = (name: string): name is FaultCheck => Object.hasOwn(FAULT_CHECKS, name);

/** Does what kernel code leaves to the device. With `replayed`, nothing is published or printed again. */
export function makeCallout(
  state: LaunchState,
  program: CpuProgram,
  callout: Callout,
  item: number,
  operands: readonly Scalar[],
  replayed = false,
): number {
  const { regions, group } = state;
  const { memory } = state.run.host;
  const word = (index: number): number => Number(operands[index]) >>> 0;

  const failed = (check: FaultCheck): void => {
    const { stops, read } = FAULT_CHECKS[check];
    if (replayed && !stops) return;
    // A loop that fails a check in every round is slow to come to its next poll.
    if (!stops && !replayed) state.tick(item, callout.position);
    const evidence: Evidence = {
      item,
      memorySize: memory.bytes.length,
      operands,
      word,
      wide: (index) => operands[index] as bigint,
      address: (index) => Number(operands[index]),
      text: (index) => memory.text(word(index)),
      region: (index) => regions.allocationOf(word(index)),
      bounds: (index) => regions.boundsOf(word(index)),
      mayWrite: (allocation) => state.mayWrite(allocation),
      wasPrivate: (index) =>
        [...state.workspace.formerFrames].some(([start, size]) => word(index) >= start && word(index) < start + size),
      pointee: (index) => regions.find(Number(operands[index])),
      provenance: (index) => state.origins.describe(program, item, operands[index] as bigint),
    };
    const details = read(evidence, callout as never);
    const fault: KernelFault | undefined =
      details && Object.assign(details, { group, item, position: callout.position });
    if (fault && callout.tally) state.repeats?.hear(callout.tally, fault);
    if (!fault || state.run.observers.tolerate(fault)) return;
    if (!replayed) state.publishFault(fault);
    if (stops && !fault.survivable) throw new KernelHalt();
  };

  switch (callout.kind) {
    case 'find-region':
      return regions.recordFor(word(0), word(1));
    case 'find-space':
      return regions.spaceOf(regions.find(word(0)));
    case 'compare-memory':
      return Number(state.stagnation.isStuck(callout, group, item, operands));
    case 'keep-region':
      regions.keep(word(0), word(1), word(2));
      break;
    case 'keep-origin': {
      const variable = regions.find(word(0));
      if (variable?.kind !== 'private') break;
      const start = word(0) + variable.shadow - variable.address;
      memory.bytes.fill(state.origins.markFor(program, item, operands[2] as bigint), start, start + word(1));
      break;
    }
    case 'service':
      if (isFaultCheck(callout.service)) failed(callout.service);
      else if (!replayed) state.output.call(callout.service, group, item, operands);
      break;
    default:
      failed(callout.kind);
  }
  return 0;
}
