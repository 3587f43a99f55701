// Chooses what to show beside each line of a stopped function.
import { codeOnly, operandsOf } from '../source-text';

const LINES_ABOVE = 60;
/** Showing a value must not change anything, so a subscript with a call or an assignment is left alone. */
const SIDE_EFFECT = /\+\+|--|=|\w\s*\(/;

export interface InlineOperand {
  readonly line: number;
  readonly expression: string;
}

/** The nearest line above that gives `name` a value. A declaration counts. */
function lastAssignment(lines: readonly string[], name: string): number {
  const changed = String.raw`(?<![\w.]|->)${name}\s*(?:(?:[-+*/%&|^]|<<|>>)?=(?!=)|\+\+|--)`;
  const declared = String.raw`^\s*(?!\s|return\b)(?:for\s*\()?[\w\s:<>,&*]+[\s&*]${name}\s*[;:{]`;
  const assigned = new RegExp(`${changed}|${declared}`);
  return lines.findLastIndex((line, index) => index >= lines.length - LINES_ABOVE && assigned.test(line));
}

/**
 * The variables and elements that the last line of `text` reads, and each other variable where it got its value.
 * `scalars` and `arrays` are the names in scope. Lines count from 0.
 */
export function inlineOperands(
  text: string,
  scalars: ReadonlySet<string>,
  arrays: ReadonlySet<string>,
): InlineOperand[] {
  const lines = codeOnly(text).split('\n');
  const last = lines.length - 1;
  const used = operandsOf(lines[last])
    .filter(({ end }) => !/^\s*=(?!=)/.test(lines[last].slice(end)))
    .map(({ start, end }) => lines[last].slice(start, end))
    .filter((operand) => {
      const name = /^\w+/.exec(operand)?.[0] ?? '';
      if (name === operand) return scalars.has(name);
      return (arrays.has(name) || scalars.has(name)) && !SIDE_EFFECT.test(operand);
    });
  const above = [...scalars]
    .filter((name) => /^\w+$/.test(name))
    .map((name) => ({ line: lastAssignment(lines.slice(0, last), name), expression: name }))
    .filter(({ line }) => line >= 0);
  const shownAbove = new Set(above.map(({ expression }) => expression));
  const here = [...new Set(used)].filter((expression) => !shownAbove.has(expression));
  return [...above, ...here.map((expression) => ({ line: last, expression }))];
}
