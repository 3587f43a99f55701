import type { Block, Instruction, Terminator, Value } from './ir';
import type { LoweredKernel } from './kernel';

/**
 * Copies blocks and their instructions, and adds each instruction's copy to `values`. Operands are looked up there, so
 * entries that it already has act as substitutions. Edges to other blocks are kept, but those do not link back.
 */
export function cloneBlocks(blocks: Iterable<Block>, values: Map<Value, Value>): Map<Block, Block> {
  const copies = new Map<Block, Block>();
  for (const block of blocks) {
    const instructions = block.instructions
      .filter((each) => !values.has(each))
      .map((instruction) => {
        const copy: Instruction = { ...instruction };
        values.set(instruction, copy);
        return copy;
      });
    copies.set(block, { ...block, instructions, terminator: { ...block.terminator } });
  }
  const update = (node: Instruction | Terminator): void => {
    node.operands = node.operands.map((operand) => values.get(operand) ?? operand);
  };
  for (const copy of copies.values()) {
    copy.instructions.forEach(update);
    update(copy.terminator);
    copy.successors = copy.successors.map((block) => copies.get(block) ?? block);
    copy.predecessors = copy.predecessors.map((block) => copies.get(block) ?? block);
  }
  return copies;
}

/** A copy that can be changed freely, with leaves replaced as `substitutions` says. */
export function cloneKernel(
  kernel: LoweredKernel,
  substitutions: ReadonlyMap<Value, Value> = new Map(),
): LoweredKernel {
  return { ...kernel, blocks: [...cloneBlocks(kernel.blocks, new Map(substitutions)).values()] };
}
