import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import type { Finding } from '../../runtime/findings/finding';

/** The text after `marker` on each line that has it, by line. */
export function markedIn(program: string, marker: string): [line: number, text: string][] {
  const lines = readFileSync(program, 'utf8').split('\n');
  return lines.flatMap((text, index) => (text.includes(marker) ? [[index + 1, text.split(marker)[1].trim()]] : []));
}

export function assertMarked(findings: readonly Finding[], marked: [number, string][]): void {
  const sorted = findings.toSorted((a, b) => a.line - b.line);
  const shown = ({ message }: Finding, wanted = '') => (wanted && message.includes(wanted) ? wanted : message);
  assert.deepEqual(
    sorted.map((finding, index) => [finding.line, shown(finding, marked[index]?.[1])]),
    marked,
  );
}
