import { Builder } from '../builder';
import { applyReplacements, instructionsOf, loopsOf } from '../control-flow';
import type { Block, Value } from '../ir';
import type { LoweredKernel } from '../kernel';
import { numberOf } from '../leaves';
import { isDivision } from '../operators';
import { simplify } from './simplify';

/** How far into an index's arithmetic to look. */
const MAX_DEPTH = 10;

/** A sum of scaled values and a constant. It is exact, since addresses wrap as the terms do. */
interface LinearSum {
  readonly terms: Map<Value, number>;
  constant: number;
}

/**
 * Regroups address arithmetic so that what a loop does not change is done before it, and neighbouring accesses differ
 * only by a constant. The source's indices are lost, so this is for narrowed code that nobody reads.
 */
export function streamlineAddresses(kernel: LoweredKernel): void {
  hoistInvariants(kernel);
  regroup(kernel);
  simplify(kernel);
  hoistInvariants(kernel);
}

function regroup(kernel: LoweredKernel): void {
  const { leaves, blocks } = kernel;
  // Later definitions change more often, and leaves not at all.
  const rank = new Map<Value, number>(instructionsOf(kernel).map((each, index) => [each, index]));
  const replacements = new Map<Value, Value>();
  const builder = new Builder(leaves, blocks[0]);
  for (const block of blocks) {
    builder.block = block;
    for (const instruction of block.instructions.splice(0)) {
      block.instructions.push(instruction);
      if (instruction.kind !== 'offset') continue;
      const sum: LinearSum = { terms: new Map(), constant: 0 };
      let pointer: Value = instruction;
      for (; pointer.kind === 'offset'; pointer = pointer.operands[0]) gather(pointer.operands[1], 1, sum, MAX_DEPTH);
      const terms = [...sum.terms].sort(([left], [right]) => (rank.get(left) ?? -1) - (rank.get(right) ?? -1));
      for (const [value, scale] of terms)
        pointer = builder.offset(pointer, builder.compute('mul', [value, leaves.i32(scale)]));
      replacements.set(instruction, builder.offset(pointer, sum.constant));
    }
  }
  applyReplacements(kernel, replacements);
}

function gather(value: Value, scale: number, sum: LinearSum, depth: number): void {
  const constant = numberOf(value);
  if (constant !== undefined) return void (sum.constant = (sum.constant + Math.imul(constant, scale)) | 0);
  const [left, right] = value.operands;
  const operator = value.kind === 'compute' && depth > 0 ? value.operator : undefined;
  const factor = operator === 'mul' ? numberOf(right) : undefined;
  if (factor !== undefined) return gather(left, Math.imul(scale, factor), sum, depth - 1);
  if (operator !== 'add' && operator !== 'sub')
    return void sum.terms.set(value, ((sum.terms.get(value) ?? 0) + scale) | 0);
  gather(left, scale, sum, depth - 1);
  gather(right, operator === 'add' ? scale : -scale, sum, depth - 1);
}

function hoistInvariants(kernel: LoweredKernel): void {
  for (const [header, body] of [...loopsOf(kernel)].reverse()) {
    const entries = header.predecessors.filter((block) => !body.has(block));
    const blocks: Block[] = kernel.blocks.filter((block) => body.has(block));
    const varying = new Set<Value>(blocks.flatMap((block) => block.instructions));
    // What outlives a barrier must be saved and loaded, which costs more than computing it again.
    if (entries.length !== 1 || [...varying].some(({ kind }) => kind === 'barrier')) continue;
    for (const block of blocks) {
      block.instructions = block.instructions.filter((instruction) => {
        const { kind, operands, type } = instruction;
        const cheap = kind === 'offset' || (kind === 'compute' && type === 'i32' && !isDivision(instruction.operator));
        // A constant offset costs nothing where it is used.
        if (
          !cheap ||
          (kind === 'offset' && operands[1].kind === 'constant') ||
          operands.some((each) => varying.has(each))
        )
          return true;
        varying.delete(instruction);
        entries[0].instructions.push(instruction);
        return false;
      });
    }
  }
}
