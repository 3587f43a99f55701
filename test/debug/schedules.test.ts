// A model and a schedule give one run, whichever tier runs it and wherever the debugger stops.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { checkLaunch } from '../../debug-adapter/launch-check';
import { runProgram } from '../support/run-program';
import { DebugClient } from './client';

const program = path.join(__dirname, 'programs', 'tickets.cpp');
const lineOf = (text: string) =>
  readFileSync(program, 'utf8')
    .split('\n')
    .findIndex((line) => line.includes(text)) + 1;
const SCHEDULES = ['lockstep', 'reverse', 'shuffle', 'shuffle:2', 'interleave'] as const;

async function printed(settings: object): Promise<string> {
  const { stdout, report } = await runProgram(program, { settings });
  assert.deepEqual([report.findings, report.exitCode], [[], 0], report.error);
  return stdout;
}

async function debugging(settings: object, lines: number[], use: (client: DebugClient) => Promise<void>) {
  const client = new DebugClient();
  try {
    await client.launch({ program, ...settings });
    const breakpoints = lines.map((line) => ({ line }));
    await client.request('setBreakpoints', { source: { path: program }, breakpoints });
    await client.request('setExceptionBreakpoints', { filters: ['deadlock'] });
    await client.request('configurationDone');
    await use(client);
  } finally {
    client.close();
  }
}

describe('a schedule', function () {
  this.timeout(120_000);
  const outputs = new Map<string, string>();
  before(async () => {
    for (const schedule of SCHEDULES) outputs.set(schedule, await printed({ like: 'cpu', schedule }));
  });

  it('is refused in a launch if it is unknown, as a model or a check is', () => {
    const refuses = (settings: object, message: RegExp) =>
      assert.throws(() => checkLaunch({ program, ...settings }), message);
    refuses({ schedule: 'random' }, /"schedule" must be one of default, lockstep/);
    refuses({ like: 'fpga' }, /"like" must be one of default, intel-igpu/);
    refuses({ enabledChecks: ['nan'] }, /nan is not a check that can be enabled/);
  });

  it('differs from each other one', async () => {
    assert.equal(new Set([await printed({ like: 'cpu' }), ...outputs.values()]).size, SCHEDULES.length + 1);
  });

  for (const schedule of ['lockstep', 'interleave'] as const) {
    it(`${schedule} is the same on the interpreter, and unchecked`, async () => {
      for (const other of [{ tier: 'interpreter' }, { checkedLaunches: 'none' }])
        assert.equal(await printed({ like: 'cpu', schedule, ...other }), outputs.get(schedule));
    });
  }

  for (const schedule of ['lockstep', 'reverse', 'interleave'] as const) {
    it(`${schedule} is the same through breakpoints, steps, and steps back`, async () => {
      const settings = { like: 'cpu', schedule, stepMode: schedule === 'reverse' ? 'group' : 'work-item' };
      await debugging(settings, [lineOf('// first'), lineOf('// odd')], async (client) => {
        const motions = ['next', 'next', 'stepBack', 'next', 'next', 'continue', 'continue'];
        let stops = 0;
        for (let stop; (stop = await client.nextStop()).event === 'stopped'; stops++)
          await client.request(stops < 28 ? motions[stops % motions.length] : 'continue', {
            threadId: stop.body.threadId,
          });
        assert.ok(stops > 10);
        assert.equal(client.output('stdout'), outputs.get(schedule));
      });
    });
  }

  it('shows the ids of the groups as they come, and goes back to an earlier one', async () => {
    await debugging({ schedule: 'reverse' }, [lineOf('// first')], async (client) => {
      const groupAfter = async (command?: string, args?: object) => {
        if (command) await client.request(command, { threadId: 1, ...args });
        await client.nextStop();
        return (await client.request('evaluate', { expression: 'it.get_group(0)' })).result;
      };
      assert.deepEqual([await groupAfter(), await groupAfter('continue')], ['5', '4']);
      assert.equal(await groupAfter('sycl/focus', { groupId: [1] }), '1');
      assert.equal(await groupAfter('sycl/focus', { groupId: [5] }), '5');
    });
  });

  it('stops at a lock that lockstep never lets go of, and then ends', async () => {
    await debugging({ like: 'amd', schedule: 'lockstep', args: ['take', 'lock'] }, [], async (client) => {
      const { body } = await client.nextStop();
      const { stackFrames } = await client.request('stackTrace', { threadId: body.threadId });
      assert.deepEqual([body.reason, stackFrames[0].line], ['exception', lineOf('// lock')]);
      await client.request('continue', { threadId: body.threadId });
      assert.deepEqual((await client.nextStop()).body, { exitCode: 1 });
    });
  });

  for (const schedule of ['default', 'reverse'] as const) {
    it(`stops at a wait for groups that cannot start, and then ends, under ${schedule}`, async () => {
      await debugging({ like: 'cpu', schedule, args: ['meet'] }, [], async (client) => {
        const { body } = await client.nextStop();
        const { stackFrames } = await client.request('stackTrace', { threadId: body.threadId });
        assert.deepEqual([body.reason, stackFrames[0].line], ['exception', lineOf('// meet')]);
        await client.request('continue', { threadId: body.threadId });
        assert.deepEqual((await client.nextStop()).body, { exitCode: 1 });
        assert.match(client.output('stderr'), /4 work-groups at once, so 2 more cannot start/);
      });
    });
  }
});
