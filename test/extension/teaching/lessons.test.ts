import assert from 'node:assert/strict';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { formatHeading, formatStop, type Stop } from '../../../extension/teaching/lessons/lesson-file';
import { LessonPlayer, type SessionStarter } from '../../../extension/teaching/lessons/lesson-player';
import { headingOfLaunch, placeOfStop, stopAtPlace } from '../../../extension/teaching/lessons/stop-place';
import { installedPath } from '../../../runtime/platform/node/installation';
import { DebugClient } from '../../debug/client';
import { scratchFolder } from '../../support/scratch-folder';

const LESSONS = installedPath('samples', 'lessons');

/**
 * What each stop's text tells the learner. A key is an expression, or `view` for what the stop's view shows:
 * memory with `?` where nothing has written, or commands with `<` before those they wait for and `!` once complete.
 */
const CLAIMS: Record<string, Record<string, string>[]> = {
  '1-nd-range.lesson': [
    { 'global_size[1]': '12' },
    { 'global[0] + global[1]': '0' },
    { 'global[1]': '3' },
    { 'local[1]': '0', 'group[1]': '1' },
    { group_number: '5', local_number: '9' },
    { 'result[6][9]': '509' },
  ],
  '2-memory.lesson': [
    { view: '2 4 6 8 10 30 50 70 5 5 5 5 9 1 9 1' },
    { view: '2 4 6 8 10 30 50 70 5 5 5 5 9 1 9 1' },
    { mine: '4' },
    { view: '2 4 6 8' },
    { view: '? ? ? ?' },
    { sum: '160', view: '-3 -1 1 3 ? ? ? ? ? ? ? ? ? ? ? ?' },
    { 'distances[5]': '-10' },
  ],
  '3-barrier.lesson': [
    { view: '? ? ? ? ? ? ? ?' },
    { view: '10 20 30 40 50 60 70 80' },
    { findings: 'data-race' },
    { view: '8 at-barrier' },
    { 'tile[1]': '20' },
    { view: '20 30 40 50 60 70 80 10' },
  ],
  '4-buffers.lesson': [
    { view: '' },
    { view: 'twice' },
    { view: 'twice square' },
    { view: 'twice square add<twice<square' },
    { view: 'twice! square! add<twice<square', 'a[2]': '6', 'b[2]': '9' },
    { view: '3 8 15 24 35 48 63 80', findings: '' },
  ],
  '5-usm.lesson': [
    { view: '? ? ? ? ? ? ? ?' },
    { view: 'copy copy' },
    { view: 'copy copy multiply<copy<copy copy<multiply' },
    { view: '3 1 4 1 5 9 2 6', 'amount[2]': '30' },
    { view: 'copy! copy! multiply!<copy<copy copy!<multiply', findings: '' },
  ],
};

describe('lessons, over the debug protocol', () => {
  let client: DebugClient;
  let threadId: number;
  afterEach(() => client.close());

  const startSession: SessionStarter = async (launch) => {
    client?.close();
    client = new DebugClient();
    const halt = async () => {
      const { event, body } = await client.nextStop();
      session.ended = event === 'exited';
      threadId = body.threadId;
      return body.text;
    };
    const session = {
      ended: false,
      goTo: (place) => client.request('sycl/goTo', place).then(halt),
      end: () => client.request('disconnect'),
    };
    await client.launch(launch);
    await client.request('configurationDone');
    await halt();
    return session;
  };

  async function shown({ kind, subject }: Stop['view']): Promise<string | undefined> {
    if (kind === 'grid' && subject) await client.request('sycl/gridValues', { expression: subject });
    if (kind === 'memory') {
      const { texts, unwritten } = await client.request('sycl/memory', { expression: subject, texts: true });
      for (const [start, length] of unwritten) texts.fill('?', start, start + length);
      return texts.join(' ');
    }
    if (kind === 'barriers') {
      const { parties } = await client.request('sycl/barriers');
      return parties.map(({ globalIds, state }) => `${globalIds.length} ${state}`).join();
    }
    if (kind !== 'task-graph') return undefined;
    const { commands } = await client.request('sycl/taskGraph');
    const waitsFor = ({ dependencies }) => commands.filter(({ id }) => dependencies.some(({ on }) => on === id));
    const text = (command) =>
      [command.label + (command.state === 'complete' ? '!' : ''), ...waitsFor(command).map(({ label }) => label)].join(
        '<',
      );
    return commands.map(text).join(' ');
  }

  async function topFrame() {
    return (await client.request('stackTrace', { threadId })).stackFrames[0];
  }

  async function evaluate(expression: string): Promise<string> {
    return (await client.request('evaluate', { expression, frameId: (await topFrame()).id })).result;
  }

  function findings(): string {
    const latest = client.events.findLast(({ event }) => event === 'sycl/findings');
    return latest?.body.findings.map(({ code }) => code).join() ?? '';
  }

  for (const name of readdirSync(LESSONS).filter((file) => file.endsWith('.lesson'))) {
    it(`plays ${name} to its end and back, and its text is true`, async () => {
      const player = new LessonPlayer(path.join(LESSONS, name), startSession);
      const { stops } = player.lesson;
      assert.equal(stops.length, CLAIMS[name].length);
      const forwards = [...stops.keys()];
      for (const index of [...forwards, ...forwards.toReversed().slice(1)]) {
        const stop = stops[index];
        await player.goTo(index);
        const { launch } = await client.request('sycl/status');
        assert.equal((await topFrame()).line, placeOfStop(LESSONS, player.lesson, stop).line, stop.title);
        assert.deepEqual(launch?.focus.globalId, stop.workItem, stop.title);
        const known = { view: await shown(stop.view), findings: findings() };
        for (const [key, value] of Object.entries(CLAIMS[name][index])) {
          assert.equal(known[key] ?? (await evaluate(key)), value, `${stop.title}: ${key}`);
        }
      }
      await player.close();
    });
  }

  it('names every buffer behind an edge, and those whose data outlives them', async () => {
    await new LessonPlayer(path.join(LESSONS, '4-buffers.lesson'), startSession).goTo(4);
    const { commands, buffers } = await client.request('sycl/taskGraph');
    const nameOf = (id: number) => buffers.find((buffer) => buffer.id === id).name;
    assert.deepEqual(
      commands[2].dependencies.map(({ on, buffer }) => `${on} ${nameOf(buffer)}`),
      ['1 doubles', '1 numbers', '2 squares', '2 numbers'],
    );
    const { destroyed, inUse } = buffers.find(({ name }) => name === 'squares');
    assert.deepEqual({ destroyed, inUse }, { destroyed: true, inUse: true });
  });

  it('records a moment in a loop, and finds it again after the program is edited', async () => {
    const source = readFileSync(path.join(LESSONS, '2-memory.cpp'), 'utf8');
    const folder = scratchFolder({ 'a program.cpp': source });
    const launch = { program: path.join(folder, 'a program.cpp'), stopOnEntry: true };
    const line = source.split('\n').findIndex((text) => text.includes('sum +=')) + 1;
    await (await startSession(launch)).goTo({ file: launch.program, line, globalId: [6], visit: 3 });
    assert.equal(await evaluate('sum'), '40');

    const heading = headingOfLaunch(folder, 'Mine', launch);
    const place = stopAtPlace(folder, heading, await client.request('sycl/place'));
    const stop: Stop = { ...place, title: 'Halfway', text: '', view: { kind: 'variables' } };
    const beyond: Stop = { ...stop, visit: 9 };
    writeFileSync(path.join(folder, 'mine.lesson'), formatHeading(heading) + formatStop(stop) + formatStop(beyond));
    writeFileSync(launch.program, `// Two more\n// lines.\n${source}`);

    const player = new LessonPlayer(path.join(folder, 'mine.lesson'), startSession);
    await assert.rejects(player.goTo(1), /did not come to this stop.*not run 9 times/);
    await player.goTo(0);
    assert.deepEqual([await evaluate('sum'), await evaluate('mine')], ['40', '50']);
  });
});
