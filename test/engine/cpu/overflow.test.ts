import assert from 'node:assert/strict';
import path from 'node:path';
import { assertMarked, markedIn } from '../../support/marked-lines';
import { runProgram } from '../../support/run-program';

describe('32-bit overflow in a kernel', () => {
  for (const tier of ['auto', 'interpreter'] as const) {
    it(`gives a warning and no finding, on the tier ${tier}`, async () => {
      const program = path.join(__dirname, 'overflow.cpp');
      const { report, warnings } = await runProgram(program, { settings: { tier } });
      assert.deepEqual([report.exitCode, report.findings], [0, []]);
      assertMarked(warnings, markedIn(program, '// warning:'));
    });
  }
});
