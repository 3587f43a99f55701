import assert from 'node:assert/strict';
import path from 'node:path';
import type { Finding, FindingCode } from '../../../runtime/findings/finding';
import { FindingLog } from '../../../runtime/findings/finding-log';
import { NO_SOURCES } from '../../../runtime/base/sources';
import { formatFinding, withSourceLines } from '../../../runtime/findings/finding-text';

function findingOf(code: FindingCode, rest: Partial<Finding> = {}): Finding {
  const severity = code === 'leak' ? 'warning' : 'error';
  return { code, severity, message: 'wrong', file: '/work/a.cpp', line: 2, column: 3, related: [], ...rest };
}

const summaryOf = (log: FindingLog) => log.all().map(({ code, count }) => `${code} ${count}`);

describe('FindingLog', () => {
  it('counts repeats, tells listeners once, and puts warnings last', () => {
    const [log, heard] = [new FindingLog(), [] as string[]];
    log.onFinding(({ code }) => heard.push(code));
    for (const code of ['leak', 'data-race', 'data-race'] as const) log.report(code, () => findingOf(code));
    assert.deepEqual(summaryOf(log), ['data-race 2', 'leak 1']);
    assert.deepEqual(heard, ['leak', 'data-race']);
  });

  it('drops a symptom whose cause comes before or after it, until a replay forgets the cause', () => {
    const log = new FindingLog();
    const symptom = (subject: string) => log.reportSymptom(subject, [subject], () => findingOf('uninitialized-read'));
    symptom('tile');
    const restore = log.checkpoint();
    log.explain('tile', 'sums');
    symptom('sums');
    assert.deepEqual(summaryOf(log), []);
    restore();
    symptom('sums');
    assert.deepEqual(summaryOf(log), ['uninitialized-read 1', 'uninitialized-read 1']);
  });
});

describe('formatFinding', () => {
  const file = '/work/a.cpp';
  const builtFrom = (lines: string[], finding: Finding) =>
    withSourceLines(finding, { ...NO_SOURCES, linesOf: (each) => (each === file ? lines : []) });

  it('prints excerpts, notes, the count and the hint', () => {
    const related = [{ file: '/work/gone.hpp', line: 7, column: 1, message: 'the read' }];
    const finding = builtFrom(
      ['int main() {', '\t tile[0] = 1;', '}'],
      findingOf('data-race', { file, related, hint: 'Add a barrier.', count: 1200 }),
    );
    assert.deepEqual(formatFinding(finding, { displayPath: (each) => path.basename(each) }).split('\n'), [
      'a.cpp:2:3: error: wrong (1,200 times in all) [data-race]',
      '    2 | \t tile[0] = 1;',
      '      | \t ^',
      'gone.hpp:7:1: note: the read',
      '  hint: Add a barrier.',
      '',
    ]);
  });

  it('counts columns in bytes, and keeps control characters from the terminal', () => {
    const text = formatFinding(builtFrom(['éé x\x1b[2J'], findingOf('crash', { file, line: 1, column: 6 })));
    assert.deepEqual(text.split('\n').slice(1, 3), ['    1 | éé x\ufffd[2J', '      |    ^']);
  });
});
