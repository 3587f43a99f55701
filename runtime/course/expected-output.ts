// Compares what a program printed with the lines that a case expects. Other lines, such as a learner's own
// tracing, may come between them.

export interface Difference {
  /** Absent for a line too many. */
  readonly expected?: string;
  /** Absent where the output has nothing in that place. */
  readonly printed?: string;
}

/** The lines that say something, without differences in spacing or in how an accent is encoded. */
export function linesOf(text: string): string[] {
  return text
    .normalize()
    .split('\n')
    .map((line) => line.replace(/\s+/g, ' ').trim())
    .filter((line) => line !== '');
}

/** `*` stands for any text. */
function matches(pattern: string, line: string): boolean {
  const [first, ...rest] = pattern.split('*');
  const last = rest.pop();
  if (last === undefined) return line === pattern;
  let at = first.length;
  for (const part of rest) {
    at = line.indexOf(part, at);
    if (at < 0) return false;
    at += part.length;
  }
  return line.startsWith(first) && line.slice(at).endsWith(last);
}

function withoutNumbers(line: string): string {
  return line.replace(/[-+]?\d+(\.\d+)?(e[-+]?\d+)?/g, '0');
}

/**
 * The first difference, if there is one. A line that differs from an expected one only in its numbers is a result
 * too, so it may not be left over: printing every possible answer does not pass.
 */
export function firstDifference(expected: readonly string[], output: string): Difference | undefined {
  const patterns = linesOf(expected.join('\n'));
  const shapes = [...new Set(patterns.map(withoutNumbers))];
  let next = 0;
  let passedOver: string | undefined;
  for (const line of linesOf(output)) {
    if (next < patterns.length && matches(patterns[next], line)) {
      next++;
      passedOver = undefined;
    } else if (shapes.some((shape) => matches(shape, withoutNumbers(line)))) {
      return { expected: patterns[next], printed: inPlaceOf(patterns.slice(next), line, passedOver) };
    } else {
      passedOver ??= line;
    }
  }
  return next < patterns.length ? { expected: patterns[next], printed: passedOver } : undefined;
}

/** What the program printed for the line that is wanted: this wrong `result`, or the line before it. */
function inPlaceOf([wanted, ...later]: readonly string[], result: string, before?: string): string | undefined {
  if (later.some((pattern) => matches(pattern, result))) return before;
  return wanted === undefined || matches(withoutNumbers(wanted), withoutNumbers(result)) ? result : (before ?? result);
}
