// What is worth knowing about a kernel before its checks are put in.
import { instructionsOf, pointersOf } from '../../../compiler/kernel/control-flow';
import { copiedOperands } from '../../../compiler/kernel/definedness';
import {
  type Block,
  type Instruction,
  type KernelFunction,
  SIZE_OF,
  typeOf,
  type Value,
} from '../../../compiler/kernel/ir';
import { constantOffset, isLeaf, rootOf, rootsOf } from '../../../compiler/kernel/leaves';
import { findMaybeUnspecified } from './unspecified';

export function isReadOnlyMemory(pointer: Value): boolean {
  const root = rootOf(pointer);
  return root.kind === 'closure' || (root.kind === 'address' && root.variable.space === 'constant');
}

/** Whether observers might want to hear of an access. */
export function mayBeShared(pointer: Value): boolean {
  const root = rootOf(pointer);
  return root.kind === 'address'
    ? root.variable.space === 'local' && !root.variable.perWorkItem
    : root.kind !== 'closure';
}

/** The instructions whose result might be uninitialised, and so needs a shadow. */
export function findMaybeUninitialized(instructions: readonly Instruction[]): Set<Value> {
  const found = new Set<Value>([
    ...instructions.filter((each) => each.kind === 'load' && !isReadOnlyMemory(each.operands[0])),
    ...findMaybeUnspecified(instructions),
  ]);
  const copies = instructions.filter((each) => copiedOperands(each).length > 0);
  for (let size = -1; size !== found.size;) {
    size = found.size;
    for (const copy of copies)
      if (copiedOperands(copy).some((each) => each.kind === 'undefined' || found.has(each))) found.add(copy);
  }
  return found;
}

/** The subscripts whose element is certainly touched. Any other may name the end of its range, as `&a[n]` does. */
export function findDereferencedSubscripts(instructions: readonly Instruction[]): Set<Value> {
  const found = new Set<Value>();
  for (let pointer of instructions.flatMap(pointersOf)) {
    for (; pointer.kind === 'offset' || pointer.kind === 'subscript'; pointer = pointer.operands[0]) found.add(pointer);
  }
  return found;
}

/**
 * The loads or stores of one source expression that together cover a run of bytes, such as a `float4`, are checked
 * and published as one access. Gives the size to check at each; 0 where an earlier one has covered it.
 */
export function findAccessSizes({ instructions }: Block): Map<Value, number> {
  const sizes = new Map<Value, number>();
  let runs: { first: Instruction; base: Value; end: number }[] = [];
  for (const access of instructions) {
    if (['barrier', 'fence', 'atomic', 'service', 'statement'].includes(access.kind)) runs = [];
    if (access.kind !== 'load' && access.kind !== 'store') continue;
    const { base, offset } = constantOffset(access.operands[0]);
    const size = SIZE_OF[typeOf(access.kind === 'load' ? access : access.operands[1])];
    runs = runs.filter(({ first }) => first.position === access.position);
    const run = runs.find((each) => each.base === base && each.end === offset && each.first.kind === access.kind);
    sizes.set(access, run ? 0 : size);
    if (run) {
      sizes.set(run.first, sizes.get(run.first)! + size);
      run.end += size;
    } else runs.push({ first: access, base, end: offset + size });
  }
  return sizes;
}

/** Some of a kernel's pointers. */
export interface Pointers {
  /** Where the closure holds those that are arguments. */
  readonly offsets: ReadonlySet<number>;
  /** Whether there are also some that it finds in memory. */
  readonly others: boolean;
}

export interface Reach {
  readonly used: Pointers;
  readonly written: Pointers;
  /** Those through which it may store something uninitialised. */
  readonly tainted: Pointers;
}

export function findReach(kernel: KernelFunction): Reach {
  const instructions = instructionsOf(kernel);
  const doubtful = findMaybeUninitialized(instructions);
  const used = instructions.flatMap((each) => (each.kind === 'service' ? each.operands : pointersOf(each)));
  const writes = instructions.filter(
    (each) =>
      pointersOf(each).length > 0 && each.kind !== 'load' && !(each.kind === 'atomic' && each.operation === 'load'),
  );
  const taints = writes.filter(
    ({ kind, operands: [, value] }) => kind === 'copy' || value.kind === 'undefined' || doubtful.has(value),
  );
  return {
    used: summarise(used.filter(({ type }) => type === 'ptr')),
    written: summarise(writes.map(({ operands }) => operands[0])),
    tainted: summarise(taints.map(({ operands }) => operands[0])),
  };
}

function summarise(pointers: readonly Value[]): Pointers {
  const roots = pointers.flatMap(rootsOf);
  return {
    offsets: new Set(roots.flatMap((root) => (root.kind === 'argument' ? [root.offset] : []))),
    others: !roots.every(isLeaf),
  };
}
