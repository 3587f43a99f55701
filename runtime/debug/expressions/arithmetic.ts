// C++'s conversions and operators on numbers. Signed overflow wraps, as it does in the program.
import type { SourceType } from '../../llvm/source-type';
import { Refusal } from '../refusal';
import { BOOL, INT, floatFormat, isFloating, isSigned } from '../values/builtin-types';
import { roundTo } from '../values/floats';
import { type NumberValue, type Numeric, numberValue } from '../values/value';
import type { ArithmeticOperator } from './syntax';

const [FALSE, TRUE] = [numberValue(BOOL, 0n), numberValue(BOOL, 1n)];

export function booleanValue(truth: boolean): NumberValue {
  return truth ? TRUE : FALSE;
}

export function isTrue({ number }: NumberValue): boolean {
  return number !== 0 && number !== 0n;
}

export function convert(number: Numeric, type: SourceType): Numeric {
  if (isFloating(type)) return roundTo(Number(number), floatFormat(type));
  if (type.kind === 'scalar' && type.encoding === 'bool') return number !== 0 && number !== 0n ? 1n : 0n;
  if (typeof number === 'number' && !Number.isFinite(number))
    throw new Refusal(`${number} has no value as ${type.name}.`);
  const integer = typeof number === 'bigint' ? number : BigInt(Math.trunc(number));
  return isSigned(type) ? BigInt.asIntN(type.size * 8, integer) : BigInt.asUintN(type.size * 8, integer);
}

export function promoted(type: SourceType): SourceType {
  if (isFloating(type)) return type;
  return type.size < 4 || (type.kind === 'enum' && type.size === 4) ? INT : type;
}

/** The usual arithmetic conversions. */
export function commonType(first: SourceType, second: SourceType): SourceType {
  const [left, right] = [promoted(first), promoted(second)];
  if (isFloating(left) !== isFloating(right)) return isFloating(left) ? left : right;
  if (left.size !== right.size) return left.size > right.size ? left : right;
  return isSigned(left) ? right : left;
}

function compare(operator: ArithmeticOperator, left: Numeric, right: Numeric): boolean | undefined {
  switch (operator) {
    case '==':
      return left === right;
    case '!=':
      return left !== right;
    case '<':
      return left < right;
    case '>':
      return left > right;
    case '<=':
      return left <= right;
    case '>=':
      return left >= right;
    default:
      return undefined;
  }
}

type Table<T> = Partial<Record<ArithmeticOperator, (left: T, right: T) => T>>;

function divisor(number: bigint): bigint {
  if (number === 0n) throw new Refusal('Division by zero.');
  return number;
}

const ON_INTEGERS: Table<bigint> = {
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right) => left * right,
  '/': (left, right) => left / divisor(right),
  '%': (left, right) => left % divisor(right),
  '&': (left, right) => left & right,
  '|': (left, right) => left | right,
  '^': (left, right) => left ^ right,
};
const ON_FLOATS: Table<number> = {
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right) => left * right,
  '/': (left, right) => left / right,
};

function mismatch(operator: string, left: NumberValue, right: NumberValue): Refusal {
  return new Refusal(`'${operator}' does not apply to ${left.type.name} and ${right.type.name}.`);
}

function shift(operator: '<<' | '>>', left: NumberValue, right: NumberValue): NumberValue {
  const [number, distance] = [left.number, right.number];
  if (typeof number !== 'bigint' || typeof distance !== 'bigint') throw mismatch(operator, left, right);
  const type = promoted(left.type);
  if (distance < 0 || distance >= type.size * 8)
    throw new Refusal(`A shift of ${type.name} by ${distance} is undefined.`);
  return numberValue(type, convert(operator === '<<' ? number << distance : number >> distance, type));
}

function onPointers(operator: ArithmeticOperator, left: NumberValue, right: NumberValue): NumberValue {
  if (typeof left.number !== 'bigint' || typeof right.number !== 'bigint') throw mismatch(operator, left, right);
  const truth = compare(operator, left.number, right.number);
  if (truth !== undefined) return booleanValue(truth);
  if (left.type.kind !== 'pointer') {
    if (operator !== '+') throw mismatch(operator, left, right);
    return onPointers(operator, right, left);
  }
  const size = BigInt(left.type.target.size || 1);
  const both = right.type.kind === 'pointer';
  if (both && operator === '-') return numberValue(INT, (left.number - right.number) / size);
  if (both || (operator !== '+' && operator !== '-')) throw mismatch(operator, left, right);
  const distance = BigInt.asIntN(32, right.number) * (operator === '+' ? size : -size);
  return numberValue(left.type, BigInt.asUintN(32, left.number + distance));
}

export function applyBinary(operator: ArithmeticOperator, left: NumberValue, right: NumberValue): NumberValue {
  if (left.type.kind === 'pointer' || right.type.kind === 'pointer') return onPointers(operator, left, right);
  if (operator === '<<' || operator === '>>') return shift(operator, left, right);
  const type = commonType(left.type, right.type);
  const first = left.type === type ? left.number : convert(left.number, type);
  const second = right.type === type ? right.number : convert(right.number, type);
  const truth = compare(operator, first, second);
  if (truth !== undefined) return booleanValue(truth);
  const result =
    typeof first === 'bigint'
      ? ON_INTEGERS[operator]?.(first, second as bigint)
      : ON_FLOATS[operator]?.(first, second as number);
  if (result === undefined) throw mismatch(operator, left, right);
  return numberValue(type, convert(result, type));
}

export function applyUnary(operator: '+' | '-' | '~', { type, number }: NumberValue): NumberValue {
  if (type.kind === 'pointer' || (operator === '~' && typeof number === 'number')) {
    throw new Refusal(`'${operator}' does not apply to ${type.name}.`);
  }
  const result = operator === '+' ? number : operator === '-' ? -number : ~number;
  return numberValue(promoted(type), convert(result, promoted(type)));
}
