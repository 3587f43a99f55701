// What the editor can tell from a C++ file's text, without the compiler.

const COMMENTS_AND_LITERALS =
  /\/\/.*|\/\*[^]*?(?:\*\/|$)|\bR"([^\s()\\]{0,16})\([^]*?\)\1"|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])'/g;

/** The text with its comments and literals blanked, so that every offset stays as it is. */
export function codeOnly(text: string): string {
  return text.replace(COMMENTS_AND_LITERALS, (match) => match.replace(/[^\r\n]/g, ' '));
}

export function usesSycl(text: string): boolean {
  return (
    /^[ \t]*#[ \t]*include[ \t]*[<"](\w+\/)?sycl\.hpp[>"]/m.test(text) ||
    /\bsycl::|\bnamespace\s+sycl\b/.test(codeOnly(text))
  );
}

/** Where the program starts: at `main`, or at the first test of a Catch2 program, whose `main` is in the library. */
export function entryOffset(text: string): number | undefined {
  const code = codeOnly(text);
  return (/\b(?:int|auto)\s+main\s*\(/.exec(code) ?? /\bTEST_CASE\s*\(/.exec(code))?.index;
}

/** The end of the subscripts that start at `from`, or `from` if there is none. */
function endOfSubscripts(code: string, from: number): number {
  let end = from;
  for (let at = from, depth = 0; at < code.length && (depth > 0 || code[at] === '['); at++) {
    if (code[at] === '[') depth++;
    else if (code[at] === ']' && --depth === 0) end = at + 1;
  }
  return end;
}

export interface Span {
  readonly start: number;
  readonly end: number;
}

/** Each name of a line with its members and subscripts, such as `tile[y][x]`, outer ones first. Calls are left out. */
export function operandsOf(lineText: string): Span[] {
  const code = codeOnly(lineText);
  return [...code.matchAll(/(?<![\w.]|->|::)[A-Za-z_]\w*(?:(?:\.|->)[A-Za-z_]\w*)*/g)]
    .map((match) => ({ start: match.index, end: endOfSubscripts(code, match.index + match[0].length) }))
    .filter(({ end }) => !/^\s*(\(|::)/.test(code.slice(end)));
}

/** The innermost element, such as `tile[i + 1]`, that this character belongs to. */
export function elementAt(lineText: string, character: number): string | undefined {
  return operandsOf(lineText)
    .filter(({ start, end }) => start <= character && character <= end && lineText[end - 1] === ']')
    .map(({ start, end }) => lineText.slice(start, end))
    .at(-1);
}
