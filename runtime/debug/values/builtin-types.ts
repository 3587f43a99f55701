import { LONG_SIZE, POINTER_SIZE } from '../../compiler/llvm/data-layout';
import type { PointerType, RecordType, ScalarType, SourceType } from '../../compiler/llvm/source-type';
import type { FloatFormat } from './floats';

function scalar(name: string, size: number, encoding: ScalarType['encoding']): ScalarType {
  return { kind: 'scalar', name, size, encoding };
}

export const BOOL = scalar('bool', 1, 'bool');
export const CHAR = scalar('char', 1, 'signed-char');
export const INT = scalar('int', 4, 'signed');
export const UNSIGNED = scalar('unsigned int', 4, 'unsigned');
export const LONG = scalar('long', LONG_SIZE, 'signed');
export const UNSIGNED_LONG = scalar('unsigned long', LONG_SIZE, 'unsigned');
export const LONG_LONG = scalar('long long', 8, 'signed');
export const UNSIGNED_LONG_LONG = scalar('unsigned long long', 8, 'unsigned');
export const SIZE = scalar('size_t', LONG_SIZE, 'unsigned');
export const PTRDIFF = scalar('ptrdiff_t', LONG_SIZE, 'signed');
export const FLOAT = scalar('float', 4, 'float');
export const DOUBLE = scalar('double', 8, 'float');
export const VOID: SourceType = { kind: 'void', name: 'void', size: 0 };

const ALIASES: readonly SourceType[] = [
  ...[BOOL, FLOAT, DOUBLE, SIZE, PTRDIFF, VOID],
  scalar('half', 2, 'float'),
  scalar('intptr_t', POINTER_SIZE, 'signed'),
  scalar('uintptr_t', POINTER_SIZE, 'unsigned'),
  ...[8, 16, 32, 64].flatMap((bits) => [
    scalar(`int${bits}_t`, bits / 8, 'signed'),
    scalar(`uint${bits}_t`, bits / 8, 'unsigned'),
  ]),
];
const INTEGER_WORDS = ['signed', 'unsigned', 'char', 'short', 'int', 'long'];

/** The type that words such as `unsigned long` or `std::size_t` name. */
export function builtinType(words: readonly string[]): SourceType | undefined {
  if (words.length > 0 && words.every((word) => INTEGER_WORDS.includes(word))) {
    const sign = words.includes('unsigned') ? 'unsigned' : 'signed';
    if (words.includes('char')) return scalar(words.join(' '), 1, `${sign}-char`);
    const longs = words.filter((word) => word === 'long').length;
    return scalar(words.join(' '), words.includes('short') ? 2 : longs > 0 ? LONG_SIZE : INT.size, sign);
  }
  const name = words.join(' ').replace(/^(std|sycl)::/, '');
  return ALIASES.find((type) => type.name === name);
}

const pointers = new WeakMap<SourceType, PointerType>();

/** Always the same object for one target, so that types can be compared by identity. */
export function pointerTo(target: SourceType): PointerType {
  if (!pointers.has(target)) {
    pointers.set(target, { kind: 'pointer', name: `${target.name} *`, size: POINTER_SIZE, reference: false, target });
  }
  return pointers.get(target)!;
}

/** A SYCL class whose value the debugger works out, so that it needs no members. */
export function syclClass(template: string, name = template): RecordType {
  const facts = { size: 0, templateArguments: [], members: [], lambda: false, triviallyCopyable: true };
  return { kind: 'record', name, template, identity: name, ...facts };
}

export function isClass(type: SourceType, ...templates: string[]): type is RecordType {
  return type.kind === 'record' && templates.includes(type.template);
}

export function isFloating(type: SourceType): boolean {
  return type.kind === 'scalar'
    ? type.encoding === 'float'
    : type.kind === 'record' && /^sycl::(.*::)?(half|bfloat16)$/.test(type.template);
}

export function floatFormat(type: SourceType): FloatFormat {
  if (type.size === 2) return type.kind === 'record' && type.template.endsWith('bfloat16') ? 'bfloat' : 'half';
  return type.size === 4 ? 'single' : type.size === 8 ? 'double' : 'quad';
}

export function isSigned(type: SourceType): boolean {
  if (type.kind === 'enum') return type.signed;
  return type.kind === 'scalar' && (type.encoding === 'signed' || type.encoding === 'signed-char');
}

export function isCharacter(type: SourceType): boolean {
  return type.kind === 'scalar' && type.size === 1 && /\bchar$/.test(type.name) && !type.name.includes('signed');
}

/** Whether a value of this type is one number. */
export function isNumeric(type: SourceType): boolean {
  return type.kind === 'scalar' || type.kind === 'enum' || type.kind === 'pointer' || isFloating(type);
}

export function isConst(type: SourceType): boolean {
  return type.kind === 'pointer' ? type.name.endsWith('const') : type.name.startsWith('const ');
}
