import assert from 'node:assert/strict';
import path from 'node:path';
import type { RunSettings } from '../../runtime/run/run';
import { startRun } from '../../runtime/session/start-run';
import { summaryOf } from '../../runtime/session/summary';
import { nodePlatform as platform } from '../../runtime/platform/node/node-platform';
import { runProgram } from '../support/run-program';
import { scratchFolder } from '../support/scratch-folder';
import { needsAdapter } from '../engine/webgpu/transports';

const program = path.join(__dirname, 'programs', 'repeats.cpp');

async function outcome(settings: Partial<RunSettings>) {
  const { report } = await runProgram(program, { settings });
  return [summaryOf(report), report.kernels.map(({ checked }) => Number(checked)).join('')];
}

describe("a run's summary", () => {
  it('says "no findings" only where every check saw every launch', async () => {
    assert.deepEqual(await outcome({}), ['Exit code 0, no findings.', '1111']);
    assert.deepEqual(await outcome({ checkedLaunches: 'first' }), [
      "Exit code 0. 2 of 4 kernel launches went unchecked, because only each kernel's first launch is checked.",
      '1001',
    ]);
    assert.deepEqual(await outcome({ checkedLaunches: 'none', profile: true }), [
      'Exit code 0. 4 of 4 kernel launches went unchecked, because checks of kernels are switched off.',
      '0000',
    ]);
    assert.deepEqual(await outcome({ disabledChecks: ['data-race'] }), [
      'Exit code 0. These checks were switched off: data-race.',
      '1111',
    ]);
  });

  it('counts warnings, and claims nothing of a program that did not start', async () => {
    const folder = scratchFolder({ 'warns.cpp': 'int main() { 1 == 2; }', 'fails.cpp': 'int main() { typo; }' });
    const summary = async (name: string) => summaryOf((await runProgram(path.join(folder, name))).report);
    assert.equal(await summary('warns.cpp'), 'Exit code 0, no findings, 1 warning.');
    assert.equal(await summary('fails.cpp'), 'Exit code 2, 1 finding.');
    assert.equal(await summary('absent.cpp'), 'Exit code 2.');
  });

  describe('with an adapter', () => {
    needsAdapter();

    it('counts the launches on WebGPU, also of a run that is stopped', async () => {
      const run = startRun(
        platform,
        { program, args: ['wait'], settings: { device: 'webgpu' } },
        { stdout: () => run.stop() },
      );
      const report = await run.report;
      assert.match(summaryOf(report), /^Stopped\. 3 of 4 kernel launches went unchecked, because .*WebGPU/);
      assert.deepEqual(report.coverage, {
        ...{ complete: false, launches: 4, uncheckedLaunches: 3, disabledChecks: [] },
        unchecked: [{ reason: 'webgpu', launches: 3 }],
      });
    });

    it('says that the devices agreed, and how much was not compared', async () => {
      assert.deepEqual(await outcome({ device: 'compare' }), [
        'Exit code 0, no findings. The CPU and WebGPU agreed on 3 of 3 kernel launches. 1 more was not compared.',
        '1111111',
      ]);
    });
  });
});
