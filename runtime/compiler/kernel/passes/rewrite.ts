import { Builder } from '../builder';
import { applyReplacements, resolve } from '../control-flow';
import type { Compute, Value } from '../ir';
import type { LoweredKernel } from '../kernel';
import { isLeaf } from '../leaves';

/** What to put in place of an instruction, if anything. */
export type Rewrite = (instruction: Compute, builder: Builder) => Value | undefined;

export function applyRewrite(kernel: LoweredKernel, rewrite: Rewrite): void {
  const replacements = new Map<Value, Value>();
  for (const block of kernel.blocks) {
    const instructions = block.instructions;
    block.instructions = [];
    const builder = new Builder(kernel.leaves, block);
    for (const instruction of instructions) {
      instruction.operands = instruction.operands.map((operand) => resolve(operand, replacements));
      builder.position = instruction.position;
      const simpler = instruction.kind === 'compute' ? rewrite(instruction, builder) : undefined;
      if (!simpler) block.instructions.push(instruction);
      else replacements.set(instruction, simpler);
      if (simpler && !isLeaf(simpler)) simpler.name ??= instruction.name;
    }
  }
  applyReplacements(kernel, replacements);
}
