// `x * 0.5` and `x > 0.1` compute with doubles. Where floats give exactly the same answer, the kernel can use them.
import type { Builder } from '../kernel/builder';
import type { Value } from '../kernel/ir';
import type { Rewrite } from './specialise';

/** A double has more than twice a float's digits, so rounding these to a double first changes nothing. */
const SAME_IN_FLOAT = /^(fadd|fsub|fmul|fdiv|sqrt|fneg|fabs|floor|ceil|ftrunc|rint|fmin|fmax)$/;

function asFloat(value: Value, { leaves }: Builder): Value | undefined {
  if (value.kind === 'compute' && value.operator === 'fpext') return value.operands[0];
  const isExact = value.kind === 'constant' && Math.fround(Number(value.value)) === value.value;
  return isExact ? leaves.constant('f32', value.value) : undefined;
}

/** The nearest float on one side of a double that is no float itself. */
function floatBeside(value: number, above: boolean): number {
  const nearest = new Float32Array([value]);
  if (nearest[0] > value !== above) new Int32Array(nearest.buffer)[0] += above === value > 0 ? 1 : -1;
  return nearest[0];
}

export const narrowDoubles: Rewrite = ({ operator, operands, type }, builder) => {
  const [first, second] = operands;
  if (first.type !== 'f64') return undefined;
  const [left, right] = operands.map((operand) => asFloat(operand, builder));
  if (operator.startsWith('fcmp') && left) {
    if (right) return builder.compute(operator, [left, right]);
    if (second.kind !== 'constant' || /eq|ne/.test(operator) || Number.isNaN(second.value)) return undefined;
    const bound = floatBeside(Number(second.value), /lt|ge/.test(operator));
    return builder.compute(operator, [left, builder.leaves.constant('f32', bound)]);
  }
  if (/^fpto[su]i$/.test(operator) && left && type !== 'void') return builder.compute(operator, [left], type);
  if (operator !== 'fptrunc' || left || first.kind !== 'compute') return operator === 'fptrunc' ? left : undefined;
  if (/^[su]itofp$/.test(first.operator) && first.operands[0].type !== 'i64') {
    return builder.compute(first.operator, first.operands, 'f32');
  }
  const floats = first.operands.flatMap((operand) => asFloat(operand, builder) ?? []);
  const isSame = SAME_IN_FLOAT.test(first.operator) && floats.length === first.operands.length;
  return isSame ? builder.compute(first.operator, floats) : undefined;
};
