// Words for the faults of arithmetic, and for broken preconditions.
import type { Scalar } from '../../../base/value-type';
import {
  exactResult,
  formatOf,
  limitsOf,
  type NumberFormat,
  type ValueCheckOf,
} from '../../../compiler/kernel/value-checks';
import type { FaultOf } from '../../../run/kernel-faults';
import type { Explanation } from '../wording';
import type { Scene } from './scene';

/** `deed` follows the work-item's name. */
type Words = { readonly deed: string } & Pick<Explanation, 'hint' | 'severity'>;

const SYMBOLS = { add: '+', sub: '-', mul: '*', sdiv: '/', srem: '%' };

function numberText(value: Scalar, format: NumberFormat): string {
  if (typeof value === 'bigint') return String(format === 'unsigned' ? BigInt.asUintN(64, value) : value);
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'NaN' : value < 0 ? '-infinity' : 'infinity';
  if (format !== 'float') return String(value);
  const shorter = [1, 2, 3, 4, 5, 6, 7, 8, 9].map((digits) => Number(value.toPrecision(digits)));
  return String(shorter.find((each) => Math.fround(each) === value));
}

function infix(left: string, symbol: string, right: string): string {
  return `${left} ${symbol} ${right.startsWith('-') ? `(${right})` : right}`;
}

function integerName(bits: number, signed: boolean): string {
  if (bits === 32) return signed ? '`int`' : '`unsigned`';
  return `${signed ? 'a signed' : 'an unsigned'} integer of ${bits} bits`;
}

function overflowWords({ operator, bits }: ValueCheckOf<'overflow'>, operands: readonly Scalar[]): Words {
  const [left, right] = operands.map(String);
  let expression = operator === 'abs' ? `abs(${left})` : infix(left, SYMBOLS[operator], right);
  if (operator === 'sub' && left === '0') expression = `-(${right})`;
  const result = `${operator === 'srem' ? 'whose quotient' : 'but'} ${exactResult(operator, operands)}`;
  const widen = bits === 32 ? 'Convert an operand to `int64_t` or `size_t` before the operation, not after it. ' : '';
  return {
    deed: `computes ${expression}, ${result} does not fit in ${integerName(bits, true)}`,
    hint: `${widen}If the result is meant to wrap, as in a hash, use an unsigned type.`,
  };
}

function shiftWords({ bits }: ValueCheckOf<'shift'>, [count]: readonly Scalar[]): Words {
  const wider =
    bits === 32 && count > 0 && count < 64 ? ' Shift a 64-bit value, such as `1ull`, or test for this count.' : '';
  return {
    deed: `shifts an integer of ${bits} bits by ${count}`,
    hint: `The count must be from 0 to ${bits - 1}. For any other, devices give different results.${wider}`,
  };
}

function conversionWords({ from, bits, signed }: ValueCheckOf<'conversion'>, [value]: readonly Scalar[]): Words {
  const [least, most] = limitsOf(bits, signed);
  const mend = Number.isNaN(value)
    ? 'Test for NaN first. `--check non-finite` finds where it was made.'
    : 'Clamp the value before the conversion, or convert it to a type that holds it.';
  return {
    deed: `converts ${numberText(value, formatOf(from))} to ${integerName(bits, signed)}, which holds ${least} to ${most}`,
    hint: `Devices give different results for this. ${mend}`,
  };
}

function nonFiniteWords(
  { operation, formats }: ValueCheckOf<'non-finite'>,
  [result, ...from]: readonly Scalar[],
): Words {
  const texts = from.map((value, at) => numberText(value, formats[at]));
  const expression = /\w/.test(operation) ? `${operation}(${texts.join(', ')})` : infix(texts[0], operation, texts[1]);
  let hint = 'The result is too large for its type, or this is a pole of the function. Scale or test the operands.';
  if (Number.isNaN(result)) hint = 'The operation has no result for these operands. Test for them first.';
  if (operation === '/' && from[1] === 0) hint = 'Test the divisor first.';
  return { deed: `computes ${expression}, which is ${numberText(result, 'double')}`, hint };
}

function preconditionWords(check: ValueCheckOf<'precondition'>, [, ...numbers]: readonly Scalar[]): Words {
  const texts = numbers.map((value, at) => numberText(value, check.formats[at]));
  return {
    deed: check.deed.replaceAll('{}', () => texts.shift()!),
    hint: check.hint,
    ...(check.suspect && { severity: 'warning' }),
  };
}

function wordsOf({ check, operands }: FaultOf<'value'>): Words {
  switch (check.kind) {
    case 'overflow':
      return overflowWords(check, operands);
    case 'shift':
      return shiftWords(check, operands);
    case 'conversion':
      return conversionWords(check, operands);
    case 'non-finite':
      return nonFiniteWords(check, operands);
    case 'precondition':
      return preconditionWords(check, operands);
  }
}

export function explainValue(fault: FaultOf<'value'>, scene: Scene): Explanation {
  const { deed, ...rest } = wordsOf(fault);
  return { message: `${scene.culprit(fault)} ${deed}`, ...rest };
}
