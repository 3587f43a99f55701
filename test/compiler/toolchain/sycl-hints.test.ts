import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { programsIn } from '../../support/marked-programs';
import { runProgram } from '../../support/run-program';

const FOLDER = path.join(__dirname, 'beginners');

describe("beginners' compile errors", () => {
  for (const name of programsIn(FOLDER)) {
    it(`get a sentence in SYCL's terms: ${name}`, async () => {
      const program = path.join(FOLDER, name);
      const wanted = readFileSync(program, 'utf8')
        .split('\n')
        .flatMap((text, index) =>
          [...text.matchAll(/\/\/ hint: (.*)/g)].map(([, hint]) => ({ line: index + 1, hint })),
        );
      const { report } = await runProgram(program);
      const found = report.findings
        .filter(({ severity }) => severity === 'error')
        .sort((a, b) => a.line - b.line)
        .map(({ line, hint = 'none' }, index) => ({
          line,
          hint: hint.includes(wanted[index]?.hint) ? wanted[index].hint : hint,
        }));
      assert.deepEqual(found, wanted);
    });
  }
});
