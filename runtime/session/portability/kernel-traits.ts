// What in a kernel's code can make its results depend on the order, or on the size of its sub-groups.
import type { SourceLocation } from '../../base/source-location';
import { instructionsOf } from '../../compiler/kernel/control-flow';
import type { Instruction, Value } from '../../compiler/kernel/ir';
import type { Kernel } from '../../compiler/kernel/kernel';
import { rootOf, variableOf } from '../../compiler/kernel/leaves';

type Atomic = Instruction & { kind: 'atomic' };

const codeOf = (kernel: Kernel): Instruction[] => instructionsOf(kernel.lower('optimised'));
const atomicsOf = (kernel: Kernel): Atomic[] => codeOf(kernel).filter((each) => each.kind === 'atomic');
const isFloat = ({ type }: Value): boolean => type === 'f32' || type === 'f64';

export function hasAtomics(kernel: Kernel): boolean {
  return atomicsOf(kernel).length > 0;
}

export function computesWithFloats(kernel: Kernel): boolean {
  return codeOf(kernel).some((each) => each.kind === 'compute' && isFloat(each));
}

/** A `compare_exchange` loop may hold a float's bits in an integer, and so may a lock guard a sum. */
export function addsFloatsInAnyOrder(kernel: Kernel): boolean {
  return atomicsOf(kernel).some(({ operation, operands }) =>
    operation.endsWith('exchange') ? computesWithFloats(kernel) : /add|sub/.test(operation) && isFloat(operands[1]),
  );
}

/** An atomic store to memory that the kernel has loaded before, which undoes whatever came between the two. */
export function loadThenStore(kernel: Kernel): { load?: SourceLocation; store?: SourceLocation } | undefined {
  const atomics = atomicsOf(kernel);
  for (const [at, store] of atomics.entries()) {
    const load = atomics
      .slice(0, at)
      .findLast(({ operation, operands }) => operation === 'load' && operands[0] === store.operands[0]);
    if (load && store.operation === 'store') return { load: load.position, store: store.position };
  }
  return undefined;
}

/** Each atomic through which the order can reach a result. An update whose old value is not used commutes. */
export function orderSensitiveAtomics(kernel: Kernel): SourceLocation[] {
  const { blocks } = kernel.lower('optimised');
  const used = new Set(
    blocks.flatMap((block) => [...block.instructions, block.terminator]).flatMap((each) => each.operands),
  );
  const atomics = atomicsOf(kernel);
  const commutes = (atomic: Atomic): boolean =>
    !used.has(atomic) &&
    !/store|exchange/.test(atomic.operation) &&
    atomics.every(
      (other) =>
        rootOf(other.operands[0]) !== rootOf(atomic.operands[0]) ||
        !/min|max|and|or/.test(other.operation) ||
        other.operation === atomic.operation,
    );
  // A load or a store beside updates is the likeliest to count on their being done.
  const isPlain = ({ operation }: Atomic): number => Number(operation === 'load' || operation === 'store');
  const sensitive = atomics.filter((atomic) => !commutes(atomic)).sort((one, other) => isPlain(other) - isPlain(one));
  return sensitive.flatMap(({ position }) => position ?? []);
}

/** The first function that the work-items of a sub-group call together. */
export function subGroupCollective(kernel: Kernel): SourceLocation | undefined {
  const found = codeOf(kernel).find((each) => each.kind === 'barrier' && each.scope === 'sub-group');
  return found && (found.position ?? kernel.location);
}

/** Whether it stores or prints the size of its sub-groups, or an id within them, rather than only finding its way by them. */
export function showsSubGroups(kernel: Kernel): boolean {
  const code = codeOf(kernel);
  const derived = new Set<Value>();
  const isDerived = (value: Value): boolean =>
    derived.has(value) || (value.kind === 'query' && value.query === 'sub-group-size');
  const carries = ({ kind, operands, type }: Instruction): boolean =>
    type !== 'i1' && (kind === 'compute' || kind === 'phi' || kind === 'select') && operands.some(isDerived);
  for (let size = -1; size !== derived.size;) {
    size = derived.size;
    for (const each of code) if (carries(each)) derived.add(each);
  }
  return code.some(({ kind, operands }) =>
    kind === 'service'
      ? operands.some(isDerived)
      : (kind === 'store' || kind === 'atomic') &&
        operands[1].type !== 'ptr' &&
        isDerived(operands[1]) &&
        variableOf(operands[0])?.space !== 'private',
  );
}
