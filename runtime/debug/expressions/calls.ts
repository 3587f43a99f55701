// The functions that an expression may call. None runs code of the program's.
import { linearize } from '../../kernel/launch';
import { Refusal } from '../refusal';
import { DOUBLE, SIZE, isFloating, pointerTo } from '../values/builtin-types';
import {
  elementAt,
  elementCount,
  indexMember,
  indexValue,
  isAccessor,
  isIndex,
  pointerOf,
  sequenceOf,
} from '../values/library-types';
import { type NumberValue, type StoredValue, type Value, numberValue } from '../values/value';
import { typeText } from '../values/value-text';
import { applyBinary, applyUnary, booleanValue, commonType, convert, isTrue } from './arithmetic';
import type { Context } from './context';
import { ID_QUERIES, ID_VARIABLES } from './id-queries';
import { indexInto, listOf, toIndex, vecComponent } from './operands';

/** Functions that return an `id` or a `range` that the object holds, and the member that holds it. */
const INDEX_GETTERS = new Map([
  ['get_id', ['id_']],
  ['get_range', ['range_']],
  ['get_offset', ['offset_']],
  ['get_global_range', ['global_range_']],
  ['get_local_range', ['local_range_', 'logical_range_']],
  ['get_local_id', ['logical_id_']],
  ['get_logical_local_range', ['logical_range_']],
  ['get_logical_local_id', ['logical_id_']],
]);

function size(number: number): Value {
  return numberValue(SIZE, BigInt(number));
}

function heldIndex(context: Context, object: StoredValue, name: string): Value | undefined {
  const held = (member: string): number[] | undefined => indexMember(context.memory, object, member);
  if (name === 'get_linear_id') {
    const [id, range, offset] = ['id_', 'range_', 'offset_'].map(held);
    return id && range && size(linearize(id, range) - (offset ? linearize(offset, range) : 0));
  }
  const numbers = INDEX_GETTERS.get(name)?.map(held).find(Boolean);
  return numbers && indexValue(name.endsWith('range') ? 'sycl::range' : 'sycl::id', numbers);
}

function query(context: Context, object: Value, name: string, hasDimension: boolean): Value | undefined {
  const { workItem } = context;
  if (object.type.kind !== 'record' || !object.type.template.startsWith('sycl::')) return undefined;
  const held = object.kind === 'stored' && heldIndex(context, object, name);
  if (held || !workItem) return held || undefined;
  const known = ID_QUERIES.get(object.type.template)?.get(name);
  return (known && name === 'get_group' && hasDimension ? ID_VARIABLES.get('$group_id') : known)?.(workItem);
}

function containerFunction(context: Context, object: Value, name: string, text: string): Value | undefined {
  const { memory } = context;
  if (name === 'size' && isIndex(object.type)) {
    return size(listOf(context, object)!.reduce((count, each) => count * toIndex(context, each, text), 1));
  }
  const sequence = sequenceOf(memory, object);
  if (!sequence) {
    const range = name === 'size' && object.kind === 'stored' && heldIndex(context, object, 'get_range');
    if (range) return containerFunction(context, range, name, text);
    return name === 'get' || name === 'get_raw' ? pointerOf(memory, object) : undefined;
  }
  const count = elementCount(sequence);
  switch (name) {
    case 'size':
    case 'length':
    case 'get_count':
      return size(count);
    case 'byte_size':
      return size(count * sequence.element.size);
    case 'empty':
      return booleanValue(count === 0);
    case 'front':
    case 'back':
      if (count === 0) throw new Refusal(`${text} is empty.`);
      return elementAt(sequence, name === 'front' ? 0 : count - 1);
    case 'data':
    case 'c_str':
    case 'begin':
      return isAccessor(object.type) ? undefined : numberValue(pointerTo(sequence.element), BigInt(sequence.address));
    default:
      return vecComponent(context, object, name, text);
  }
}

export function callMember(context: Context, object: Value, name: string, operands: Value[], text: string): Value {
  const argument = operands.length === 1 ? toIndex(context, operands[0], `given to ${name}`) : undefined;
  const result = operands.length <= 1 && query(context, object, name, argument !== undefined);
  if (result) return argument === undefined ? result : indexInto(context, result, argument, `${text}.${name}()`);
  if (argument !== undefined && (name === 'at' || name === 'get')) return indexInto(context, object, argument, text);
  const known = operands.length === 0 && containerFunction(context, object, name, text);
  if (known) return known;
  throw new Refusal(
    `The debugger cannot call ${name} on ${typeText(object.type)}. It knows id queries, sizes and elements.`,
  );
}

type NumericFunction = (...operands: NumberValue[]) => NumberValue;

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

/** Each takes as many operands as its `length` says. */
const FUNCTIONS = new Map<string, NumericFunction>([
  ['min', chosen('<')],
  ['max', chosen('>')],
  ['abs', (operand) => applyUnary(operand.number < 0 ? '-' : '+', operand)],
  ['fabs', floating(Math.abs)],
  ['isnan', ({ number }) => booleanValue(Number.isNaN(number))],
  ['isinf', ({ number }) => booleanValue(number === Infinity || number === -Infinity)],
  ['isfinite', ({ number }) => booleanValue(Number.isFinite(Number(number)))],
  ...(['sqrt', 'floor', 'ceil', 'trunc', 'exp', 'log', 'log2', 'sin', 'cos', 'pow'] as const).map(
    (name) => [name, floating(Math[name])] as const,
  ),
]);

export function functionNamed(name: string, operandCount: number): NumericFunction {
  const known = FUNCTIONS.get(name.replace(/^(std|sycl)?::/, ''));
  if (!known) throw new Refusal(`The debugger cannot call ${name}. It knows ${[...FUNCTIONS.keys()].join(', ')}.`);
  if (operandCount !== known.length)
    throw new Refusal(`${name} takes ${known.length === 1 ? 'one value' : 'two values'}.`);
  return known;
}
