// What the classes of SYCL and libc++ hold, read through their members.
import { accessorLayout, heldPointer } from '../../compiler/abi/sycl-classes';
import { POINTER_SIZE } from '../../compiler/llvm/data-layout';
import { viewOfValue } from '../../compiler/kernel/captures';
import { product } from '../../compiler/kernel/launch';
import { findMember, type Member, type SourceType } from '../../compiler/llvm/source-type';
import { Refusal } from '../refusal';
import { BOOL, CHAR, isCharacter, isClass } from './builtin-types';
import {
  type DebugMemory,
  type NumberValue,
  type Sequence,
  type StoredValue,
  type Value,
  memberOf,
  numberValue,
  objectAt,
  readNumber,
  requiredMember,
  unsignedAt,
} from './value';

export const NOT_CONSTRUCTED = 'It is not constructed yet.';

export function isAccessor(type: SourceType): boolean {
  return accessorLayout(type) !== undefined;
}

export function isAtomicReference(type: SourceType): boolean {
  return isClass(type, 'sycl::atomic_ref', 'sycl::atomic');
}

export function isVector(type: SourceType): boolean {
  return isClass(type, 'sycl::vec', 'sycl::marray');
}

export function isIndex(type: SourceType): boolean {
  return isClass(type, 'sycl::id', 'sycl::range', 'sycl::item');
}

/** The numbers of the `id` or `range` that is the member `name`, if there is one. */
export function indexMember(memory: DebugMemory, value: StoredValue, name: string): number[] | undefined {
  const member = memberOf(memory, value, name);
  const values = member && isIndex(member.type) ? sequenceOf(memory, member) : undefined;
  return values && Array.from({ length: values.shape[0] }, (_, at) => unsignedAt(memory, elementAddress(values, at)));
}

function targetOf({ type }: StoredValue): SourceType {
  return type.kind === 'pointer' ? type.target : type;
}

function row(element: SourceType, address: number, count: number): Sequence {
  return { element, address, shape: [count], strides: [element.size] };
}

/** Garbage in a container that is not constructed yet must not pass for its size. */
function plausible(memory: DebugMemory, sequence: Sequence): Sequence {
  const { address, shape, strides } = sequence;
  const fits =
    Number.isInteger(shape[0]) && shape[0] >= 0 && address + shape[0] * strides[0] <= memory.linear.bytes.length;
  if (!fits) throw new Refusal(NOT_CONSTRUCTED);
  return sequence;
}

function accessorElements(memory: DebugMemory, value: StoredValue): Sequence {
  // Reading the pointer refuses an accessor that is not there yet.
  unsignedAt(memory, value.address + heldPointer(value.type)!.offset);
  const { element, address, range, extents } = viewOfValue(
    '',
    value.type,
    memory.linear.view,
    value.address,
    () => undefined,
  )!;
  if (range.length === 0) return row(element, address, 1);
  return plausible(memory, { element, address, shape: range, strides: stridesOf(extents, element) });
}

function stridesOf(extents: readonly number[], element: SourceType): number[] {
  return extents.map((_, from) => product(extents.slice(from + 1)) * element.size);
}

/** What a buffer holds now, wherever that is. Commands that have not run yet have not changed it. */
function bufferElements(memory: DebugMemory, value: StoredValue, element: SourceType): Sequence {
  const [id, start] = ['id_', 'start_'].map((name) => unsignedAt(memory, requiredMember(memory, value, name).address));
  const [buffer, shape] = [memory.buffer(id), indexMember(memory, value, 'range_')!];
  const end = start + product(shape) * element.size;
  if (!buffer || end > buffer.size) throw new Refusal(NOT_CONSTRUCTED);
  const [copy] = buffer.newestCopies(start, end) as [number?];
  if (copy !== undefined) return { element, address: copy + start, shape, strides: stridesOf(shape, element) };
  const state = buffer.current === 'nowhere' ? 'with no data yet' : 'partly on the host and partly on the device';
  throw new Refusal(`A buffer of ${shape.join(' × ')}, ${state}.`);
}

/** The pointers between which a `std::vector` keeps its elements, unless those are bits. */
export function vectorEnds(type: SourceType): readonly [begin: Member, end: Member] | undefined {
  const end = isClass(type, 'std::vector', 'std::valarray') && findMember(type, '__end_');
  return end ? [findMember(type, '__begin_')!, end] : undefined;
}

function vectorElements(memory: DebugMemory, value: StoredValue): Sequence {
  const begin = requiredMember(memory, value, '__begin_');
  const address = unsignedAt(memory, begin.address);
  const bits = memberOf(memory, value, '__size_');
  if (bits) return { element: BOOL, address, shape: [unsignedAt(memory, bits.address)], strides: [1 / 8] };
  const bytes = unsignedAt(memory, requiredMember(memory, value, '__end_').address) - address;
  return row(targetOf(begin), address, bytes / targetOf(begin).size);
}

/** This is libc++'s alternate layout, which WebAssembly uses. */
function stringElements(memory: DebugMemory, { address }: StoredValue): Sequence {
  const last = Math.floor(unsignedAt(memory, address + 2 * POINTER_SIZE) / 256 ** (POINTER_SIZE - 1));
  if (last & 0x80) return row(CHAR, unsignedAt(memory, address), unsignedAt(memory, address + POINTER_SIZE));
  return row(CHAR, address, last <= 3 * POINTER_SIZE - 2 ? last : -1);
}

function spanElements(memory: DebugMemory, value: StoredValue): Sequence {
  const data = memberOf(memory, value, '__data_') ?? requiredMember(memory, value, 'data_');
  const size = memberOf(memory, value, '__size_') ?? memberOf(memory, value, 'size_');
  const fixed = value.type.kind === 'record' ? Number(value.type.templateArguments[1]) : 0;
  return row(targetOf(data), unsignedAt(memory, data.address), size ? unsignedAt(memory, size.address) : fixed);
}

export function isString(type: SourceType): boolean {
  if (type.kind === 'array') return isCharacter(type.element);
  if (!isClass(type, 'std::basic_string', 'std::basic_string_view')) return false;
  const [character] = type.templateArguments;
  return typeof character === 'object' ? character.size === 1 : /string$|<char,/.test(type.name);
}

const ELEMENT_MEMBERS = new Map([
  ['sycl::item', 'id_'],
  ['sycl::id', 'values_'],
  ['sycl::range', 'values_'],
  ['sycl::marray', 'values_'],
  ['sycl::vec', 'values_'],
  ['std::array', '__elems_'],
]);

/** Where the elements are, for an array or a class that holds a fixed number within itself. */
export function inlineElements(type: SourceType): { element: SourceType; offset: number; count: number } | undefined {
  if (type.kind === 'array') return { element: type.element, offset: 0, count: type.count };
  if (type.kind !== 'record' || !ELEMENT_MEMBERS.has(type.template)) return undefined;
  const member = findMember(type, ELEMENT_MEMBERS.get(type.template)!);
  const inner = member && inlineElements(member.type);
  if (!inner) return undefined;
  // A vec of three has room for four.
  const used = (type.template === 'sycl::vec' && Number(type.templateArguments[1])) || Infinity;
  return { element: inner.element, offset: member.offset + inner.offset, count: Math.min(inner.count, used) };
}

/** The elements of an array, a container, an accessor, a `vec` or an `id`. A pointer is none of these. */
export function sequenceOf(memory: DebugMemory, value: Value): Sequence | undefined {
  if (value.kind === 'rows') return value.sequence;
  if (value.kind !== 'stored') return undefined;
  const { type, address } = value;
  const inline = inlineElements(type);
  if (inline) return row(inline.element, address + inline.offset, inline.count);
  if (type.kind !== 'record') return undefined;
  if (isAccessor(type)) return accessorElements(memory, value);
  switch (type.template) {
    case 'sycl::buffer':
      return bufferElements(memory, value, type.templateArguments[0] as SourceType);
    case 'std::valarray':
    case 'std::vector':
      return plausible(memory, vectorElements(memory, value));
    case 'std::basic_string':
      return isString(type) ? plausible(memory, stringElements(memory, value)) : undefined;
    case 'std::basic_string_view':
    case 'std::span':
    case 'sycl::span':
      return plausible(memory, spanElements(memory, value));
    default:
      return undefined;
  }
}

export function elementCount({ shape }: Sequence): number {
  return product(shape);
}

/** The address of an element, by its row-major index. */
export function elementAddress({ address, shape, strides }: Sequence, index: number): number {
  let offset = 0;
  for (let dimension = shape.length - 1, rest = index; dimension >= 0; dimension--) {
    offset += (rest % shape[dimension]) * strides[dimension];
    rest = Math.floor(rest / shape[dimension]);
  }
  return address + offset;
}

/** The row-major index of the element that holds this byte. */
export function indexOfAddress({ address: first, shape, strides }: Sequence, address: number): number | undefined {
  let [index, rest] = [0, address - first];
  for (let dimension = 0; dimension < shape.length; dimension++) {
    const step = Math.floor(rest / strides[dimension]);
    if (!(step >= 0 && step < shape[dimension])) return undefined;
    index = index * shape[dimension] + step;
    rest -= step * strides[dimension];
  }
  return index;
}

export function elementAt(sequence: Sequence, index: number): StoredValue {
  const address = elementAddress(sequence, index);
  const bits = sequence.strides[0] === 1 / 8 ? { offset: index % 8, width: 1 } : undefined;
  return { kind: 'stored', type: sequence.element, address: Math.floor(address), bits };
}

const POINTER_MEMBERS = new Map([
  ['std::unique_ptr', '__ptr_'],
  ['std::shared_ptr', '__ptr_'],
  ['std::weak_ptr', '__ptr_'],
  ['std::__wrap_iter', '__i_'],
]);

/** Where a class that stands for a pointer keeps it. */
export function pointerMember(type: SourceType): Pick<Member, 'type' | 'offset'> | undefined {
  if (type.kind !== 'record' || isAccessor(type)) return undefined;
  const name = POINTER_MEMBERS.get(type.template);
  return name ? findMember(type, name) : heldPointer(type);
}

export function isPointerLike(type: SourceType): boolean {
  return type.kind === 'pointer' || pointerMember(type) !== undefined;
}

/** The plain pointer that a pointer, a smart pointer, an iterator or a `multi_ptr` holds. */
export function pointerOf(memory: DebugMemory, value: Value): NumberValue | undefined {
  if (value.kind === 'number') return value.type.kind === 'pointer' ? value : undefined;
  if (value.kind !== 'stored' || !isPointerLike(value.type)) return undefined;
  const { type, offset } = pointerMember(value.type) ?? { type: value.type, offset: 0 };
  return numberValue(type, readNumber(memory, { kind: 'stored', type, address: value.address + offset }));
}

export function pointee(memory: DebugMemory, { type, number }: NumberValue, index = 0): StoredValue {
  const target = type.kind === 'pointer' ? type.target : type;
  return objectAt(memory, target, Number(number) + index * target.size);
}

/** The elements from where a pointer points to the end of its allocation, if it has a live one. */
export function pointedElements(memory: DebugMemory, pointer: NumberValue): Sequence | undefined {
  const { type, address } = pointee(memory, pointer);
  const allocation = memory.allocationAt(address);
  if (!allocation || allocation.freed || type.size === 0 || address < allocation.address) return undefined;
  const { stride, size } = allocation;
  const offset = stride ? (address - allocation.address) % stride : address - allocation.address;
  return row(type, address, Math.max(0, Math.floor((size - offset) / type.size)));
}

/** The elements that a value holds or points to. */
export function elementsOf(memory: DebugMemory, value: Value): Sequence | undefined {
  const pointer = pointerOf(memory, value);
  return pointer ? pointedElements(memory, pointer) : sequenceOf(memory, value);
}
