import type { FindingCode } from '../findings/finding';
import type { Scalar } from '../kernel/ir';
import type { Allocation } from '../memory/allocation';
import type { KernelFault } from './events';
import type { LaunchState } from './launch-state';
import type { Callout, CpuProgram } from './program/program';

/** Unwinds kernel code after a fault that the launch cannot survive. The fault has been published. */
export class KernelHalt extends Error {}

type Problem = (KernelFault & { kind: 'bad-access' })['problem'];

/** A pointer this small is a null pointer with an index added. */
const NULL_PAGE = 1 << 16;

const CODES: Readonly<Record<Problem, FindingCode>> = {
  'out-of-bounds': 'out-of-bounds',
  'read-only': 'out-of-bounds',
  null: 'crash',
  freed: 'use-after-free',
  'host-memory': 'device-access-to-host-memory',
};

/** Does what kernel code leaves to the device. With `replayed`, nothing is published or printed again. */
export function makeCallout(
  state: LaunchState,
  program: CpuProgram,
  callout: Callout,
  item: number,
  operands: readonly Scalar[],
  replayed = false,
): number {
  const { regions } = state;
  const word = (index: number): number => Number(operands[index]) >>> 0;
  if (callout.kind === 'find-region') return regions.recordFor(word(0), word(1));
  if (callout.kind === 'keep-region') return (regions.keep(word(0), word(1), word(2)), 0);
  if (callout.kind === 'keep-origin') {
    const variable = regions.find(word(0));
    if (variable?.kind !== 'private') return 0;
    const start = word(0) + variable.shadow - variable.address;
    state.run.host.memory.bytes.fill(
      state.origins.markFor(program, item, operands[2] as bigint),
      start,
      start + word(1),
    );
    return 0;
  }

  const where = { group: state.group, item, position: callout.position };
  const report = (fault: KernelFault, stops: boolean): number => {
    if (!replayed) state.publishFault(fault);
    if (stops) throw new KernelHalt();
    return 0;
  };
  const isOn = (code: FindingCode): boolean => !state.run.settings.disabledChecks.includes(code);
  switch (callout.kind) {
    case 'bad-access': {
      const [address, size, allocation] = [word(0), word(1), regions.allocationOf(word(2))];
      const problem = problemOf(allocation, address, size, item);
      const possible = address + size <= state.run.host.memory.bytes.length;
      if (size === 0 || (possible && !isOn(CODES[problem]))) return 0;
      return report({ ...where, kind: 'bad-access', problem, allocation, address, size, write: callout.write }, true);
    }
    case 'subscript': {
      const { of, dimension } = callout;
      const place = {
        address: word(0),
        allocation: regions.allocationOf(word(1)),
        index: word(2) | 0,
        extent: word(3),
      };
      return isOn('out-of-bounds') ? report({ ...where, kind: 'subscript', of, dimension, ...place }, true) : 0;
    }
    case 'uninitialized': {
      if (!isOn('uninitialized-read')) return 0;
      const origin = state.origins.describe(program, item, operands[0] as bigint);
      return report({ ...where, kind: 'uninitialized', use: callout.use, ...origin }, false);
    }
    case 'division-by-zero':
      return isOn('division-by-zero') ? report({ ...where, kind: callout.kind }, false) : 0;
    case 'unreachable':
      return report({ ...where, kind: callout.kind }, true);
    case 'service':
      if (callout.service === 'abort') return report({ ...where, kind: 'abort' }, true);
      if (callout.service === 'assert_fail')
        return report({ ...where, kind: 'assertion', expression: state.run.host.memory.text(word(0)) }, true);
      if (!replayed) state.output.call(callout.service, state.group, item, operands);
      return 0;
  }
}

function problemOf(allocation: Allocation | undefined, address: number, size: number, item: number): Problem {
  if (!allocation) return address < NULL_PAGE ? 'null' : 'host-memory';
  if (allocation.freed) return 'freed';
  const offset = address - allocation.address - item * allocation.stride;
  return offset >= 0 && offset + size <= allocation.size ? 'read-only' : 'out-of-bounds';
}
