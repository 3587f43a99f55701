import type { Instruction, Value } from '../../kernel/ir';
import { isSigned } from '../../kernel/operators';

/**
 * The kernel IR's integers have no sign, and WGSL's have. This guesses which were `int` in the source, so that the
 * shader needs few conversions. A wrong guess costs only a conversion.
 */
export function findSigned(instructions: Instruction[], declaredSigned: (value: Value) => boolean): Set<Value> {
  const signed = new Set<Value>();
  for (const instruction of instructions) {
    const readsSigned = instruction.kind === 'compute' && isSigned(instruction.operator);
    const givesSigned =
      instruction.kind === 'compute' && /^(sdiv|srem|ashr|sext|fptosi|ilogb)$/.test(instruction.operator);
    if (givesSigned || declaredSigned(instruction)) signed.add(instruction);
    for (const operand of instruction.operands) {
      const isVariable = operand.kind === 'phi' || (operand.kind === 'compute' && operand.name !== undefined);
      if ((readsSigned && isVariable) || declaredSigned(operand)) signed.add(operand);
    }
  }
  const keepsSign = (each: Instruction): boolean =>
    each.kind === 'compute' ? /^(add|sub|mul|shl|and|or|xor)$/.test(each.operator) : /phi|select/.test(each.kind);
  const isUnsigned = (value: Value): boolean =>
    value.type === 'i32' && !signed.has(value) && !/constant|undefined|phi/.test(value.kind);
  const candidates = instructions.filter(keepsSign);
  for (let size = -1; size !== signed.size;) {
    size = signed.size;
    for (const instruction of candidates) {
      const { kind, operands } = instruction;
      const inherits = operands.some((operand) => signed.has(operand));
      if (inherits && (kind === 'phi' || !operands.some(isUnsigned))) signed.add(instruction);
    }
  }
  return signed;
}
