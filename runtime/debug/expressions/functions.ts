// The free functions that an expression may call, and how they and the operators apply to vectors.
import { Refusal } from '../refusal';
import { DOUBLE, isFloating } from '../values/builtin-types';
import { isVector } from '../values/library-types';
import { type NumberValue, type Value, numberValue } from '../values/value';
import { applyBinary, applyUnary, booleanValue, commonType, convert, isTrue } from './arithmetic';
import type { Context } from './context';
import { listOf, toNumber } from './operands';

type NumericFunction = (...operands: NumberValue[]) => NumberValue;

/** Applies a function of numbers to each element of vectors or ids. A scalar among them goes with every element. */
export function elementWise(
  context: Context,
  operands: readonly Value[],
  texts: readonly string[],
  apply: NumericFunction,
): Value {
  const lists = operands.map((operand) => listOf(context, operand));
  const shaped = lists.findIndex((list) => list !== undefined && list.length > 1);
  if (shaped < 0) return apply(...operands.map((operand, at) => toNumber(context, operand, texts[at])));
  const [{ type }, model] = [operands[shaped], lists[shaped]!];
  const other = lists.findIndex((list) => list !== undefined && list.length !== model.length);
  if (other >= 0)
    throw new Refusal(
      `${texts[shaped]} has ${model.length} elements, but ${texts[other]} has ${lists[other]!.length}.`,
    );
  const elements = model.map((element, index) => {
    const numbers = operands.map((operand, at) => toNumber(context, lists[at]?.[index] ?? operand, texts[at]));
    // A scalar takes the type of a vector's elements first.
    const typed = numbers.map(({ number }) => numberValue(element.type, convert(number, element.type)));
    const result = apply(...(isVector(type) ? typed : numbers));
    const keepsType = isVector(type) && result.type.name !== 'bool';
    return keepsType ? numberValue(element.type, convert(result.number, element.type)) : result;
  });
  return { kind: 'list', type, elements };
}

function floating(compute: (...numbers: number[]) => number): NumericFunction {
  const apply: NumericFunction = (...operands) => {
    const type = operands.map(({ type }) => (isFloating(type) ? type : DOUBLE)).reduce(commonType);
    return numberValue(type, convert(compute(...operands.map(({ number }) => Number(number))), type));
  };
  return Object.defineProperty(apply, 'length', { value: compute.length });
}

function chosen(operator: '<' | '>'): NumericFunction {
  return (left, right) => {
    const type = commonType(left.type, right.type);
    return numberValue(type, convert((isTrue(applyBinary(operator, right, left)) ? right : left).number, type));
  };
}

const [min, max, sqrt] = [chosen('<'), chosen('>'), floating(Math.sqrt)];
const OF_MATH = ['floor', 'ceil', 'trunc', 'exp', 'log', 'log2', 'log10', 'sin', 'cos', 'tan', 'tanh', 'pow'] as const;

/** Each takes as many operands as its `length` says. */
const ON_ELEMENTS = new Map<string, NumericFunction>([
  ['min', min],
  ['max', max],
  ['clamp', (value, low, high) => min(max(value, low), high)],
  ['abs', (operand) => applyUnary(operand.number < 0 ? '-' : '+', operand)],
  ['fabs', floating(Math.abs)],
  ['fmin', floating((a, b) => (Number.isNaN(a) || b < a ? b : a))],
  ['fmax', floating((a, b) => (Number.isNaN(a) || b > a ? b : a))],
  ['fmod', floating((a, b) => a % b)],
  ['round', floating((number) => Math.sign(number) * Math.round(Math.abs(number)))],
  ['isnan', ({ number }) => booleanValue(Number.isNaN(number))],
  ['isinf', ({ number }) => booleanValue(number === Infinity || number === -Infinity)],
  ['isfinite', ({ number }) => booleanValue(Number.isFinite(Number(number)))],
  ['sqrt', sqrt],
  ...OF_MATH.map((name) => [name, floating(Math[name])] as const),
]);

type VectorFunction = (context: Context, operands: readonly Value[], texts: readonly string[]) => NumberValue;

const dot: VectorFunction = (context, operands, texts) => {
  const products = elementWise(context, operands, texts, (left, right) => applyBinary('*', left, right));
  const terms = (listOf(context, products) ?? [products]) as NumberValue[];
  return terms.reduce((sum, term) => applyBinary('+', sum, term));
};

const length: VectorFunction = (context, [vector], [text]) => sqrt(dot(context, [vector, vector], [text, text]));

const distance: VectorFunction = (context, operands, texts) =>
  length(context, [elementWise(context, operands, texts, (left, right) => applyBinary('-', left, right))], texts);

/** With the number of their operands. */
const ON_VECTORS = new Map<string, readonly [VectorFunction, number]>([
  ['dot', [dot, 2]],
  ['length', [length, 1]],
  ['distance', [distance, 2]],
]);

export function plainName(name: string): string {
  return name.replace(/^(std|(cl::)?sycl)?::/, '');
}

export function isFunction(name: string): boolean {
  return ON_ELEMENTS.has(plainName(name)) || ON_VECTORS.has(plainName(name));
}

export function unknownFunction(name: string): Refusal {
  return new Refusal(
    `The debugger runs none of the program's code, so it cannot call ${name}. It knows min, sqrt, dot and the like.`,
  );
}

export function callFunction(context: Context, name: string, operands: () => Value[], texts: readonly string[]): Value {
  const onElements = ON_ELEMENTS.get(plainName(name));
  const [onVectors, count = onElements?.length] = ON_VECTORS.get(plainName(name)) ?? [];
  if (count === undefined) throw unknownFunction(name);
  if (texts.length !== count)
    throw new Refusal(`${name} takes ${['one value', 'two values', 'three values'][count - 1]}.`);
  return onVectors ? onVectors(context, operands(), texts) : elementWise(context, operands(), texts, onElements!);
}
