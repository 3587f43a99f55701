// WGSL lets a driver rearrange float arithmetic, as in `x / 3` to `x * 0.333` or `(a - b) + b` to `a`. That changes
// results which C++ defines exactly, so the shader hides from the driver the operands that invite it.
import type { Value } from '../../kernel/ir';

function familyOf(value: Value): 'sum' | 'product' | undefined {
  if (value.kind !== 'compute') return undefined;
  return /^f(add|sub)$/.test(value.operator) ? 'sum' : /^f(mul|div)$/.test(value.operator) ? 'product' : undefined;
}

function withoutSign(value: Value): Value {
  return value.kind === 'compute' && value.operator === 'fneg' ? withoutSign(value.operands[0]) : value;
}

function maySeemEqual(a: Value, b: Value): boolean {
  return a === b || (a.kind === 'load' && b.kind === 'load' && a.operands[0] === b.operands[0]);
}

export function invitesRearranging(instruction: Value, index: number): boolean {
  const family = familyOf(instruction);
  if (!family || instruction.kind !== 'compute') return false;
  const [operand, other] = [instruction.operands[index], instruction.operands[1 - index]].map(withoutSign);
  if (operand.kind === 'constant') {
    const size = Math.abs(Number(operand.value));
    if (size === 0) return family === 'product';
    return instruction.operator === 'fdiv' && index === 1 && !Number.isInteger(Math.log2(size));
  }
  const hasTwinOf = (value: Value): boolean => operand.operands.some((inner) => maySeemEqual(inner, value));
  if (familyOf(operand) === family) {
    return other.kind === 'constant' ? operand.operands.some(({ kind }) => kind === 'constant') : hasTwinOf(other);
  }
  const areProducts = familyOf(operand) === 'product' && familyOf(other) === 'product';
  return areProducts && index === 0 && other.operands.some(hasTwinOf);
}
