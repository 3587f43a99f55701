// `x * 0.5` and `x > 0.1` compute with doubles. Where floats give exactly the same answer, the kernel can use them.
import { Builder } from '../../kernel/builder';
import { applyReplacements } from '../../kernel/control-flow';
import type { Instruction, Value } from '../../kernel/ir';
import type { LoweredKernel } from '../../kernel/kernel';
import { narrowedNan } from '../../kernel/not-a-number';
import type { Rewrite } from '../../kernel/passes/rewrite';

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

function isWidenedInteger(value: Value): boolean {
  return value.kind === 'compute' && /^[su]itofp$/.test(value.operator) && value.operands[0].type !== 'i64';
}

/** Scaling an integer by one of these changes only its exponent, so it may as well be rounded first. */
function isModestPowerOfTwo(value: Value): boolean {
  const size = value.kind === 'constant' ? Math.abs(Number(value.value)) : NaN;
  return size >= 2 ** -64 && size <= 2 ** 64 && size === 2 ** Math.round(Math.log2(size));
}

function scalesInteger(operator: string, [left, right]: Value[]): boolean {
  if (operator === 'fmul' && isModestPowerOfTwo(left)) return isWidenedInteger(right);
  return (operator === 'fmul' || operator === 'fdiv') && isWidenedInteger(left) && isModestPowerOfTwo(right);
}

/** The double rounded to a float, if floats can compute that. */
function rounded(value: Value, builder: Builder): Value | undefined {
  if (value.kind === 'constant') return builder.leaves.constant('f32', Math.fround(Number(value.value)));
  if (value.kind === 'select') {
    const [ifTrue, ifFalse] = value.operands.slice(1).map((choice) => rounded(choice, builder));
    return ifTrue && ifFalse && builder.select(value.operands[0], ifTrue, ifFalse);
  }
  if (value.kind !== 'compute') return undefined;
  const { operator, operands } = value;
  if (isWidenedInteger(value)) return builder.compute(operator, operands, 'f32');
  if (operator === 'bitcast') return narrowedNan(builder, value);
  const narrow = scalesInteger(operator, operands) ? rounded : asFloat;
  const floats = operands.flatMap((operand) => narrow(operand, builder) ?? []);
  const isSame = SAME_IN_FLOAT.test(operator) && floats.length === operands.length;
  return isSame ? builder.compute(operator, floats) : asFloat(value, builder);
}

/** Where `?:` chooses a double only to round it, each arm rounds its own instead. */
export function roundBeforeChoosing(kernel: LoweredKernel): void {
  const replacements = new Map<Value, Value>();
  for (const block of kernel.blocks.toReversed()) {
    for (const instruction of [...block.instructions]) {
      const [choice] = instruction.operands;
      if (instruction.kind !== 'compute' || instruction.operator !== 'fptrunc' || choice.kind !== 'phi') continue;
      if (!block.instructions.includes(choice)) continue;
      const operands = block.predecessors.map((from, index) => {
        const builder = Object.assign(new Builder(kernel.leaves, from), { position: instruction.position });
        return builder.compute('fptrunc', [choice.operands[index]], 'f32');
      });
      const phi: Instruction = { kind: 'phi', type: 'f32', operands, name: instruction.name };
      block.instructions.unshift(phi);
      replacements.set(instruction, phi);
    }
  }
  applyReplacements(kernel, replacements);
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
  return operator === 'fptrunc' ? rounded(first, builder) : undefined;
};
