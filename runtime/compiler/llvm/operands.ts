import { type Tokens, unquoteBytes } from './tokens';
import { type LlvmType, type NamedTypes, parseType } from './types';

/** A value as an instruction uses it. `text` is how the IR spells it, without its type: `%x`, `@f`, `null`. */
export type Operand = { readonly type: LlvmType; readonly text: string } & (
  | { readonly kind: 'local' | 'global' | 'zero' | 'undefined' }
  | { readonly kind: 'integer'; readonly value: bigint }
  | { readonly kind: 'float'; readonly value: number }
  | { readonly kind: 'bytes'; readonly bytes: Uint8Array }
  | { readonly kind: 'aggregate'; readonly elements: readonly Operand[] }
  | ({ readonly kind: 'getelementptr' } & ElementPointer)
  | { readonly kind: 'cast'; readonly opcode: string; readonly value: Operand }
  /** A constant that nothing here needs to understand, such as inline assembly or a `long double`. */
  | { readonly kind: 'other' }
);

export interface ElementPointer {
  readonly source: LlvmType;
  readonly base: Operand;
  readonly indices: readonly Operand[];
}

export const CASTS = new Set(
  'trunc zext sext fptrunc fpext fptoui fptosi uitofp sitofp ptrtoint ptrtoaddr inttoptr bitcast addrspacecast'.split(
    ' ',
  ),
);
const CONSTANT_WORDS = new Set([
  ...CASTS,
  ...'true false null none zeroinitializer undef poison getelementptr add sub xor splat blockaddress asm'.split(' '),
]);
const CLOSERS: Readonly<Record<string, string>> = { '[': ']', '{': '}', '<{': '}>', '<': '>' };
const ELEMENT_POINTER_FLAGS = new Set(['inbounds', 'nuw', 'nusw', 'inrange']);

/** Skips parameter attributes such as `noundef` and `align 4`, and returns the type in `byval(…)` if there is one. */
export function parseAttributes(tokens: Tokens, named: NamedTypes): LlvmType | undefined {
  let byValue: LlvmType | undefined;
  while (/^[a-z_]+$/.test(tokens.current) && !CONSTANT_WORDS.has(tokens.current)) {
    const attribute = tokens.next();
    if (attribute === 'align') tokens.next();
    else if (attribute === 'byval' && tokens.accept('(')) [byValue] = tokens.list(')', () => parseType(tokens, named));
    else tokens.skipGroup();
  }
  return byValue;
}

export function parseTypedOperand(tokens: Tokens, named: NamedTypes): Operand {
  const type = parseType(tokens, named);
  parseAttributes(tokens, named);
  return parseOperand(tokens, type, named);
}

/** Reads what follows `getelementptr`, in an instruction or in a constant. */
export function parseElementPointer(tokens: Tokens, named: NamedTypes): ElementPointer {
  while (ELEMENT_POINTER_FLAGS.has(tokens.current)) if (tokens.next() === 'inrange') tokens.skipGroup();
  const parenthesised = tokens.accept('(');
  const source = parseType(tokens, named);
  const operands: Operand[] = [];
  while (tokens.accept(',') && tokens.current[0] !== '!') operands.push(parseTypedOperand(tokens, named));
  if (operands.length === 0) tokens.fail('a pointer');
  if (parenthesised) tokens.expect(')');
  return { source, base: operands[0], indices: operands.slice(1) };
}

export function parseOperand(tokens: Tokens, type: LlvmType, named: NamedTypes): Operand {
  const start = tokens.position;
  const text = tokens.current;
  if (text === '') tokens.fail('a value');
  tokens.next();
  if (text[0] === '%') return { kind: 'local', type, text };
  if (text[0] === '@') return { kind: 'global', type, text };
  if (/^-?\d+$/.test(text)) return { kind: 'integer', type, text, value: BigInt(text) };
  if (/^-?\d+\./.test(text)) return { kind: 'float', type, text, value: Number(text) };
  if (/^0x[0-9A-F]{1,16}$/.test(text)) {
    return { kind: 'float', type, text, value: new Float64Array(BigUint64Array.of(BigInt(text)).buffer)[0] };
  }
  if (text === 'true' || text === 'false') return { kind: 'integer', type, text, value: text === 'true' ? 1n : 0n };
  if (text === 'null' || text === 'zeroinitializer') return { kind: 'zero', type, text };
  if (text === 'undef' || text === 'poison') return { kind: 'undefined', type, text };
  if (text.startsWith('c"')) return { kind: 'bytes', type, text, bytes: unquoteBytes(text) };
  if (Object.hasOwn(CLOSERS, text)) {
    const elements = tokens.list(CLOSERS[text], () => parseTypedOperand(tokens, named));
    return { kind: 'aggregate', type, text: tokens.since(start), elements };
  }
  if (text === 'getelementptr') {
    const pointer = parseElementPointer(tokens, named);
    return { kind: 'getelementptr', type, text: tokens.since(start), ...pointer };
  }
  if (CASTS.has(text)) {
    tokens.expect('(');
    const value = parseTypedOperand(tokens, named);
    tokens.expect('to');
    tokens.list(')', () => parseType(tokens, named));
    return { kind: 'cast', type, text: tokens.since(start), opcode: text, value };
  }
  if (text === 'asm') while (tokens.current !== '(' && tokens.current !== '') tokens.next();
  else {
    while (tokens.accept('nuw') || tokens.accept('nsw'));
    tokens.skipGroup();
  }
  return { kind: 'other', type, text: tokens.since(start) };
}
