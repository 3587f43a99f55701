// C++'s conversions and operators on numbers.
import type { SourceType } from '../../compiler/llvm/source-type';
import { Refusal } from '../refusal';
import { BOOL, INT, PTRDIFF, SIZE, isFloating, isSigned } from '../values/builtin-types';
import { convert } from '../values/value';
import type { ArithmeticOperator } from './syntax/syntax';
import { NeedsPresent } from './present';
import { type Node, constant, node, offsetBy, sizeNode } from './tree';

const COMPARISONS = ['==', '!=', '<', '<=', '>', '>='];
const ON_FLOATS = [...COMPARISONS, '+', '-', '*', '/'];

export function booleanNode(truth: boolean): Node {
  return constant(BOOL, truth ? 1n : 0n);
}

export function intNode(number: number): Node {
  return constant(INT, BigInt(number));
}

export function converted(operand: Node, type: SourceType): Node {
  if (operand.type === type) return operand;
  if (operand.op === 'constant') return constant(type, convert(operand.number, type));
  return node(type, { op: 'convert', operand });
}

function promoted(type: SourceType): SourceType {
  if (isFloating(type)) return type;
  return type.size < INT.size || (type.kind === 'enum' && type.size === INT.size) ? INT : type;
}

/** The usual arithmetic conversions. */
export function commonType(first: SourceType, second: SourceType): SourceType {
  const [left, right] = [promoted(first), promoted(second)];
  if (isFloating(left) !== isFloating(right)) return isFloating(left) ? left : right;
  if (left.size !== right.size) return left.size > right.size ? left : right;
  return isSigned(left) ? right : left;
}

function mismatch(operator: string, left: Node, right: Node): Refusal {
  return new Refusal(`'${operator}' does not apply to ${left.type.name} and ${right.type.name}.`);
}

function inType(type: SourceType, operator: ArithmeticOperator, left: Node, right: Node): Node {
  const result = COMPARISONS.includes(operator) ? BOOL : type;
  return node(result, { op: 'binary', operator, left: converted(left, type), right: converted(right, type) });
}

function shift(operator: '<<' | '>>', left: Node, value: Node): Node {
  const type = promoted(left.type);
  const complaint = (distance: unknown): string => `A shift of ${type.name} by ${distance} is undefined.`;
  const distance = node(value.type, { op: 'below', value, limit: sizeNode(8 * type.size), complaint });
  return inType(type, operator, left, distance);
}

function onPointers(operator: ArithmeticOperator, left: Node, right: Node): Node {
  if (COMPARISONS.includes(operator)) {
    const [one, other] = [left, right].map((each) => (each.type.kind === 'pointer' ? converted(each, SIZE) : each));
    return binary(operator, one, other);
  }
  if (left.type.kind !== 'pointer') {
    if (operator !== '+') throw mismatch(operator, left, right);
    return onPointers(operator, right, left);
  }
  const size = left.type.target.size || 1;
  const both = right.type.kind === 'pointer';
  if (both && operator === '-') return inType(PTRDIFF, '/', inType(PTRDIFF, '-', left, right), intNode(size));
  if (both || (operator !== '+' && operator !== '-')) throw mismatch(operator, left, right);
  return offsetBy(left, inType(PTRDIFF, '*', right, intNode(operator === '+' ? size : -size)));
}

export function binary(operator: ArithmeticOperator, left: Node, right: Node): Node {
  const pointers = left.type.kind === 'pointer' || right.type.kind === 'pointer';
  const floats = isFloating(left.type) || isFloating(right.type);
  if (floats && (pointers || !ON_FLOATS.includes(operator))) throw mismatch(operator, left, right);
  if (pointers) return onPointers(operator, left, right);
  if (operator === '<<' || operator === '>>') return shift(operator, left, right);
  return inType(commonType(left.type, right.type), operator, left, right);
}

export function unary(operator: '+' | '-' | '~', operand: Node): Node {
  const { type } = operand;
  if (type.kind === 'pointer' || (operator === '~' && isFloating(type))) {
    throw new Refusal(`'${operator}' does not apply to ${type.name}.`);
  }
  if (operator === '+') return converted(operand, promoted(type));
  return inType(promoted(type), operator === '-' ? '*' : '^', operand, intNode(-1));
}

export function negation(operand: Node): Node {
  return binary('==', operand, intNode(0));
}

/** Only the chosen side is evaluated. */
export function choose(type: SourceType, test: Node, then: Node, otherwise: Node): Node {
  return node(type, { op: 'choose', test, then: converted(then, type), otherwise: converted(otherwise, type) });
}

/** The result has the type of the side that is chosen, so it is known ahead only if both behave alike. */
export function chooseAlike(test: Node, then: Node, otherwise: Node): Node {
  const [one, other] = [promoted(then.type), promoted(otherwise.type)];
  const traits = (type: SourceType): string =>
    type.kind === 'pointer' ? type.target.name : [type.size, isFloating(type), isSigned(type)].join();
  if (traits(one) !== traits(other)) throw new NeedsPresent();
  return choose(then.type === otherwise.type ? then.type : one, test, then, otherwise);
}

export function productOf(factors: readonly Node[]): Node {
  return factors.reduce((left, right) => binary('*', left, right));
}

/** The row-major index of `id` in `range`. */
export function linearized(id: readonly Node[], range: readonly Node[]): Node {
  return id.reduce((sum, each, at) => binary('+', binary('*', sum, range[at]), each));
}
