import type { FindingCode } from '../findings/finding';
import { NULL_GUARD } from '../host/layout';
import type { Position, Scalar } from '../kernel/ir';
import type { Allocation } from '../memory/allocation';
import type { KernelFault } from './events';
import type { LaunchState } from './launch-state';
import type { Callout, CpuProgram } from './program/program';

/** Unwinds kernel code after a fault that the launch cannot survive. The fault has been published. */
export class KernelHalt extends Error {}

type Problem = (KernelFault & { kind: 'bad-access' })['problem'];

const CODES: Readonly<Record<Exclude<Problem, 'null'>, FindingCode>> = {
  'out-of-bounds': 'out-of-bounds',
  'read-only': 'out-of-bounds',
  freed: 'use-after-free',
  'host-memory': 'device-access-to-host-memory',
};

/** In the order of `scope_argument_kind`. */
const ARGUMENT_KINDS = ['integer', 'pointer', 'other'] as const;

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
  const { memory } = state.run.host;
  const word = (index: number): number => Number(operands[index]) >>> 0;
  const { group } = state;
  const { position } = callout;
  const isOn = (code: FindingCode): boolean => !state.run.settings.disabledChecks.includes(code);
  const stop = (fault: KernelFault): never => {
    if (!replayed) state.publishFault(fault);
    throw new KernelHalt();
  };

  switch (callout.kind) {
    case 'find-region':
      return regions.recordFor(word(0), word(1));
    case 'find-space':
      return regions.spaceOf(regions.find(word(0)));
    case 'wrong-space': {
      if (replayed || !isOn('wrong-address-space')) break;
      const { kind, asserted } = callout;
      state.publishFault({
        kind,
        group,
        item,
        position,
        asserted,
        address: word(0),
        allocation: regions.allocationOf(word(1)),
      });
      break;
    }
    case 'misaligned': {
      if (replayed || !isOn('misaligned-access')) break;
      const { kind, alignment } = callout;
      const [address, allocation] = [word(0), regions.allocationOf(word(1))];
      if (allocation && isMisaligned(allocation, address, alignment))
        state.publishFault({ kind, group, item, position, alignment, address, allocation });
      break;
    }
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
    case 'bad-access': {
      const [address, size, allocation] = [word(0), word(1), regions.allocationOf(word(2))];
      const problem = problemOf(allocation, address, size, item);
      const tolerated = problem !== 'null' && !isOn(CODES[problem]) && address + size <= memory.bytes.length;
      if (size === 0 || tolerated) break;
      return stop({
        kind: 'bad-access',
        group,
        item,
        position,
        problem,
        allocation,
        address,
        size,
        write: callout.write,
      });
    }
    case 'subscript': {
      if (!isOn('out-of-bounds')) break;
      const [address, allocation, index, extent] = [word(0), regions.allocationOf(word(1)), word(2) | 0, word(3)];
      return stop({
        kind: 'subscript',
        group,
        item,
        position,
        of: callout.of,
        dimension: callout.dimension,
        address,
        allocation,
        index,
        extent,
      });
    }
    case 'uninitialized': {
      if (replayed || !isOn('uninitialized-read')) break;
      const { readAt, address, allocation, variable } = state.origins.describe(program, item, operands[0] as bigint);
      state.publishFault({
        kind: 'uninitialized',
        group,
        item,
        position,
        use: callout.use,
        readAt,
        address,
        allocation,
        variable,
      });
      break;
    }
    case 'division-by-zero':
      if (!replayed && isOn(callout.kind)) state.publishFault({ kind: callout.kind, group, item, position });
      break;
    case 'overflow': {
      const exact = (callout.signed ? BigInt.asIntN : BigInt.asUintN)(64, operands[0] as bigint);
      state.control.write(callout.reported, 1);
      state.publishFault({ kind: 'overflow', group, item, position, exact });
      break;
    }
    case 'unreachable':
      return stop({ kind: callout.kind, group, item, position });
    case 'service':
      if (callout.service === 'abort') return stop({ kind: 'abort', group, item, position });
      if (callout.service === 'assert_fail')
        return stop({ kind: 'assertion', group, item, position, expression: memory.text(word(0)) });
      if (replayed) break;
      if (callout.service !== 'non_uniform') state.output.call(callout.service, group, item, operands);
      else if (isOn('non-uniform-argument')) publishNonUniform(state, item, position, operands);
  }
  return 0;
}

/** The operands are those of `__scope_non_uniform`. */
function publishNonUniform(
  state: LaunchState,
  item: number,
  position: Position | undefined,
  operands: readonly Scalar[],
): void {
  const [called, argument] = operands.slice(0, 2).map((text) => state.run.host.memory.text(Number(text) >>> 0));
  const kind = ARGUMENT_KINDS[Number(operands[2])];
  const [own, leaders] = operands.slice(3) as bigint[];
  // On a GPU, one private variable has the same address in every work-item.
  if (kind === 'pointer' && state.regions.find(Number(own))?.kind === 'private') return;
  const numbers = kind === 'integer' ? { own, leaders } : undefined;
  state.publishFault({ kind: 'non-uniform', group: state.group, item, position, called, argument, numbers });
}

/** A device's compiler aligns a kernel's own variables to suit their uses. A stray pointer is another fault. */
function isMisaligned(allocation: Allocation, address: number, alignment: number): boolean {
  if (allocation.freed || allocation.kind === 'private' || allocation.kind === 'constant') return false;
  const offset = address - allocation.address;
  return offset >= 0 && offset < allocation.size && offset % alignment !== 0;
}

function problemOf(allocation: Allocation | undefined, address: number, size: number, item: number): Problem {
  if (!allocation) return address < NULL_GUARD ? 'null' : 'host-memory';
  if (allocation.freed) return 'freed';
  const offset = address - allocation.address - item * allocation.stride;
  return offset >= 0 && offset + size <= allocation.size ? 'read-only' : 'out-of-bounds';
}
