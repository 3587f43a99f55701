import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { installedPath } from '../../../runtime/platform/node/installation';
import { runProgram } from '../../support/run-program';
import { scratchFolder } from '../../support/scratch-folder';

const PROGRAM = path.join(__dirname, 'spinning-host.cpp');

/** Runs the program where each reading of its thread's clock is `step` milliseconds after the last. */
function runWithClock(step: number): { stdout: string; kernelMs: number } {
  const folder = scratchFolder({
    'clock.cjs': `let time = 0;
      if (!require('node:worker_threads').isMainThread) performance.now = () => (time += ${step});`,
  });
  const [clock, report] = ['clock.cjs', 'report.json'].map((name) => path.join(folder, name));
  // These two checks would run the pending kernel as soon as the host looks at its flag.
  const words = ['run', PROGRAM, '--no-check', 'missing-wait,missing-dependency', '--report', report];
  const { status, stdout, stderr } = spawnSync(process.execPath, [installedPath('dist', 'syclscope.js'), ...words], {
    encoding: 'utf8',
    env: { ...process.env, NODE_OPTIONS: `--require ${JSON.stringify(clock)}` },
  });
  assert.equal(status, 0, stderr);
  return { stdout, kernelMs: JSON.parse(readFileSync(report, 'utf8')).kernels[0].ms };
}

describe('a host that never waits', () => {
  it('sees its commands run at the same point, whatever the clock does', () => {
    const [frozen, racing] = [0, 1000].map(runWithClock);
    assert.ok(frozen.kernelMs === 0 && racing.kernelMs >= 1000, 'the runtime reads another clock');
    assert.equal(racing.stdout, frozen.stdout);
    assert.match(frozen.stdout, /^computing (49\d|50\d)\nsleeping 20\n$/);
  });

  it('is told of its missing wait', async () => {
    const { report } = await runProgram(PROGRAM);
    assert.deepEqual(
      report.findings.map(({ code }) => code),
      ['missing-wait'],
    );
  });
});
