import { NULL_GUARD } from '../../compiler/abi/host-layout';
import { findMember, type Member, type SourceType } from '../../compiler/llvm/source-type';
import type { Allocation } from '../../base/allocation';
import type { LinearMemory } from '../../base/linear-memory';
import type { BufferState, Command } from '../../run/command';
import { Refusal, UninitializedValue } from '../refusal';
import { SIZE, floatFormat, isFloating, isSigned } from './builtin-types';
import { bfloatFromBits, bfloatToBits, halfFromBits, halfToBits, quadFromBits, roundTo } from './floats';

/** The program's memory, as a debugger may use it at one stop. */
export interface DebugMemory {
  readonly linear: LinearMemory;
  allocationAt(address: number): Allocation | undefined;
  isUninitialized(address: number, size: number): boolean;
  write(address: number, bytes: Uint8Array): void;
  /** The buffer and the command that the program's objects know by these ids. */
  buffer(id: number): BufferState | undefined;
  command(id: number): Command | undefined;
}

/** Floating-point values are numbers. Integers, booleans, enumerators and addresses are bigints. */
export type Numeric = number | bigint;

/** Elements laid out in one or more dimensions. */
export interface Sequence {
  readonly element: SourceType;
  readonly address: number;
  readonly shape: readonly number[];
  /** The bytes between neighbours in each dimension; an eighth in a `std::vector<bool>`. */
  readonly strides: readonly number[];
}

export interface StoredValue {
  readonly kind: 'stored';
  readonly type: SourceType;
  readonly address: number;
  readonly bits?: Member['bits'];
}

export interface NumberValue {
  readonly kind: 'number';
  readonly type: SourceType;
  readonly number: Numeric;
}

export type Value =
  | StoredValue
  | NumberValue
  /** A string literal. */
  | { readonly kind: 'string'; readonly type: SourceType; readonly characters: string }
  /** An `id`, a `range`, a `vec` or a braced list that is not in memory. */
  | { readonly kind: 'list'; readonly type: SourceType; readonly elements: readonly Value[] }
  /** An accessor with some of its indices given. */
  | { readonly kind: 'rows'; readonly type: SourceType; readonly sequence: Sequence }
  /** An `nd_item`, a `group` or the like, which stands for the work-item that evaluates it. */
  | { readonly kind: 'handle'; readonly type: SourceType };

export interface NamedValue {
  readonly name: string;
  readonly value: Value;
}

export function numberValue(type: SourceType, number: Numeric): NumberValue {
  return { kind: 'number', type, number };
}

/** As C++ converts. An integer that does not fit wraps. */
export function convert(number: Numeric, type: SourceType): Numeric {
  if (isFloating(type)) return roundTo(Number(number), floatFormat(type));
  if (type.kind === 'scalar' && type.encoding === 'bool') return number !== 0 && number !== 0n ? 1n : 0n;
  if (typeof number === 'number' && !Number.isFinite(number))
    throw new Refusal(`${number} has no value as ${type.name}.`);
  const integer = typeof number === 'bigint' ? number : BigInt(Math.trunc(number));
  return isSigned(type) ? BigInt.asIntN(type.size * 8, integer) : BigInt.asUintN(type.size * 8, integer);
}

export function addressText(address: Numeric): string {
  return `0x${address.toString(16).padStart(8, '0')}`;
}

export function checkAddress(memory: DebugMemory, address: number, size: number): void {
  if (address >= 0 && address < NULL_GUARD) throw new Refusal('The pointer is null.');
  if (address < 0 || address + size > memory.linear.bytes.length) {
    throw new Refusal(
      `The address ${addressText(BigInt.asUintN(64, BigInt(address)))} is outside the program's memory.`,
    );
  }
}

function sizeOf({ type, bits }: StoredValue): number {
  return bits ? Math.ceil((bits.offset + bits.width) / 8) : type.size;
}

function readUnsigned({ linear }: DebugMemory, address: number, size: number): bigint {
  if (size === 4) return BigInt(linear.view.getUint32(address, true));
  if (size === 8) return linear.view.getBigUint64(address, true);
  let result = 0n;
  for (let index = size - 1; index >= 0; index--) result = (result << 8n) | BigInt(linear.bytes[address + index]);
  return result;
}

function readFloat(memory: DebugMemory, address: number, type: SourceType): number {
  const { view } = memory.linear;
  const { size } = type;
  if (floatFormat(type) === 'bfloat') return bfloatFromBits(view.getUint16(address, true));
  if (size === 2) return halfFromBits(view.getUint16(address, true));
  if (size === 4) return view.getFloat32(address, true);
  if (size === 8) return view.getFloat64(address, true);
  return quadFromBits(view.getBigUint64(address + 8, true), view.getBigUint64(address, true));
}

/** Reads a value whose type is numeric. */
export function readNumber(memory: DebugMemory, value: StoredValue): Numeric {
  const { type, address, bits } = value;
  const size = sizeOf(value);
  checkAddress(memory, address, size);
  if (memory.isUninitialized(address, bits ? 1 : size)) throw new UninitializedValue('The value is uninitialized.');
  if (isFloating(type)) return readFloat(memory, address, type);
  const raw = readUnsigned(memory, address, size) >> BigInt(bits?.offset ?? 0);
  const width = bits?.width ?? size * 8;
  return isSigned(type) ? BigInt.asIntN(width, raw) : BigInt.asUintN(width, raw);
}

/** `number` must already have the value's type. */
export function writeNumber(memory: DebugMemory, value: StoredValue, number: Numeric): void {
  const { address, bits } = value;
  const bytes = new Uint8Array(sizeOf(value));
  checkAddress(memory, address, bytes.length);
  if (typeof number === 'bigint') {
    let raw = number;
    if (bits) {
      const mask = ((1n << BigInt(bits.width)) - 1n) << BigInt(bits.offset);
      raw = (readUnsigned(memory, address, bytes.length) & ~mask) | ((number << BigInt(bits.offset)) & mask);
    }
    bytes.forEach((_, index) => (bytes[index] = Number((raw >> BigInt(8 * index)) & 0xffn)));
  } else {
    const view = new DataView(bytes.buffer);
    if (floatFormat(value.type) === 'bfloat') view.setUint16(0, bfloatToBits(number), true);
    else if (bytes.length === 2) view.setUint16(0, halfToBits(number), true);
    else if (bytes.length === 4) view.setFloat32(0, number, true);
    else if (bytes.length === 8) view.setFloat64(0, number, true);
    else throw new Refusal('The debugger cannot set a long double.');
  }
  memory.write(address, bytes);
}

/** The object at `address`. A reference gives what it refers to, unless it has not been bound yet. */
export function objectAt(memory: DebugMemory, type: SourceType, address: number, bits?: Member['bits']): StoredValue {
  const stored: StoredValue = { kind: 'stored', type, address, bits };
  if (type.kind !== 'pointer' || !type.reference) return stored;
  try {
    return { kind: 'stored', type: type.target, address: Number(readNumber(memory, stored)) };
  } catch (error) {
    if (error instanceof Refusal) return stored;
    throw error;
  }
}

export function memberOf(memory: DebugMemory, value: StoredValue, name: string): StoredValue | undefined {
  const member = findMember(value.type, name);
  return member && objectAt(memory, member.type, value.address + member.offset, member.bits);
}

/** A member that a library's class is known to have. */
export function requiredMember(memory: DebugMemory, value: StoredValue, name: string): StoredValue {
  const member = memberOf(memory, value, name);
  if (!member) throw new Refusal(`The debug info does not describe the inside of ${value.type.name}.`);
  return member;
}

export function unsignedAt(memory: DebugMemory, address: number): number {
  return Number(readNumber(memory, { kind: 'stored', type: SIZE, address }));
}
