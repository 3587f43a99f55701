import { Refusal } from '../../refusal';
import {
  CHAR,
  DOUBLE,
  FLOAT,
  INT,
  LONG,
  LONG_LONG,
  UNSIGNED,
  UNSIGNED_LONG,
  UNSIGNED_LONG_LONG,
  isSigned,
} from '../../values/builtin-types';
import { type NumberValue, numberValue } from '../../values/value';

export interface Token {
  readonly kind: 'number' | 'character' | 'string' | 'name' | 'punctuation' | 'end';
  readonly text: string;
  readonly start: number;
}

const PATTERNS: readonly (readonly [Token['kind'], RegExp])[] = [
  ['number', /0[xX][\w']*|\.?\d(?:[eE][+-]|[\w.'])*/y],
  ['character', /'(?:\\.[^']*|[^'\\])'/y],
  ['string', /"(?:\\.|[^"\\])*"/y],
  ['name', /(?:::)?[\p{L}_$][\p{L}\p{N}_$]*(?:::[\p{L}_][\p{L}\p{N}_]*)*/uy],
  ['punctuation', /->|\+\+|--|&&|\|\||<<=?|>>=?|[-+*/%&|^<>=!]=?|[~?:.,@()[\]{}]/y],
];

function tokenAt(source: string, start: number): Token {
  for (const [kind, pattern] of PATTERNS) {
    pattern.lastIndex = start;
    const text = pattern.exec(source)?.[0];
    if (text) return { kind, text, start };
  }
  throw new Refusal(`Unexpected '${String.fromCodePoint(source.codePointAt(start)!)}' at column ${start + 1}.`);
}

export function tokenize(source: string): Token[] {
  const tokens: Token[] = [];
  for (let start = 0; start < source.length;) {
    if (/\s/.test(source[start])) start++;
    else start += tokens[tokens.push(tokenAt(source, start)) - 1].text.length;
  }
  return [...tokens, { kind: 'end', text: '', start: source.length }];
}

/** A number with the type that C++ gives it: for an integer, the first that can hold it. */
export function numberLiteral(text: string): NumberValue {
  const plain = text.replaceAll("'", '').toLowerCase();
  const integer = /^(0x[\da-f]+|0b[01]+|0[0-7]*|[1-9]\d*)(u?(?:ll?|z)?|(?:ll?|z)u)$/.exec(plain);
  if (integer) {
    const [, digits, suffix] = integer;
    const number = BigInt(digits.replace(/^0(?=\d)/, '0o'));
    const shortest = suffix.includes('ll') ? 4 : /[lz]/.test(suffix) ? 2 : 0;
    const type = [INT, UNSIGNED, LONG, UNSIGNED_LONG, LONG_LONG, UNSIGNED_LONG_LONG]
      .slice(shortest)
      .find((candidate) => {
        const signed = isSigned(candidate);
        if (signed ? suffix.includes('u') : !suffix.includes('u') && digits[0] !== '0') return false;
        return number < 1n << BigInt(candidate.size * 8 - +signed);
      });
    if (!type) throw new Refusal(`${text} is too large for its type.`);
    return numberValue(type, number);
  }
  const floating = /^((?:\d+\.\d*|\.\d+)(?:e[+-]?\d+)?|\d+e[+-]?\d+)([fl]?)$/.exec(plain);
  if (!floating) throw new Refusal(`${text} is not a number.`);
  const number = Number(floating[1]);
  return floating[2] === 'f' ? numberValue(FLOAT, Math.fround(number)) : numberValue(DOUBLE, number);
}

const ESCAPES = new Map(Object.entries({ a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, '"': 34, "'": 39, '\\': 92 }));

function characterCode(body: string): number | undefined {
  if (body[0] !== '\\') return body.charCodeAt(0) < 128 ? body.charCodeAt(0) : undefined;
  if (/^\\[0-7]{1,3}$/.test(body)) return parseInt(body.slice(1), 8);
  if (/^\\x[\da-f]{1,2}$/i.test(body)) return parseInt(body.slice(2), 16);
  return ESCAPES.get(body.slice(1));
}

export function characterLiteral(text: string): NumberValue {
  const code = characterCode(text.slice(1, -1));
  if (code === undefined) throw new Refusal(`${text} is not a char.`);
  return numberValue(CHAR, BigInt.asIntN(8, BigInt(code)));
}

export function stringLiteral(text: string): string {
  return text.slice(1, -1).replace(/\\(?:[0-7]{1,3}|x[\da-f]{1,2}|.)/gi, (escape) => {
    const code = characterCode(escape);
    if (code === undefined) throw new Refusal(`${escape} is not a char.`);
    return String.fromCharCode(code);
  });
}
