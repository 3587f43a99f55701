import { type LlvmInstruction, operandsOf } from '../llvm/instructions';
import type { LlvmFunction } from '../llvm/module';
import { isLibraryFunction } from './library-accesses';

/** The values that certainly decide a branch or an address, go into a result or are printed. The rest may be copies. */
export function usedValues({ blocks, module }: LlvmFunction): Set<string | undefined> {
  const used = new Set<string | undefined>();
  const uses = (instruction: LlvmInstruction): boolean => {
    switch (instruction.kind) {
      case 'arithmetic':
        // Writing a bit-field masks the bits around it.
        return instruction.opcode !== 'and';
      case 'cast':
        return used.has(instruction.result);
      case 'call': {
        const { text } = instruction.callee;
        return module.declarations.has(text) && (isLibraryFunction(text) || text.startsWith('@llvm.'));
      }
      default:
        return instruction.kind === 'br' || instruction.kind === 'switch' || instruction.kind === 'getelementptr';
    }
  };
  // Going backwards meets a cast's users before the cast.
  for (const instruction of blocks.flatMap((block) => block.instructions).reverse()) {
    if (uses(instruction)) for (const { text } of operandsOf(instruction)) used.add(text);
  }
  return used;
}
