import assert from 'node:assert/strict';
import path from 'node:path';
import { readText } from '../../runtime/platform/source-text';
import { nodePlatform as platform } from '../../runtime/platform/node/node-platform';
import { runProgram } from '../support/run-program';

const MARKER = '// error: ';

// Clang stops at 20 errors, so the misuses are in two files.
describe('misuse of the kernel API', () => {
  for (const name of ['misused-kernels.cpp', 'misused-values.cpp']) {
    it(`is explained at each line of ${name}`, async () => {
      const program = path.join(__dirname, name);
      const { findings } = (await runProgram(program)).report;
      const lines = readText(platform, program).split('\n');

      const markedLines = lines.flatMap((text, index) => (text.includes(MARKER) ? [index + 1] : []));
      assert.deepEqual(new Set(findings.map(({ line }) => line)), new Set(markedLines));
      for (const line of markedLines) {
        const message = findings.find((finding) => finding.line === line)?.message ?? '';
        assert.ok(message.includes(lines[line - 1].split(MARKER)[1]), `line ${line}: ${message}`);
      }
    });
  }
});
