// Proves that the work-items which race to write an element all store the same value. Events carry no values.
import type { SourceLocation } from '../../../base/source-location';
import type { Sources } from '../../../base/sources';
import { dominatorsOf, instructionsOf, loopsOf, phisOf } from '../../../compiler/kernel/control-flow';
import type { Block, Instruction, KernelFunction, Value } from '../../../compiler/kernel/ir';
import { rootOf, variableOf } from '../../../compiler/kernel/leaves';
import { isAt } from './race';

/** Among which work-items a value is the same. */
export type Agreement = 'launch' | 'group';

const GROUP_WIDE =
  /^(sycl::)?(reduce_over_group|group_broadcast|(any|all|none)_of_group|joint_(reduce|any_of|all_of|none_of))\b/;

/** The values that may differ among the work-items. */
function varyingValues(
  kernel: KernelFunction,
  among: Agreement,
  target: Value,
  sources: Sources,
): (value: Value) => boolean {
  const instructions = instructionsOf(kernel);
  const varying = new Set<Value>();
  const varies = (value: Value): boolean => {
    if (value.kind === 'query')
      return /^local-.*id$/.test(value.query) || (value.query === 'group-id' && among === 'launch');
    if (value.kind === 'address')
      return value.variable.space === 'private' || (value.variable.space === 'local' && among === 'launch');
    return value.kind === 'undefined' || varying.has(value);
  };
  // A group function is inlined, and leaves only its result: a load from scratch memory after a barrier.
  const isGroupResult = ({ kind, operands, position }: Instruction): boolean =>
    kind === 'load' &&
    among === 'group' &&
    variableOf(operands[0])?.perWorkItem === true &&
    GROUP_WIDE.test(sources.linesOf(position?.file ?? '')[position!.line - 1]?.slice(position!.column - 1) ?? '') &&
    instructions.some(
      (each) => each.kind === 'barrier' && each.scope === 'work-group' && isAt(each.position, position),
    );
  const hasBarriers = instructions.some(({ kind }) => kind === 'barrier');
  const startsVarying = (each: Instruction): boolean =>
    each.kind === 'atomic' ||
    // A barrier suggests local memory, which an accessor's pointer does not show.
    (each.kind === 'load' && (rootOf(each.operands[0]) === target || (hasBarriers && among === 'launch')));
  const dominators = dominatorsOf(kernel);
  const loops = loopsOf(kernel);
  /** The blocks whose branches choose among a block's phi operands, or how often its loop goes round. */
  const choosers = (block: Block): Block[] => {
    const found = new Set([...(loops.get(block) ?? block.predecessors)]);
    if (!loops.has(block))
      for (const each of found)
        if (!dominators.dominates(each, block)) for (const before of each.predecessors) found.add(before);
    return [...found];
  };
  for (let known = -1; known !== varying.size;) {
    known = varying.size;
    for (const block of kernel.blocks) {
      const diverges =
        phisOf(block).length > 0 && choosers(block).some(({ terminator }) => terminator.operands.some(varies));
      for (const each of block.instructions) {
        if (varying.has(each) || (each.position && isGroupResult(each))) continue;
        if (startsVarying(each) || each.operands.some(varies) || (each.kind === 'phi' && diverges)) varying.add(each);
      }
    }
  }
  return varies;
}

/** Whether a store in a loop stores something else in each round. */
function changesInLoop(kernel: KernelFunction, store: Instruction): boolean {
  const inputs = new Set([store.operands[1]]);
  for (const input of inputs) for (const operand of input.operands) inputs.add(operand);
  return [...loopsOf(kernel)].some(
    ([header, body]) =>
      [...body].some(({ instructions }) => instructions.includes(store)) &&
      phisOf(header).some((phi) => inputs.has(phi)),
  );
}

/** `places` are those of the racing writes. Every other plain write through the same pointer must agree with them too. */
export function findAgreement(
  kernel: KernelFunction,
  places: readonly (SourceLocation | undefined)[],
  sources: Sources,
): Agreement | undefined {
  const writes = instructionsOf(kernel).filter(({ kind }) => /^(store|copy|fill)$/.test(kind));
  const racing = writes.filter(
    ({ position, operands }) => variableOf(operands[0])?.space !== 'private' && places.some((at) => isAt(position, at)),
  );
  if (racing.length === 0) return undefined;
  const [target, value] = [rootOf(racing[0].operands[0]), racing[0].operands[1]];
  const rivals = writes.filter((each) => racing.includes(each) || rootOf(each.operands[0]) === target);
  if (rivals.some((each) => each.kind !== 'store' || each.operands[1] !== value || changesInLoop(kernel, each)))
    return undefined;
  return (['launch', 'group'] as const).find((among) => !varyingValues(kernel, among, target, sources)(value));
}
