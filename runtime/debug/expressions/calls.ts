// The member functions that an expression may call. None runs code of the program's.
import { linearize } from '../../kernel/launch';
import { Refusal } from '../refusal';
import { SIZE, isClass, pointerTo } from '../values/builtin-types';
import { type Container, containerOf, unwrapped } from '../values/containers';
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
import { typeText } from '../values/type-text';
import { type StoredValue, type Value, numberValue, requiredMember } from '../values/value';
import { partsOfTuple } from '../values/value-text';
import { booleanValue } from './arithmetic';
import type { Context } from './context';
import { answer, queryOf } from './id-queries';
import { dereference, listOf, subscript, toIndex, vecComponent } from './operands';

/** Functions that return an `id` or a `range` that the object holds, and the member that holds it. */
export const INDEX_GETTERS = new Map([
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
  const known = queryOf(object.type.template, name, hasDimension);
  return known && answer(known, workItem);
}

function countingFunction({ count, at }: Omit<Container, 'keyed'>, name: string, text: string): Value | undefined {
  if (name === 'size' || name === 'length' || name === 'get_count') return size(count);
  if (name === 'empty') return booleanValue(count === 0);
  if (name !== 'front' && name !== 'back') return undefined;
  if (count === 0) throw new Refusal(`${text} is empty.`);
  return at(name === 'front' ? 0 : count - 1);
}

function wrapperFunction(context: Context, object: StoredValue, name: string, text: string): Value | undefined {
  const { memory } = context;
  const inner = unwrapped(memory, object);
  if (name === 'has_value' && isClass(object.type, 'std::optional')) return booleanValue(inner !== object);
  if (inner === object) return partsOfTuple(memory, object)?.find((part) => part.name === name)?.value;
  if (name === 'value' || name === 'count' || name === 'load') return inner;
  const end = isClass(object.type, 'std::stack') ? 'back' : 'front';
  return plainFunction(context, inner, name === 'top' ? end : name, text);
}

/** One that takes no operands. */
function plainFunction(context: Context, object: Value, name: string, text: string): Value | undefined {
  const { memory } = context;
  const range = name === 'size' && object.kind === 'stored' && heldIndex(context, object, 'get_range');
  if (range) return plainFunction(context, range, name, text);
  if (name === 'size' && isIndex(object.type)) {
    return size(listOf(context, object)!.reduce((count, each) => count * toIndex(context, each, text), 1));
  }
  const container = containerOf(memory, object);
  if (container) return countingFunction(container, name, text);
  const sequence = sequenceOf(memory, object);
  if (!sequence) {
    if (name === 'get' || name === 'get_raw') return pointerOf(memory, object);
    const referent = name === 'load' && pointerOf(memory, object);
    if (referent) return dereference(context, referent, 0, text);
    return object.kind === 'stored'
      ? wrapperFunction(context, object, name, text)
      : vecComponent(context, object, name, text);
  }
  const count = elementCount(sequence);
  if ((name === 'get_pointer' || name === 'get_multi_ptr') && object.kind === 'stored' && isAccessor(object.type)) {
    return pointerOf(memory, requiredMember(memory, object, 'data_'));
  }
  if (name === 'byte_size') return size(count * sequence.element.size);
  if (['data', 'c_str', 'begin'].includes(name) && !isAccessor(object.type)) {
    return numberValue(pointerTo(sequence.element), BigInt(sequence.address));
  }
  const at = (index: number): StoredValue => elementAt(sequence, index);
  return countingFunction({ count, at }, name, text) ?? vecComponent(context, object, name, text);
}

export function callMember(context: Context, object: Value, name: string, operands: Value[], text: string): Value {
  const [operand] = operands as [Value?];
  const result = operands.length <= 1 && query(context, object, name, operand !== undefined);
  if (result) return operand ? subscript(context, result, operand, `${text}.${name}()`, `given to ${name}`) : result;
  if (operands.length === 1 && (name === 'at' || name === 'get')) {
    return subscript(context, object, operands[0], text, `given to ${name}`);
  }
  const known = !operand && plainFunction(context, object, name, text);
  if (known) return known;
  throw new Refusal(
    `The debugger cannot call ${name} on ${typeText(object.type)}. It knows id queries, sizes and elements.`,
  );
}
