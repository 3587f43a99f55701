// Small edits of a line of LLVM IR, which need not parse it.

/** The index of the first comma or closing bracket from `start` on that is outside all brackets and quotes. */
export function endOfItem(line: string, start: number): number {
  let depth = 0;
  for (let at = start; at < line.length; at++) {
    const character = line[at];
    if (character === '"') at = line.indexOf('"', at + 1);
    else if ('([{<'.includes(character)) depth++;
    else if (')]}>'.includes(character) ? depth-- === 0 : character === ',' && depth === 0) return at;
  }
  return line.length;
}

/** Gives each pointer in a type the room and the alignment of eight bytes. */
export function widenedType(text: string): string {
  return text.replace(/[%@](?:"[^"]*"|[-\w.$]+)|\bptr\b/g, (token) => (token === 'ptr' ? 'i64' : token));
}

const LITERAL_SOURCE = /getelementptr (?:[a-z]+ |inrange\([^)]*\) )*?\(?(?=ptr,|[[{<])/g;

/** Widens the type that each `getelementptr` steps over. Named types are widened where they are defined. */
export function withWidenedSteps(line: string): string {
  let [result, copied] = ['', 0];
  for (const { 0: head, index } of line.matchAll(LITERAL_SOURCE)) {
    const [start, end] = [index + head.length, endOfItem(line, index + head.length)];
    result += line.slice(copied, start) + widenedType(line.slice(start, end));
    copied = end;
  }
  return result + line.slice(copied);
}
