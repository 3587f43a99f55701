import { Builder } from '../builder';
import { applyReplacements } from '../control-flow';
import { type Instruction, typeOf, type Value } from '../ir';
import type { LoweredKernel } from '../kernel';
import { constantOffset, rootsOf } from '../leaves';

/**
 * `std::min` and its like choose between references, which would keep their arguments in memory. This turns a load
 * from a chosen address into a choice between loads. Returns whether it found any.
 */
export function loadBeforeChoosing(kernel: LoweredKernel): boolean {
  const replacements = new Map<Value, Value>();
  const builder = new Builder(kernel.leaves, kernel.blocks[0]);
  for (const block of kernel.blocks) {
    const order = kernel.blocks.indexOf(block);
    if (!block.predecessors.every((from) => from.successors.length === 1 && kernel.blocks.indexOf(from) < order))
      continue;
    const phis: Instruction[] = [];
    for (const instruction of block.instructions) {
      if (mayChangeMemory(instruction)) break;
      if (instruction.kind !== 'load') continue;
      const { base, offset } = constantOffset(instruction.operands[0]);
      if (base.kind !== 'phi' || !block.instructions.includes(base) || !rootsOf(base).some(isOwnMemory)) continue;
      builder.position = instruction.position;
      const operands = block.predecessors.map((from, index) => {
        builder.block = from;
        return builder.load(typeOf(instruction), builder.offset(base.operands[index], offset), instruction.alignment);
      });
      phis.push({ kind: 'phi', type: instruction.type, operands, name: instruction.name });
      replacements.set(instruction, phis[phis.length - 1]);
    }
    block.instructions.unshift(...phis);
  }
  applyReplacements(kernel, replacements);
  return replacements.size > 0;
}

function isOwnMemory(root: Value): boolean {
  return root.kind === 'closure' || (root.kind === 'address' && root.variable.space === 'private');
}

function mayChangeMemory({ kind }: Instruction): boolean {
  return !['phi', 'compute', 'select', 'offset', 'load', 'check'].includes(kind);
}
