import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { runProgram } from '../support/run-program';

describe('watched host memory', () => {
  it('is seen when library code touches it, and when its function returns', async () => {
    const program = path.join(__dirname, 'programs', 'library_accesses.cpp');
    const lines = readFileSync(program, 'utf8').split('\n');
    const marked = lines.flatMap((text, index) => (text.endsWith('// touches') ? [`missing-wait ${index + 1}`] : []));
    const { report } = await runProgram(program);
    assert.deepEqual(report.findings.map(({ code, line }) => `${code} ${line}`).sort(), marked.sort());
  });
});
