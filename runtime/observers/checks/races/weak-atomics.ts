// Finds the atomics that were meant to order a race's two accesses, and whose memory order is too weak for that.
import type { SourceLocation } from '../../../base/source-location';
import { instructionsOf } from '../../../compiler/kernel/control-flow';
import { type Instruction, type KernelFunction, MEMORY_ORDERS } from '../../../compiler/kernel/ir';
import { numberOf, rootOf } from '../../../compiler/kernel/leaves';
import type { RelatedLocation } from '../../../findings/finding';
import { noteAt } from '../wording';
import { isAt } from './race';

type Atomic = Instruction & { readonly kind: 'atomic' };

export interface WeakAtomics {
  readonly notes: RelatedLocation[];
  readonly hint: string;
}

const orderOf = ({ operands }: Atomic): string | undefined => MEMORY_ORDERS[numberOf(operands[3]) ?? -1];

/** The values that decide which way a work-item goes, and any that reach others through memory. */
function decisiveValues(kernel: KernelFunction): Set<unknown> {
  const stored = instructionsOf(kernel).flatMap(({ kind, operands }) => (kind === 'store' ? [operands[1]] : []));
  const values = new Set([...kernel.blocks.flatMap(({ terminator }) => terminator.operands), ...stored]);
  for (const value of values)
    if (/^(compute|phi|select)$/.test(value.kind)) for (const each of value.operands) values.add(each);
  return values;
}

/** The pattern is a signal after the first access, and a test of the same memory before the second. */
export function findWeakAtomics(
  kernel: KernelFunction,
  first?: SourceLocation,
  second?: SourceLocation,
): WeakAtomics | undefined {
  const instructions = instructionsOf(kernel);
  if (instructions.some(({ kind }) => kind === 'fence')) return undefined;
  const from = instructions.findIndex(({ position }) => isAt(position, first));
  const to = instructions.findLastIndex(({ position }) => isAt(position, second));
  if (from < 0 || to < 0) return undefined;
  const atomicsIn = (list: Instruction[]): Atomic[] => list.filter((each) => each.kind === 'atomic');
  const decisive = decisiveValues(kernel);
  // The two may be on different branches, which come in either order.
  const signals = atomicsIn(instructions.slice(from)).filter(({ operation }) => operation !== 'load');
  const tests = atomicsIn(instructions.slice(0, to))
    .filter((each) => decisive.has(each))
    .reverse();
  for (const signal of signals) {
    const test = tests.find(({ operands }) => rootOf(operands[0]) === rootOf(signal.operands[0]));
    const weak = test && describe(signal, test);
    if (weak) return weak;
  }
  return undefined;
}

function describe(signal: Atomic, test: Atomic): WeakAtomics | undefined {
  const wanted = new Map<Atomic, string>();
  if (/^(relaxed|acquire)$/.test(orderOf(signal) ?? '')) wanted.set(signal, 'release');
  if (/^(relaxed|release)$/.test(orderOf(test) ?? '')) wanted.set(test, 'acquire');
  if (wanted.size === 0) return undefined;
  if (signal === test) wanted.set(signal, 'acq_rel');
  return {
    notes: [...wanted].flatMap(([atomic, order]) =>
      noteAt(
        atomic.position,
        `this atomic operation is \`${orderOf(atomic)}\`, and must be \`${order}\` to order other memory`,
      ),
    ),
    hint:
      'A flag, a lock or a counter orders other memory only if it is set with `memory_order::release` and read with ' +
      '`memory_order::acquire`. Give the `atomic_ref` `sycl::memory_order::acq_rel`, which does both.',
  };
}
