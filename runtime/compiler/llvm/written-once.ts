import type { BasicBlock } from './function';
import { operandsOf } from './instructions';
import type { Operand } from './operands';
import type { LlvmType } from './types';

/** The value of each `alloca` that is written once, on entry, and then only read, as most parameters' are. */
export function slotsWrittenOnce(blocks: readonly BasicBlock[]): Map<string, Operand> {
  const candidates = new Map<string, LlvmType>();
  const values = new Map<string, Operand>();
  for (const block of blocks) {
    for (const instruction of block.instructions) {
      if (instruction.kind === 'alloca' && !instruction.count) candidates.set(instruction.result!, instruction.type);
      for (const operand of operandsOf(instruction)) {
        const slot = operand.text;
        const type = candidates.get(slot);
        if (!type) continue;
        if (values.has(slot)) {
          if (instruction.kind === 'load' && !instruction.ordering && instruction.type === type) continue;
        } else if (instruction.kind === 'store' && operand === instruction.pointer && block === blocks[0]) {
          if (instruction.value.type === type) {
            values.set(slot, instruction.value);
            continue;
          }
        }
        candidates.delete(slot);
        values.delete(slot);
      }
    }
  }
  return values;
}
