import { Builder } from '../builder';
import { applyReplacements, instructionsOf } from '../control-flow';
import type { Instruction, Value } from '../ir';
import type { LoweredKernel } from '../kernel';
import { isLeaf } from '../leaves';
import { isComparison } from '../operators';

const isPointerPhi = ({ kind, type }: Instruction): boolean => kind === 'phi' && type === 'ptr';

/**
 * Leaves pointers with no job but addressing, for which 32 bits are enough. Where one is stored, compared or converted,
 * an `i64` takes its place, since it may be no address at all, but a marker such as `(T *)-1`.
 */
export function separatePointerValues(kernel: LoweredKernel): void {
  const { leaves, blocks } = kernel;
  const builder = new Builder(leaves, blocks[0]);
  const numbers = new Map<Value, Value>();
  const replacements = new Map<Value, Value>();
  const widened = (pointer: Value): Value => builder.resize(builder.addressIn(pointer), 'i64', false);
  for (const phi of instructionsOf(kernel).filter(isPointerPhi))
    numbers.set(phi, { kind: 'phi', type: 'i64', operands: [] });
  const numberOf = (pointer: Value): Value => {
    if (pointer.kind === 'argument') return leaves.argument('i64', pointer.offset);
    if (pointer.kind === 'undefined') return leaves.undefined('i64');
    return isLeaf(pointer) ? widened(pointer) : numbers.get(pointer)!;
  };

  /** What stands for the instruction from here on. */
  const rewrite = (instruction: Instruction): Value | undefined => {
    const { kind, type, operands } = instruction;
    if (kind === 'store' && operands[1].type === 'ptr') operands[1] = numberOf(operands[1]);
    if (kind === 'load' && type === 'ptr') {
      const number = builder.load('i64', operands[0], instruction.alignment);
      numbers.set(instruction, number);
      return builder.add({ ...instruction, kind: 'compute', operator: 'inttoptr', operands: [number] });
    }
    if (kind !== 'compute' || operands[0].type !== 'ptr') return undefined;
    if (isComparison(instruction.operator)) return builder.compute(instruction.operator, operands.map(numberOf));
    return numberOf(operands[0]);
  };

  for (const block of blocks) {
    const instructions = block.instructions;
    builder.block = block;
    block.instructions = instructions.filter(isPointerPhi).map((phi) => numbers.get(phi) as Instruction);
    for (const instruction of instructions) {
      const { kind, type, operands } = instruction;
      builder.position = instruction.position;
      const replacement = rewrite(instruction);
      if (replacement) replacements.set(instruction, replacement);
      else block.instructions.push(instruction);
      if (type !== 'ptr' || numbers.has(instruction)) continue;
      if (kind === 'select')
        numbers.set(instruction, builder.select(operands[0], numberOf(operands[1]), numberOf(operands[2])));
      // C++ allows arithmetic only on a pointer into an object.
      else numbers.set(instruction, kind === 'compute' ? operands[0] : widened(instruction));
    }
  }
  for (const block of blocks) {
    for (const phi of block.instructions.filter(isPointerPhi)) {
      numbers.get(phi)!.operands = block.predecessors.map(
        (from, index) => ((builder.block = from), numberOf(phi.operands[index])),
      );
    }
  }
  applyReplacements(kernel, replacements);
}
