import { POINTER_SIZE } from './data-layout';
import type { Tokens } from './tokens';

/** An LLVM type, laid out for wasm64. */
export type LlvmType = { readonly size: number; readonly alignment: number } & (
  | { readonly kind: 'void' | 'pointer' }
  | { readonly kind: 'integer' | 'float'; readonly bits: number }
  | { readonly kind: 'array' | 'vector'; readonly element: LlvmType; readonly count: number }
  | { readonly kind: 'struct'; readonly name?: string; readonly fields: readonly Field[] }
);

export interface Field {
  readonly type: LlvmType;
  readonly offset: number;
}

/** Finds the type that a name such as `%struct.Point` stands for. */
export type NamedTypes = (name: string) => LlvmType;

export const VOID: LlvmType = { kind: 'void', size: 0, alignment: 1 };
export const POINTER: LlvmType = { kind: 'pointer', size: POINTER_SIZE, alignment: POINTER_SIZE };

export function alignUp(offset: number, alignment: number): number {
  return Math.ceil(offset / alignment) * alignment;
}

/** How many bytes a load or a store touches. An `i24` is padded to four, but only has three. */
export function accessedSize(type: LlvmType): number {
  return type.kind === 'integer' ? Math.ceil(type.bits / 8) : type.size;
}

function scalar(kind: 'integer' | 'float', bits: number): LlvmType {
  const bytes = Math.ceil(bits / 8);
  const alignment = Math.min(16, 2 ** Math.ceil(Math.log2(bytes)));
  return { kind, bits, size: alignUp(bytes, alignment), alignment };
}

const SIMPLE = new Map<string, LlvmType>([
  ...['void', 'metadata', 'label', 'token', 'opaque'].map((name) => [name, VOID] as const),
  ['ptr', POINTER],
  ...[1, 8, 16, 32, 64].map((bits) => [`i${bits}`, scalar('integer', bits)] as const),
  ['half', scalar('float', 16)],
  ['bfloat', scalar('float', 16)],
  ['float', scalar('float', 32)],
  ['double', scalar('float', 64)],
  ['fp128', scalar('float', 128)],
]);

export function startsType(token: string): boolean {
  return SIMPLE.has(token) || /^(i[1-9]\d*$|[%[{<])/.test(token);
}

function structOf(types: LlvmType[], packed: boolean): LlvmType {
  let [size, alignment] = [0, 1];
  const fields = types.map((type) => {
    const offset = packed ? size : alignUp(size, type.alignment);
    size = offset + type.size;
    if (!packed) alignment = Math.max(alignment, type.alignment);
    return { type, offset };
  });
  return { kind: 'struct', fields, size: alignUp(size, alignment), alignment };
}

export function parseType(tokens: Tokens, named: NamedTypes): LlvmType {
  if (!startsType(tokens.current)) tokens.fail('a type');
  const token = tokens.next();
  const simple = SIMPLE.get(token);
  if (simple) {
    if (tokens.accept('addrspace')) tokens.skipGroup();
    return simple;
  }
  if (token[0] === '%') return named(token);
  if (token[0] === 'i') return scalar('integer', Number(token.slice(1)));
  if (token === '{' || token === '<{') {
    const types = tokens.list(token === '{' ? '}' : '}>', () => parseType(tokens, named));
    return structOf(types, token === '<{');
  }
  const count = tokens.integer();
  tokens.expect('x');
  const element = parseType(tokens, named);
  tokens.expect(token === '[' ? ']' : '>');
  if (token === '[') return { kind: 'array', element, count, size: count * element.size, alignment: element.alignment };
  const size = 2 ** Math.ceil(Math.log2(count * element.size));
  return { kind: 'vector', element, count, size, alignment: size };
}

/** The type and offset of an aggregate's element. */
export function elementOf(type: LlvmType, index: number): Field | undefined {
  if (type.kind === 'struct') return type.fields[index];
  if (type.kind === 'array' || type.kind === 'vector') return { type: type.element, offset: index * type.element.size };
  return undefined;
}
