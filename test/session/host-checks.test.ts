import assert from 'node:assert/strict';
import path from 'node:path';
import { assertMarked, markedIn } from '../support/marked-lines';
import { runProgram } from '../support/run-program';

describe('the checks in host code', () => {
  const mistakes = path.join(__dirname, 'programs', 'host_mistakes.cpp');

  it('find steps off arrays and heap blocks', async () => {
    const { report } = await runProgram(mistakes);
    assertMarked(report.findings, markedIn(mistakes, '// error:'));
    assert.ok(report.findings.every(({ code }) => code === 'out-of-bounds'));
  });

  it('can be switched off', async () => {
    const { report } = await runProgram(mistakes, { settings: { disabledChecks: ['out-of-bounds'] } });
    assert.deepEqual([report.exitCode, report.findings], [0, []]);
  });

  it('see watched memory when library code touches it, and when its function returns', async () => {
    const program = path.join(__dirname, 'programs', 'library_accesses.cpp');
    const marked = markedIn(program, '// touches').map(([line]) => `missing-wait ${line}`);
    const { report } = await runProgram(program);
    assert.deepEqual(report.findings.map(({ code, line }) => `${code} ${line}`).sort(), marked.sort());
  });
});
