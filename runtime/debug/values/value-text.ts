// A value as one line of text.
import { bracedIdText } from '../../base/id-text';
import { NULL_GUARD } from '../../compiler/abi/host-layout';
import { delinearize } from '../../compiler/kernel/launch';
import type { Member, SourceType } from '../../compiler/llvm/source-type';
import type { WorkItemIds } from '../places/work-item-ids';
import { Refusal, UninitializedValue } from '../refusal';
import { CHAR, floatFormat, isCharacter, isClass, isNumeric } from './builtin-types';
import { type Container, containerOf, unwrapped } from './containers';
import { floatText } from './floats';
import { idsText } from './ids-text';
import {
  elementAddress,
  elementAt,
  elementCount,
  indexMember,
  indexOfAddress,
  isAccessor,
  isIndex,
  isString,
  isVector,
  pointedElements,
  pointee,
  pointerOf,
  sequenceOf,
} from './library-types';
import { typeText } from './type-text';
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
  requiredMember,
  unsignedAt,
} from './value';

const UNINITIALIZED = '<uninitialized>';
const PREVIEW_ELEMENTS = 8;
const PREVIEW_DEPTH = 2;
const STRING_LIMIT = 200;
/** A preview takes no further element once it is this long. */
const PREVIEW_LENGTH = 100;

function numberText(type: SourceType, number: Numeric, hex = false): string {
  if (typeof number === 'number') return floatText(number, floatFormat(type));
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

/** The parts of a tuple or a complex number, by names that say more than those of its members. */
export function partsOfTuple(memory: DebugMemory, value: StoredValue): NamedValue[] | undefined {
  if (!isClass(value.type, 'std::tuple', 'std::complex')) return undefined;
  const isComplex = value.type.template === 'std::complex';
  return membersOf(memory, memberOf(memory, value, '__base_') ?? value).map((part, index) => ({
    name: isComplex ? ['real', 'imag'][index] : `[${index}]`,
    value: part.value,
  }));
}

/** Never throws a refusal: what cannot be read says so in its text. */
export function valueText(memory: DebugMemory, value: Value, hex = false): string {
  return new TextWriter(memory, hex).write(value, 0);
}

/** The text of a value as the work-item that evaluates it sees it. */
export function textIn(
  { memory, workItem }: { memory: DebugMemory; workItem?: WorkItemIds },
  value: Value,
  hex = false,
): string {
  return new TextWriter(memory, hex, workItem).write(value, 0);
}

/** The first element from `start` on that has been written, where the one before it has not. */
function firstWritten(memory: DebugMemory, sequence: Sequence, start: number): number | undefined {
  const count = elementCount(sequence);
  const allocation = memory.allocationAt(sequence.address);
  if (start >= count || !allocation?.shadow || allocation.uniformly) return undefined;
  const end = elementAddress(sequence, count - 1) + sequence.element.size - allocation.address;
  const shadow = memory.linear.bytes.subarray(allocation.shadow, allocation.shadow + Math.min(end, allocation.size));
  // An accessor to part of a buffer has gaps between its rows.
  for (let at = elementAddress(sequence, start) - allocation.address; (at = shadow.indexOf(0, at)) >= 0; at++) {
    const index = indexOfAddress(sequence, allocation.address + at);
    if (index !== undefined) return index;
  }
  return undefined;
}

class TextWriter {
  constructor(
    private readonly memory: DebugMemory,
    private readonly hex: boolean,
    private readonly workItem?: WorkItemIds,
  ) {}

  write(value: Value, depth: number): string {
    try {
      return this.textOf(unwrapped(this.memory, value), depth);
    } catch (error) {
      if (error instanceof UninitializedValue) return UNINITIALIZED;
      if (error instanceof Refusal) return `<${error.message[0].toLowerCase()}${error.message.slice(1, -1)}>`;
      throw error;
    }
  }

  private textOf(value: Value, depth: number): string {
    const ids = idsText(this.memory, value, this.workItem);
    if (ids) return ids;
    const pointer = pointerOf(this.memory, value);
    if (pointer) return this.pointer(pointer, depth);
    switch (value.kind) {
      case 'number': {
        // Whoever asks for an enumerator knows its name.
        const text = numberText(value.type, value.number, this.hex);
        return value.type.kind === 'enum' && /^\D/.test(text.replace('-', '')) ? `${value.number} (${text})` : text;
      }
      case 'string':
        return JSON.stringify(value.characters);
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
      if (global && local) return `{global = ${bracedIdText(global)}, local = ${bracedIdText(local)}}`;
    }
    if (isClass(type, 'std::optional')) return 'nullopt';
    if (isClass(type, 'sycl::event')) return this.event(value);
    const container = containerOf(this.memory, value);
    if (container) return this.container(type, container, depth);
    const parts = partsOfTuple(this.memory, value);
    if (parts) return this.braced(type, parts.length, (at) => this.write(parts[at].value, depth + 1));
    const members = membersOf(this.memory, value);
    if (members.length === 0 || members.some(({ name }) => name.startsWith('__'))) return shortName(type);
    if (depth >= PREVIEW_DEPTH) return '{…}';
    return this.braced(
      type,
      members.length,
      (at) => `${members[at].name} = ${this.write(members[at].value, depth + 1)}`,
    );
  }

  private event(value: StoredValue): string {
    const id = unsignedAt(this.memory, requiredMember(this.memory, value, 'command_').address);
    const command = this.memory.command(id);
    // A command that is no longer listed was complete long ago.
    if (!command) return 'complete';
    return `${command.state}: ${command.label}`;
  }

  private container(type: SourceType, { count, keyed, at }: Container, depth: number): string {
    if (depth >= PREVIEW_DEPTH) return `[${count}] {…}`;
    const parts = (index: number): Value[] =>
      keyed ? membersOf(this.memory, at(index)).map(({ value }) => value) : [at(index)];
    const textAt = (index: number): string =>
      parts(index)
        .map((part) => this.write(part, depth + 1))
        .join(': ');
    return `[${count}] ${this.braced(type, count, textAt)}`;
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
      type.kind === 'pointer' ||
      isAccessor(type) ||
      isClass(type, 'sycl::buffer', 'std::vector', 'std::valarray', 'std::span', 'sycl::span');
    const size = sized ? `[${sequence.shape.join(' × ')}] ` : '';
    const count = elementCount(sequence);
    if (depth >= PREVIEW_DEPTH && !isIndex(type) && !isVector(type)) return `${size}{…}`;
    const texts = Array.from({ length: Math.min(count, PREVIEW_ELEMENTS) }, (_, index) =>
      this.write(elementAt(sequence, index), depth + 1),
    );
    if (count > 0 && texts.every((text) => text === UNINITIALIZED)) {
      const index = firstWritten(this.memory, sequence, texts.length);
      if (index === undefined) return size + UNINITIALIZED;
      const name = delinearize(index, sequence.shape).map((each) => `[${each}]`);
      const text = this.write(elementAt(sequence, index), depth + 1);
      return `${size}{?, …, ${name.join('')} = ${text}${index < count - 1 ? ', …' : ''}}`;
    }
    return size + this.braced(type, count, (index) => texts[index].replace(UNINITIALIZED, '?'));
  }

  private braced(type: SourceType, count: number, textAt: (index: number) => string): string {
    if (count === 1 && isIndex(type)) return textAt(0);
    const texts: string[] = [];
    while (texts.length < Math.min(count, PREVIEW_ELEMENTS) && texts.join().length < PREVIEW_LENGTH) {
      texts.push(textAt(texts.length));
    }
    return `{${texts.join(', ')}${count > texts.length ? ', …' : ''}}`;
  }

  private quoted(address: number, length: number, endsAtZero: boolean): string {
    checkAddress(this.memory, address || NULL_GUARD, length && CHAR.size);
    const bytes = this.memory.linear.bytes.subarray(address, address + Math.min(length, STRING_LIMIT));
    const end = endsAtZero ? bytes.indexOf(0) : -1;
    const text = JSON.stringify(new TextDecoder().decode(end < 0 ? bytes : bytes.subarray(0, end)));
    return end < 0 && length > STRING_LIMIT ? `${text}…` : text;
  }
}

/** The characters of a string, a literal, or an array of or pointer to `char`. */
export function charactersOf(memory: DebugMemory, value: Value): string | undefined {
  if (value.kind === 'string') return value.characters;
  const pointer = pointerOf(memory, value);
  const target = pointer && pointee(memory, pointer);
  const sequence = isString(value.type) ? sequenceOf(memory, value) : undefined;
  const address = sequence?.address ?? (target && isCharacter(target.type) ? target.address : undefined);
  if (address === undefined) return undefined;
  if (target) checkAddress(memory, address, 1);
  const bytes = memory.linear.bytes.subarray(address, sequence && address + sequence.shape[0]);
  const end = value.type.kind === 'record' ? -1 : bytes.indexOf(0);
  return new TextDecoder().decode(end < 0 ? bytes : bytes.subarray(0, end));
}

function shortName(type: SourceType): string {
  return type.kind === 'record' && typeText(type).length > 40 ? type.template : typeText(type);
}
