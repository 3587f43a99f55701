// The preprocessor's part in an expression.
import { Refusal } from '../../refusal';

export interface Macro {
  /** Absent for a macro that takes no parentheses. `__VA_ARGS__` stands for `...`. */
  readonly parameters?: readonly string[];
  readonly body: string;
}

export type Macros = ReadonlyMap<string, Macro>;

/** `heading` is `N` or `MAX(a,b)`. */
export function macroOf(heading: string, body: string): [name: string, macro: Macro] {
  const [name, list] = heading.split(/[()]/) as [string, string?];
  return [name, { parameters: list?.replace('...', '__VA_ARGS__').split(',').filter(Boolean), body }];
}

/** Clang keeps no record of the macros in precompiled headers. C++'s words for operators expand in the same way. */
export const STANDARD_MACROS: Macros = new Map(
  Object.entries({
    ...{ and: '&&', or: '||', not: '!', NULL: 'nullptr', M_PI: String(Math.PI), M_E: String(Math.E) },
    ...{ INT_MAX: '2147483647', INT_MIN: '(-2147483647 - 1)', UINT_MAX: '4294967295u', SIZE_MAX: '(~0ul)' },
    ...{ LONG_MAX: '9223372036854775807', LONG_MIN: '(-9223372036854775807 - 1)', ULONG_MAX: '(~0ul)' },
    ...{ FLT_MAX: '3.40282347e38f', FLT_MIN: '1.17549435e-38f', FLT_EPSILON: '1.19209290e-7f' },
    ...{ DBL_MAX: String(Number.MAX_VALUE), DBL_EPSILON: String(Number.EPSILON), RAND_MAX: '2147483647' },
    ...{ INFINITY: '(1.0f / 0)', NAN: '(0.0f / 0)' },
  }).map(([name, body]) => macroOf(name, body)),
);

/** Literals, words, operators, runs of white space, and any other character. */
const PIECES = /"(?:\\.|[^"\\])*"|\.?\d(?:[eEpP][+-]|[\w.'])*|'(?:\\.|[^'\\])*'|[\p{L}_$][\p{L}\p{N}_$]*|##|\s+|[^]/gu;
const MAX_EXPANSIONS = 1000;
const MAX_PIECES = 10_000;

/** `hidden` names the macros that it came from, which are not expanded again. */
interface Piece {
  readonly text: string;
  readonly hidden: readonly string[];
}

function piecesOf(text: string, hidden: readonly string[] = []): Piece[] {
  return (text.match(PIECES) ?? []).map((each) => ({ text: each, hidden }));
}

function textOf(pieces: readonly Piece[]): string {
  return pieces.map(({ text }) => text).join('');
}

export function expandMacros(source: string, macros: Macros): string {
  let expansions = 0;
  const expand = (input: readonly Piece[]): Piece[] => {
    const pieces = [...input];
    for (let at = 0; at < pieces.length; at++) {
      const { text, hidden } = pieces[at];
      const macro = hidden.includes(text) ? undefined : macros.get(text);
      const call = macro?.parameters ? operandsAfter(pieces, at, macro.parameters) : { operands: [], end: at };
      if (!macro || !call) continue;
      if (++expansions > MAX_EXPANSIONS || pieces.length > MAX_PIECES) throw new Refusal('The expression is too long.');
      const replacement = substitute(macro, call.operands, expand);
      const marked = replacement.map((each) => ({ ...each, hidden: [...each.hidden, ...hidden, text] }));
      // A space keeps `-MINUS_ONE` from becoming `--1`.
      const gap = /[-+&|<>=]$/.test(pieces[at - 1]?.text ?? '') ? piecesOf(' ') : [];
      pieces.splice(at, call.end - at + 1, ...gap, ...marked);
      at--;
    }
    return pieces;
  };
  return textOf(expand(piecesOf(source)));
}

/** The operands of the macro whose name is at `start`, and the place of their closing parenthesis. */
function operandsAfter(
  pieces: readonly Piece[],
  start: number,
  parameters: readonly string[],
): { operands: Piece[][]; end: number } | undefined {
  const open = pieces.findIndex(({ text }, index) => index > start && text.trim() !== '');
  if (pieces[open]?.text !== '(') return undefined;
  const operands: Piece[][] = [[]];
  for (let end = open + 1, depth = 0; end < pieces.length; end++) {
    const { text } = pieces[end];
    depth += text === '(' ? 1 : text === ')' ? -1 : 0;
    if (depth < 0) {
      const wanted = Math.max(1, parameters.length);
      if (operands.length === wanted - 1 && parameters.at(-1) === '__VA_ARGS__') operands.push([]);
      if (operands.length === wanted) return { operands, end };
      throw new Refusal(`The macro is ${pieces[start].text}(${parameters.join(', ')}).`);
    }
    if (text === ',' && depth === 0 && parameters[operands.length - 1] !== '__VA_ARGS__') operands.push([]);
    else operands.at(-1)!.push(pieces[end]);
  }
  return undefined;
}

function substitute(
  { parameters = [], body }: Macro,
  operands: readonly Piece[][],
  expand: (pieces: readonly Piece[]) => Piece[],
): Piece[] {
  const pieces = piecesOf(body.replace(/\s*##\s*/g, '##'));
  const result: Piece[] = [];
  pieces.forEach((piece, index) => {
    const operand = operands[parameters.indexOf(piece.text)] as Piece[] | undefined;
    const [before, after] = [pieces[index - 1]?.text, pieces[index + 1]?.text];
    const spelling = operand ? textOf(operand).trim() : piece.text;
    if (before === '##') result.push(...piecesOf(textOf(result.splice(-1)) + spelling));
    else if (after === '##') result.push(...piecesOf(spelling));
    else if (operand) result.push(...piecesOf(' '), ...expand(operand));
    else if (piece.text !== '##') result.push(piece);
  });
  return result;
}
