// What a tree's operators do to numbers. The caller wraps or rounds each result to its type.
import { Refusal } from '../refusal';
import type { Numeric } from '../values/value';
import type { ArithmeticOperator } from './syntax/syntax';

type Operators<Operand> = Record<ArithmeticOperator, (left: Operand, right: Operand) => Numeric>;

function divisor(number: bigint): bigint {
  if (number === 0n) throw new Refusal('Division by zero.');
  return number;
}

const truth = (holds: boolean): bigint => (holds ? 1n : 0n);

/** JavaScript's operators take two numbers as they take two bigints. */
export const OPERATORS = {
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right) => left * right,
  '/': (left, right) => left / divisor(right),
  '%': (left, right) => left % divisor(right),
  '&': (left, right) => left & right,
  '|': (left, right) => left | right,
  '^': (left, right) => left ^ right,
  '<<': (left, right) => left << right,
  '>>': (left, right) => left >> right,
  '==': (left, right) => truth(left === right),
  '!=': (left, right) => truth(left !== right),
  '<': (left, right) => truth(left < right),
  '<=': (left, right) => truth(left <= right),
  '>': (left, right) => truth(left > right),
  '>=': (left, right) => truth(left >= right),
} satisfies Operators<bigint> as Operators<Numeric>;

/** Each takes as many operands as its `length` says. */
export const MATH = {
  ...{ fabs: Math.abs, floor: Math.floor, ceil: Math.ceil, trunc: Math.trunc, sqrt: Math.sqrt, pow: Math.pow },
  ...{ exp: Math.exp, log: Math.log, log2: Math.log2, log10: Math.log10 },
  ...{ sin: Math.sin, cos: Math.cos, tan: Math.tan, tanh: Math.tanh },
  round: (number) => Math.sign(number) * Math.round(Math.abs(number)),
  fmin: (a, b) => (Number.isNaN(a) || b < a ? b : a),
  fmax: (a, b) => (Number.isNaN(a) || b > a ? b : a),
  fmod: (a, b) => a % b,
} satisfies Record<string, (...operands: number[]) => number>;

export type MathName = keyof typeof MATH;
