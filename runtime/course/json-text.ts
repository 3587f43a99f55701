import { type ParseError, parse, printParseErrorCode } from 'jsonc-parser';

const PROBLEMS: Partial<Record<ReturnType<typeof printParseErrorCode>, string>> = {
  InvalidSymbol: 'this is not JSON. Names and text need straight double quotes',
  InvalidNumberFormat: 'a number is malformed',
  UnexpectedEndOfNumber: 'a number is malformed',
  PropertyNameExpected: 'a name in double quotes is missing',
  ValueExpected: 'a value is missing',
  ColonExpected: 'a colon is missing',
  CommaExpected: 'a comma is missing',
  CloseBraceExpected: 'a closing } is missing',
  CloseBracketExpected: 'a closing ] is missing',
  EndOfFileExpected: 'there is text after the last closing bracket',
  UnexpectedEndOfComment: 'a comment is never closed',
  UnexpectedEndOfString: 'a closing double quote is missing',
  InvalidUnicode: 'a \\u needs four hexadecimal digits',
  InvalidEscapeCharacter: 'a backslash in text must be written twice',
};

/** Reads JSON that a person wrote, with comments and trailing commas. `failure` makes the error to throw. */
export function parseJson(text: string, failure: (problem: string) => Error): unknown {
  const errors: ParseError[] = [];
  const json: unknown = parse(text, errors, { allowTrailingComma: true });
  if (errors.length === 0) return json;
  const [{ error, offset }] = errors;
  const problem = PROBLEMS[printParseErrorCode(error)] ?? 'a character is not allowed here';
  throw failure(`Line ${text.slice(0, offset).split('\n').length}: ${problem}.`);
}
