import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { installedPath } from '../../runtime/platform/node/installation';
import { startRun } from '../../runtime/session/start-run';
import { nodePlatform as platform } from '../../runtime/platform/node/node-platform';
import { runProgram } from '../support/run-program';
import { scratchFolder } from '../support/scratch-folder';
import { requireAdapter } from '../engine/webgpu/transports';

const program = path.join(__dirname, 'programs', 'excesses.cpp');
const run = (way) => runProgram(program, { args: [way] });

describe('a program that asks too much', () => {
  for (const [way, answer] of [
    ['allocation', /^null$/],
    ['range', /work-items/],
    ['group', /1,024/],
  ]) {
    it(`is refused an oversized ${way}, and goes on`, async () => {
      const { stdout, report } = await run(way);
      assert.match(stdout, answer);
      assert.deepEqual([report.exitCode, report.findings], [0, []]);
    });
  }

  it("is told when a work-group's variables do not fit", async () => {
    const { findings } = (await run('variables')).report;
    assert.deepEqual(
      findings.map(({ code }) => code),
      ['device-error'],
    );
    assert.match(findings[0].message, /no room/);
  });

  it('gets one finding for a flood of them', async () => {
    const { findings } = (await run('findings')).report;
    assert.deepEqual(
      findings.map(({ code, count }) => [code, count]),
      [['uninitialized-read', 1 << 18]],
    );
  });

  it('shows progress in an endless kernel, can be stopped there, and leaves the next run whole', async () => {
    const handle = startRun(
      platform,
      { program, args: ['endless'] },
      { progress: ({ kind }) => kind === 'kernel' && handle.stop() },
    );
    const { stopped, stoppedAt } = await handle.report;
    assert.equal(stopped, true);
    assert.match(stoppedAt!.kernel!, /^excesses\.cpp:\d+$/);
    assert.equal((await run('allocation')).report.exitCode, 0);
  });

  for (const tier of ['auto', 'interpreter'] as const) {
    it(`says in which work-item and line its time ran out, on the tier ${tier}`, async () => {
      const { report } = await runProgram(program, { args: ['one-endless'], timeout: 0.5, settings: { tier } });
      const { file, line, ...kernel } = report.stoppedAt!;
      assert.deepEqual([report.stopped, report.timedOut, report.findings], [true, true, []]);
      assert.deepEqual([kernel.kernel, kernel.workItem], ['counting', [2, 5]]);
      assert.match(readFileSync(file, 'utf8').split('\n')[line - 1], /\+\+\*rounds/);
    });
  }

  it('can be built by two runs at once in one empty cache', async () => {
    const folder = scratchFolder({ 'main.cpp': '#include <cstdio>\nint main() { std::puts("built"); }' });
    const request = { cacheFolder: scratchFolder() };
    const both = await Promise.all([0, 1].map(() => runProgram(path.join(folder, 'main.cpp'), request)));
    assert.deepEqual(
      both.map(({ stdout }) => stdout),
      ['built\n', 'built\n'],
    );
  });

  it('leaves no process behind when its host is killed', async function () {
    if (process.platform !== 'linux') this.skip();
    await requireAdapter(this);
    const words = [installedPath('dist', 'syclscope.js'), 'run', program, '--device', 'webgpu', '--', 'idle'];
    const host = spawn(process.execPath, words, { stdio: ['ignore', 'pipe', 'ignore'] });
    await once(host.stdout, 'data');
    const children = readFileSync(`/proc/${host.pid}/task/${host.pid}/children`, 'utf8').trim().split(' ').map(Number);
    host.kill('SIGKILL');
    assert.ok(children[0] > 0, "the GPU's process should be running");
    while (children.some(isRunning)) await setTimeout(50);
  });
});

function isRunning(id) {
  try {
    return !/\) Z /.test(readFileSync(`/proc/${id}/stat`, 'utf8'));
  } catch {
    return false;
  }
}
