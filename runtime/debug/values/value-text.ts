// A value as one line of text.
import type { Member, SourceType } from '../../llvm/source-type';
import { Refusal, UninitializedValue } from '../refusal';
import { CHAR, isCharacter, isClass, isNumeric } from './builtin-types';
import { floatText } from './floats';
import {
  elementAt,
  elementCount,
  indexMember,
  isAccessor,
  isIndex,
  isString,
  pointedElements,
  pointee,
  pointerOf,
  sequenceOf,
} from './library-types';
import {
  type DebugMemory,
  type NamedValue,
  type NumberValue,
  type Numeric,
  type Sequence,
  type StoredValue,
  type Value,
  addressText,
  checkAddress,
  memberOf,
  objectAt,
  readNumber,
} from './value';

const UNINITIALIZED = '<uninitialized>';
const PREVIEW_ELEMENTS = 8;
const PREVIEW_DEPTH = 2;
const STRING_LIMIT = 200;
/** Classes that read best as their one telling member. */
const WRAPPED_MEMBERS = new Map([
  ['sycl::private_memory', 'value_'],
  ['sycl::reducer', 'cell_'],
  ['sycl::h_item', 'logical_id_'],
  ['std::atomic', '__a_'],
  ['std::__cxx_atomic_impl', '__a_value'],
]);

export function idText(id: readonly number[]): string {
  return id.length === 1 ? String(id[0]) : `{${id.join(', ')}}`;
}

/** A type's name without the default template arguments that nobody writes. */
export function typeText({ name }: SourceType): string {
  const inner = '(?:[^<>]|<(?:[^<>]|<[^<>]*>)*>)*';
  const defaults = new RegExp(`, std::(?:allocator|char_traits|default_delete|less)<${inner}>`, 'g');
  return name.replace(defaults, '').replaceAll(' >', '>').replaceAll('std::basic_string<char>', 'std::string');
}

function numberText(type: SourceType, number: Numeric, hex = false): string {
  if (typeof number === 'number') return floatText(number, type.size);
  if (type.kind === 'pointer') return number === 0n ? 'nullptr' : addressText(number);
  if (type.kind === 'enum') {
    const enumerator = type.enumerators.find(({ value }) => value === number);
    if (enumerator) return enumerator.name;
  }
  if (type.kind === 'scalar' && type.encoding === 'bool') return String(number !== 0n);
  const digits = hex ? `0x${BigInt.asUintN(type.size * 8, number).toString(16)}` : String(number);
  return isCharacter(type) && number >= 32 && number < 127
    ? `${digits} '${String.fromCharCode(Number(number))}'`
    : digits;
}

/** The members that a user would look for: those of bases too, and none of a SYCL class, whose inside is ours. */
export function membersOf(memory: DebugMemory, { type, address }: StoredValue): NamedValue[] {
  if (type.kind !== 'record' || type.template.startsWith('sycl::')) return [];
  return type.members.flatMap((member: Member) => {
    const value = objectAt(memory, member.type, address + member.offset, member.bits);
    if (member.name === '') return membersOf(memory, value);
    return /^(_vptr\$|__padding)/.test(member.name) ? [] : [{ name: member.name, value }];
  });
}

/** Never throws a refusal: what cannot be read says so in its text. */
export function valueText(memory: DebugMemory, value: Value, hex = false): string {
  return new TextWriter(memory, hex).write(value, 0);
}

class TextWriter {
  constructor(
    private readonly memory: DebugMemory,
    private readonly hex: boolean,
  ) {}

  write(value: Value, depth: number): string {
    try {
      return this.textOf(value, depth);
    } catch (error) {
      if (error instanceof UninitializedValue) return UNINITIALIZED;
      if (error instanceof Refusal) return `<${error.message[0].toLowerCase()}${error.message.slice(1, -1)}>`;
      throw error;
    }
  }

  private textOf(value: Value, depth: number): string {
    const pointer = pointerOf(this.memory, value);
    if (pointer) return this.pointer(pointer, depth);
    switch (value.kind) {
      case 'number':
        return numberText(value.type, value.number, this.hex);
      case 'list':
        return this.braced(value.type, value.elements.length, (index) => this.write(value.elements[index], depth + 1));
      case 'rows':
        return this.elements(value.type, value.sequence, depth);
      case 'handle':
        return value.type.name;
      case 'stored':
        return this.stored(value, depth);
    }
  }

  private stored(value: StoredValue, depth: number): string {
    const { type } = value;
    if (isNumeric(type)) return numberText(type, readNumber(this.memory, value), this.hex);
    const sequence = sequenceOf(this.memory, value);
    if (sequence && isString(type) && !this.memory.isUninitialized(sequence.address, 1)) {
      return this.quoted(sequence.address, sequence.shape[0], type.kind === 'array');
    }
    if (sequence) return this.elements(type, sequence, depth);
    if (isClass(type, 'sycl::nd_range')) {
      const [global, local] = ['global_range_', 'local_range_'].map((name) => indexMember(this.memory, value, name));
      if (global && local) return `{global = ${idText(global)}, local = ${idText(local)}}`;
    }
    if (isClass(type, 'sycl::buffer')) {
      const range = indexMember(this.memory, value, 'range_');
      if (range) return `buffer of ${range.join(' × ')}`;
    }
    if (isClass(type, 'std::optional')) {
      const [engaged, held] = ['__engaged_', '__val_'].map((name) => memberOf(this.memory, value, name));
      if (engaged && held) return readNumber(this.memory, engaged) ? this.write(held, depth) : 'nullopt';
    }
    const parts = isClass(type, 'std::tuple', 'std::complex') ? this.partsOf(value) : [];
    if (parts.length > 0) return this.braced(type, parts.length, (at) => this.write(parts[at].value, depth + 1));
    const wrapped = type.kind === 'record' && WRAPPED_MEMBERS.get(type.template);
    const inner = wrapped && memberOf(this.memory, value, wrapped);
    if (inner) return this.write(inner, depth);
    const members = membersOf(this.memory, value);
    if (members.length === 0 || members.some(({ name }) => name.startsWith('__'))) return shortName(type);
    if (depth >= PREVIEW_DEPTH) return '{…}';
    return this.braced(
      type,
      members.length,
      (at) => `${members[at].name} = ${this.write(members[at].value, depth + 1)}`,
    );
  }

  private partsOf(value: StoredValue): NamedValue[] {
    return membersOf(this.memory, memberOf(this.memory, value, '__base_') ?? value);
  }

  private pointer(pointer: NumberValue, depth: number): string {
    const text = numberText(pointer.type, pointer.number);
    if (pointer.number === 0n || depth > 0) return text;
    const target = pointee(this.memory, pointer);
    if (this.memory.allocationAt(target.address)?.freed) return `${text} (freed)`;
    const elements = pointedElements(this.memory, pointer);
    if (elements && elements.shape[0] !== 1) return `${text} ${this.elements(pointer.type, elements, depth)}`;
    if (!elements && isCharacter(target.type)) return `${text} ${this.quoted(target.address, Infinity, true)}`;
    return target.type.size === 0 ? text : `${text} → ${this.write(target, depth + 1)}`;
  }

  private elements(type: SourceType, sequence: Sequence, depth: number): string {
    const sized =
      type.kind === 'pointer' || isAccessor(type) || isClass(type, 'std::vector', 'std::span', 'sycl::span');
    const size = sized ? `[${sequence.shape.join(' × ')}] ` : '';
    const count = elementCount(sequence);
    if (depth >= PREVIEW_DEPTH && !isIndex(type)) return `${size}{…}`;
    const texts = Array.from({ length: Math.min(count, PREVIEW_ELEMENTS) }, (_, index) =>
      this.write(elementAt(sequence, index), depth + 1),
    );
    if (count > 0 && texts.every((text) => text === UNINITIALIZED)) {
      return count === texts.length ? size + UNINITIALIZED : `${size}{?, …}`;
    }
    return size + this.braced(type, count, (index) => texts[index].replace(UNINITIALIZED, '?'));
  }

  private braced(type: SourceType, count: number, textAt: (index: number) => string): string {
    if (count === 1 && isIndex(type)) return textAt(0);
    const texts = Array.from({ length: Math.min(count, PREVIEW_ELEMENTS) }, (_, index) => textAt(index));
    return `{${texts.join(', ')}${count > texts.length ? ', …' : ''}}`;
  }

  private quoted(address: number, length: number, endsAtZero: boolean): string {
    checkAddress(this.memory, address || 1024, length && CHAR.size);
    const bytes = this.memory.linear.bytes.subarray(address, address + Math.min(length, STRING_LIMIT));
    const end = endsAtZero ? bytes.indexOf(0) : -1;
    const text = JSON.stringify(new TextDecoder().decode(end < 0 ? bytes : bytes.subarray(0, end)));
    return end < 0 && length > STRING_LIMIT ? `${text}…` : text;
  }
}

function shortName(type: SourceType): string {
  return type.kind === 'record' && typeText(type).length > 40 ? type.template : typeText(type);
}
