import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { PassThrough } from 'node:stream';
import type { RunRequest } from '../../runtime/session/request';
import { startRun } from '../../runtime/session/start-run';
import { nodePlatform as platform } from '../../runtime/platform/node/node-platform';
import { runProgram } from '../support/run-program';
import { scratchFolder } from '../support/scratch-folder';

const program = path.join(__dirname, 'programs', 'failures.cpp');
const lines = readFileSync(program, 'utf8').split('\n');

const FAILURES: [way: string, code: string, message: RegExp][] = [
  ['null', 'crash', /writes through a null pointer/],
  ['wild', 'crash', /outside the program's memory/],
  ['null-call', 'crash', /function pointer/],
  ['abort', 'crash', /called abort/],
  ['assert', 'assertion-failed', /'zero == 1'/],
  ['throw', 'crash', /uncaught exception of type std::runtime_error: no picture/],
  ['noexcept', 'crash', /std::out_of_range/],
  ['huge', 'crash', /std::bad_alloc/],
  ['divide', 'crash', /divides an integer by zero/],
  ['double-free', 'invalid-free', /already freed/],
  ['thread', 'unsupported', /std::thread/],
  ['recursion', 'crash', /stack overflow/],
  ['large-array', 'crash', /stack overflow: 'numbers' takes 15.3 MiB/],
  ['no-return', 'crash', /must never reach/],
];

/** Stops the run once it has printed `bytes` bytes. */
function stopAfter(bytes: number, request: Partial<RunRequest>) {
  let printed = 0;
  const handle = startRun(
    platform,
    { program, ...request },
    { stdout: (chunk) => (printed += chunk.length) >= bytes && handle.stop() },
  );
  return handle.report;
}

describe('a failing host program', () => {
  for (const [way, code, message] of FAILURES) {
    it(`${way} is a finding at the user's line`, async () => {
      const { report, stdout } = await runProgram(program, { args: [way] });
      const line = lines.findIndex((text) => text.includes(`"${way}"`)) + 1;
      assert.deepEqual(
        report.findings.map((finding) => [finding.code, finding.file, finding.line]),
        [[code, program, line]],
      );
      assert.match(report.findings[0].message, message);
      assert.equal(report.exitCode, 1);
      assert.equal(stdout, 'started');
    });
  }

  it('leaves the next run whole, which keeps the low eight bits of its exit status and its warnings out of the report', async () => {
    const { report, warnings } = await runProgram(program, { args: ['exit'] });
    assert.deepEqual([report.exitCode, report.findings], [3, []]);
    assert.ok(warnings.some(({ message }) => message.includes('does not return a value')));
  });

  it('can be stopped in an endless loop', async () => {
    assert.equal((await stopAfter(1, { args: ['spin'] })).stopped, true);
  });

  it('can be stopped in a flood of output', async () => {
    assert.equal((await stopAfter(1_000_000, { args: ['flood'] })).stopped, true);
  });

  it('shows its prompt and can be stopped while it waits for input', async () => {
    assert.equal((await stopAfter(1, { args: ['read'], stdin: new PassThrough() })).stopped, true);
  });
});

describe('a finding', () => {
  it('quotes the source as it was built, though the file has changed', async () => {
    const mistake = '  return *(volatile int *)nullptr;';
    const text = `#include <cstdio>\nint main() {\n  std::fclose(std::fopen("own.cpp", "w"));\n${mistake}\n}\n`;
    const own = path.join(scratchFolder({ 'own.cpp': text }), 'own.cpp');
    const { findings } = await startRun(platform, { program: own }).report;
    assert.equal(readFileSync(own, 'utf8'), '');
    assert.deepEqual(
      findings.map(({ code, sourceLine }) => [code, sourceLine]),
      [['crash', mistake]],
    );
  });
});
