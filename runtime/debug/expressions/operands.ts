// Turning values into what operators need: numbers, elements and members. `text` names the value in messages.
import type { RecordType, SourceType } from '../../llvm/source-type';
import { Refusal, UninitializedValue } from '../refusal';
import { isClass, isNumeric, pointerTo, syclClass } from '../values/builtin-types';
import { containerOf, unwrapped } from '../values/containers';
import {
  elementAt,
  elementCount,
  isAccessor,
  isAtomicReference,
  isIndex,
  isPointerLike,
  isVector,
  pointee,
  pointerOf,
  sequenceOf,
} from '../values/library-types';
import { typeText } from '../values/type-text';
import {
  type NumberValue,
  type Sequence,
  type StoredValue,
  type Value,
  checkAddress,
  memberOf,
  numberValue,
  readNumber,
} from '../values/value';
import { charactersOf, membersOf, valueText } from '../values/value-text';
import { applyBinary, isTrue } from './arithmetic';
import type { Context } from './context';
import { OWN_IDS, answer } from './id-queries';

const SWIZZLE = syclClass('sycl::vec', 'swizzle');
const HALVES = new Map<string, (index: number, count: number) => boolean>([
  ['lo', (index, count) => index < count / 2],
  ['hi', (index, count) => index >= count / 2],
  ['even', (index) => index % 2 === 0],
  ['odd', (index) => index % 2 === 1],
]);

function ownIds(context: Context, value: Value): Value | undefined {
  const query = value.type.kind === 'record' && OWN_IDS.get(value.type.template);
  const inMemory = value.kind === 'stored' && isIndex(value.type);
  return query && context.workItem && !inMemory ? answer(query, context.workItem) : undefined;
}

/** The elements of a braced list, an `id`, a `range`, an `item`, a `vec` or an `marray`. */
export function listOf(context: Context, value: Value): readonly Value[] | undefined {
  if (value.kind === 'list') return value.elements;
  if (!isIndex(value.type) && !isVector(value.type)) return undefined;
  const sequence = sequenceOf(context.memory, value);
  if (sequence) return Array.from({ length: sequence.shape[0] }, (_, index) => elementAt(sequence, index));
  const ids = ownIds(context, value);
  return ids && listOf(context, ids);
}

export function toNumber(context: Context, value: Value, text: string): NumberValue {
  if (value.kind === 'number') return value;
  const { memory } = context;
  try {
    if (value.kind === 'stored' && isNumeric(value.type)) return numberValue(value.type, readNumber(memory, value));
    if (value.kind === 'stored' && value.type.kind === 'array') {
      return numberValue(pointerTo(value.type.element), BigInt(value.address));
    }
    const list = listOf(context, value);
    if (list?.length === 1) return toNumber(context, list[0], text);
    const pointer = pointerOf(memory, value);
    if (pointer) return isAtomicReference(value.type) ? toNumber(context, pointee(memory, pointer), text) : pointer;
    const single = isAccessor(value.type) && (value.type as RecordType).templateArguments[1] === 0n;
    if (single) return toNumber(context, elementAt(sequenceOf(memory, value)!, 0), text);
    const inner = unwrapped(memory, value);
    if (inner !== value) return toNumber(context, inner, text);
    const parts = isVector(value.type) ? 'elements' : 'dimensions';
    if (list) throw new Refusal(`${text} has ${list.length} ${parts}. Choose one, as in ${text}[0].`);
  } catch (error) {
    throw error instanceof UninitializedValue ? new UninitializedValue(`${text} is uninitialized.`) : error;
  }
  throw new Refusal(`${text} is not a number: its type is ${typeText(value.type)}.`);
}

export function toIndex(context: Context, value: Value, text: string): number {
  const { type, number } = toNumber(context, value, text);
  if (typeof number !== 'bigint' || type.kind === 'pointer') throw new Refusal(`The index ${text} is not an integer.`);
  return Number(number);
}

function checkIndex(index: number, count: number, text: string): void {
  if (index >= 0 && index < count) return;
  const extent = count === 0 ? 'which is empty' : `whose indices run from 0 to ${count - 1}`;
  throw new Refusal(`The index ${index} is outside ${text}, ${extent}.`);
}

export function dereference(context: Context, pointer: NumberValue, index: number, text: string): StoredValue {
  const { memory } = context;
  const target = pointee(memory, pointer, index);
  if (target.type.kind === 'void') throw new Refusal(`${text} points to ${target.type.name}. Cast it first.`);
  if (pointer.number === 0n) throw new Refusal(`${text} is null.`);
  const allocation = memory.allocationAt(Number(pointer.number));
  if (allocation?.freed) throw new Refusal(`${text} points to freed memory.`);
  if (allocation && allocation.stride === 0) {
    const offset = target.address - allocation.address;
    if (offset < 0 || offset + target.type.size > allocation.size) {
      const count = Math.floor(allocation.size / target.type.size);
      throw new Refusal(`${text}[${index}] is outside its allocation of ${count} elements.`);
    }
  }
  checkAddress(memory, target.address, target.type.size);
  return target;
}

function rowOf(value: Value, sequence: Sequence, index: number, text: string): Value {
  const { element, address, shape, strides } = sequence;
  checkIndex(index, shape[0], text);
  if (shape.length === 1) return elementAt(sequence, index);
  const rest = { element, address: address + index * strides[0], shape: shape.slice(1), strides: strides.slice(1) };
  return { kind: 'rows', type: value.type, sequence: rest };
}

export function indexInto(context: Context, value: Value, index: number, text: string): Value {
  if (value.kind === 'list') {
    checkIndex(index, value.elements.length, text);
    return value.elements[index];
  }
  const ids = ownIds(context, value);
  if (ids) return indexInto(context, ids, index, text);
  const sequence = sequenceOf(context.memory, value);
  if (sequence) return rowOf(value, sequence, index, text);
  const container = containerOf(context.memory, value);
  if (container) {
    checkIndex(index, container.count, text);
    return container.at(index);
  }
  const pointer = isNumeric(value.type) ? toNumber(context, value, text) : pointerOf(context.memory, value);
  if (pointer?.type.kind !== 'pointer')
    throw new Refusal(`${text} cannot be indexed: its type is ${typeText(value.type)}.`);
  // An index of type size_t wraps, so `p[i - 1]` is `p[-1]` where `i` is 0.
  return dereference(context, pointer, index | 0, text);
}

/** Strings compare by their characters, and ids and vectors as wholes. */
export function areEqual(context: Context, one: Value, other: Value, texts: readonly [string, string]): boolean {
  if (one.kind !== 'number' && other.kind !== 'number') {
    const byContent = [one, other].some(({ kind, type }) => kind === 'string' || type.kind === 'record');
    const [first, second] = byContent ? [one, other].map((each) => charactersOf(context.memory, each)) : [];
    if (first !== undefined && second !== undefined) return first === second;
    const [ones, others] = [listOf(context, one), listOf(context, other)];
    if (ones && ones.length === others?.length)
      return ones.every((each, at) => areEqual(context, each, others[at], texts));
  }
  return isTrue(applyBinary('==', toNumber(context, one, texts[0]), toNumber(context, other, texts[1])));
}

/** An accessor or a buffer takes a whole `id` too, and a map takes a key. */
export function subscript(context: Context, value: Value, index: Value, text: string, indexText: string): Value {
  const { memory } = context;
  const container = containerOf(memory, value);
  if (container?.keyed) {
    for (let at = 0; at < container.count; at++) {
      const [key, mapped] = membersOf(memory, container.at(at));
      if (areEqual(context, key.value, index, [`A key of ${text}`, indexText])) return mapped.value;
    }
    throw new Refusal(`${text} has no key ${valueText(memory, index)}.`);
  }
  const list = isAccessor(value.type) || isClass(value.type, 'sycl::buffer') ? listOf(context, index) : undefined;
  if (!list) return indexInto(context, value, toIndex(context, index, indexText), text);
  const dimensions = sequenceOf(context.memory, value)?.shape.length;
  if (list.length !== dimensions)
    throw new Refusal(`${text} has ${dimensions} dimensions, but ${indexText} has ${list.length}.`);
  return list.reduce((rows, each) => indexInto(context, rows, toIndex(context, each, indexText), text), value);
}

/** The element of a `vec` that a name such as `x`, `r` or `s3` stands for. */
export function componentIndex(type: SourceType, name: string): number | undefined {
  if (!isClass(type, 'sycl::vec') || !/^([xyzwrgba]|s[\dA-F])$/.test(name)) return undefined;
  return name.length === 2 ? parseInt(name[1], 16) : 'xyzwrgba'.indexOf(name) % 4;
}

/** One element of a `vec`, or a swizzle such as `zyx` or `lo`. */
export function vecComponent(context: Context, value: Value, name: string, text: string): Value | undefined {
  if (!isClass(value.type, 'sycl::vec')) return undefined;
  const index = componentIndex(value.type, name);
  if (index !== undefined) return indexInto(context, value, index, text);
  const all = listOf(context, value)!;
  const half = HALVES.get(name);
  const elements = /^([xyzw]{2,4}|[rgba]{2,4})$/.test(name)
    ? [...name].map((letter) => vecComponent(context, value, letter, text)!)
    : half && all.filter((_, at) => half(at, all.length));
  return elements && (elements.length === 1 ? elements[0] : { kind: 'list', type: SWIZZLE, elements });
}

export function member(context: Context, value: Value, name: string, text: string): Value {
  const { memory } = context;
  const found = (value.kind === 'stored' && memberOf(memory, value, name)) || vecComponent(context, value, name, text);
  if (found) return found;
  if (isPointerLike(value.type)) throw new Refusal(`${text} is a pointer. Write ${text}->${name}.`);
  const names = value.kind === 'stored' ? membersOf(memory, value).map((each) => each.name) : [];
  const others = names.length > 0 && !names[0].startsWith('__') ? ` It has ${names.join(', ')}.` : '';
  throw new Refusal(`${typeText(value.type)} has no member ${name}.${others}`);
}

/** The elements of anything that a braced list can be assigned to. */
export function partsOf(context: Context, value: StoredValue, count: number, text: string): Value[] {
  if (isClass(value.type, 'std::basic_string'))
    throw new Refusal(`The debugger can set only single characters of ${text}.`);
  const sequence = sequenceOf(context.memory, value);
  const members = sequence ? [] : membersOf(context.memory, value).map((each) => each.value);
  const size = sequence ? elementCount(sequence) : members.length;
  if (size !== count) throw new Refusal(`${text} takes ${size || 'no list of'} values, not ${count}.`);
  return sequence ? Array.from({ length: count }, (_, index) => elementAt(sequence, index)) : members;
}
