import { grouped } from '../base/count-text';
import { characterAt } from '../base/source-location';
import type { Sources } from '../base/sources';
import type { Finding, QuotedLocation } from './finding';

export interface TextOptions {
  /** How to spell a file's path. The default is in full. */
  displayPath?(file: string): string;
  /** Use a terminal's colours. */
  color?: boolean;
}

const STYLES = { error: '1;31', warning: '1;35', note: '1;36', hint: '1;32', caret: '1;32', strong: '1' } as const;
const EXCERPT_WIDTH = 160;

export function paint(text: string, style: keyof typeof STYLES, { color }: Pick<TextOptions, 'color'>): string {
  return color ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;
}

/** Source text must not be able to steer the terminal that shows it. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\t\n]/gu, '\ufffd');
}

export function withSourceLines(finding: Finding, sources: Sources): Finding {
  const quoted = <At extends QuotedLocation>(at: At): At => {
    const sourceLine = sources.linesOf(at.file)[at.line - 1]?.slice(0, at.column + 2 * EXCERPT_WIDTH);
    return sourceLine ? { ...at, sourceLine } : at;
  };
  return quoted({ ...finding, related: finding.related.map(quoted) });
}

function excerpt({ sourceLine: text = '', line, column }: QuotedLocation, options: TextOptions): string[] {
  if (!text.trim()) return [];
  const caret = Math.max(characterAt(text, column), text.search(/\S/));
  const start = caret < EXCERPT_WIDTH ? 0 : caret - EXCERPT_WIDTH / 2;
  const number = String(line).padStart(5);
  const source = `${number} | ${printable(text.slice(start, start + EXCERPT_WIDTH))}`;
  if (column < 1) return [source];
  const indent = text.slice(start, caret).replace(/[^\t]/gu, ' ');
  return [source, `${' '.repeat(number.length)} | ${indent}${paint('^', 'caret', options)}`];
}

function entry(at: QuotedLocation, label: 'error' | 'warning' | 'note', text: string, options: TextOptions): string[] {
  const place = `${options.displayPath?.(at.file) ?? at.file}:${at.line}:${Math.max(at.column, 1)}:`;
  const heading = `${paint(printable(place), 'strong', options)} ${paint(`${label}:`, label, options)}`;
  return [`${heading} ${printable(text)}`, ...excerpt(at, options)];
}

/** A finding's message, with how often the mistake was made. */
export function countedMessage({ message, count = 1 }: Finding): string {
  return count > 1 ? `${message} (${grouped(count)} times in all)` : message;
}

/** Messages put code between backticks, which a view that shows no Markdown would leave as they are. */
export function withPlainQuotes(text: string): string {
  return text.replace(/`([^`\n]+)`/g, "'$1'");
}

/** These share the code of the compiler's errors, which would only mislead a reader. */
export function isCompilerWarning({ code, severity }: Finding): boolean {
  return code === 'compile-error' && severity === 'warning';
}

/** A finding as a compiler would print it. The text ends with a newline. */
export function formatFinding(finding: Finding, options: TextOptions = {}): string {
  const message = countedMessage(finding) + (isCompilerWarning(finding) ? '' : ` [${finding.code}]`);
  const lines = [
    ...entry(finding, finding.severity, message, options),
    ...finding.related.flatMap((related) => entry(related, 'note', related.message, options)),
  ];
  if (finding.hint) lines.push(`  ${paint('hint:', 'hint', options)} ${printable(finding.hint)}`);
  return `${lines.join('\n')}\n`;
}
