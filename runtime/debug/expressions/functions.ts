// The free functions that an expression may call, and how they and the operators apply to vectors.
import { Refusal } from '../refusal';
import { DOUBLE, isFloating } from '../values/builtin-types';
import { isVector } from '../values/library-types';
import { binary, choose, commonType, converted, intNode, unary } from './arithmetic';
import { listOf, toNumber } from './objects';
import { MATH, type MathName } from './operations';
import { type Environment, type Node, type Term, constant, node } from './tree';

type NumericFunction = (...operands: Node[]) => Node;

/** Applies a function of numbers to each element of vectors or ids. A scalar among them goes with every element. */
export function elementWise(
  environment: Environment,
  operands: readonly Term[],
  texts: readonly string[],
  apply: NumericFunction,
): Term {
  const lists = operands.map((operand) => listOf(environment, operand));
  const shaped = lists.findIndex((list) => list !== undefined && list.length > 1);
  if (shaped < 0) return apply(...operands.map((operand, at) => toNumber(environment, operand, texts[at])));
  const [{ type }, model] = [operands[shaped], lists[shaped]!];
  const other = lists.findIndex((list) => list !== undefined && list.length !== model.length);
  if (other >= 0)
    throw new Refusal(
      `${texts[shaped]} has ${model.length} elements, but ${texts[other]} has ${lists[other]!.length}.`,
    );
  const elements = model.map((element, index) => {
    const numbers = operands.map((operand, at) => toNumber(environment, lists[at]?.[index] ?? operand, texts[at]));
    // A scalar takes the type of a vector's elements first.
    const result = apply(...(isVector(type) ? numbers.map((number) => converted(number, element.type)) : numbers));
    const keepsType = isVector(type) && result.type.name !== 'bool';
    return keepsType ? converted(result, element.type) : result;
  });
  return { kind: 'list', type, elements };
}

function math(name: MathName, ...numbers: Node[]): Node {
  const type = numbers.map(({ type }) => (isFloating(type) ? type : DOUBLE)).reduce(commonType);
  return node(type, { op: 'math', name, operands: numbers.map((each) => converted(each, type)) });
}

function chosen(operator: '<' | '>'): NumericFunction {
  return (left, right) => choose(commonType(left.type, right.type), binary(operator, right, left), right, left);
}

function abs(operand: Node): Node {
  const [same, negated] = [unary('+', operand), unary('-', operand)];
  return choose(same.type, binary('<', operand, intNode(0)), negated, same);
}

const [min, max] = [chosen('<'), chosen('>')];
const INFINITY = constant(DOUBLE, Infinity);

/** Each takes as many operands as its `length` says. */
const ON_ELEMENTS = new Map<string, NumericFunction>([
  ['min', min],
  ['max', max],
  ['clamp', (value, low, high) => min(max(value, low), high)],
  ['abs', abs],
  ['isnan', (number) => binary('!=', number, number)],
  ['isinf', (number) => binary('==', math('fabs', number), INFINITY)],
  ['isfinite', (number) => binary('<', math('fabs', number), INFINITY)],
  ...(Object.keys(MATH) as MathName[]).map((name): [string, NumericFunction] => [
    name,
    MATH[name].length === 2 ? (left, right) => math(name, left, right) : (number) => math(name, number),
  ]),
]);

type VectorFunction = (environment: Environment, operands: readonly Term[], texts: readonly string[]) => Node;

const dot: VectorFunction = (environment, operands, texts) => {
  const products = elementWise(environment, operands, texts, (left, right) => binary('*', left, right));
  const terms = (listOf(environment, products) ?? [products]) as Node[];
  return terms.reduce((sum, term) => binary('+', sum, term));
};

const length: VectorFunction = (environment, [vector], [text]) =>
  math('sqrt', dot(environment, [vector, vector], [text, text]));

const distance: VectorFunction = (environment, operands, texts) =>
  length(environment, [elementWise(environment, operands, texts, (left, right) => binary('-', left, right))], texts);

/** With the number of their operands. */
const ON_VECTORS = new Map<string, readonly [VectorFunction, number]>([
  ['dot', [dot, 2]],
  ['length', [length, 1]],
  ['distance', [distance, 2]],
]);

function plainName(name: string): string {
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

export function callFunction(
  environment: Environment,
  name: string,
  operands: () => Term[],
  texts: readonly string[],
): Term {
  const onElements = ON_ELEMENTS.get(plainName(name));
  const [onVectors, count = onElements?.length] = ON_VECTORS.get(plainName(name)) ?? [];
  if (count === undefined) throw unknownFunction(name);
  if (texts.length !== count)
    throw new Refusal(`${name} takes ${['one value', 'two values', 'three values'][count - 1]}.`);
  return onVectors
    ? onVectors(environment, operands(), texts)
    : elementWise(environment, operands(), texts, onElements!);
}
