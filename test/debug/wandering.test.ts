// Seeded random walks through the debugger's controls. No walk may change what a correct program computes.
import assert from 'node:assert/strict';
import path from 'node:path';
import { Random, seeds } from '../support/random';
import { type Body, DebugClient } from './client';

const PROGRAMS = [
  { name: 'kernels.cpp', lines: [7, 26, 28, 31, 33, 35, 38, 41, 53], output: '40 88 136\n9 15\n' },
  { name: 'cooperation.cpp', lines: [17, 18, 19, 25, 33, 35, 46], output: 'first 6\nlast 11\n3 13 18 -2\n' },
];
const MOVES_IN_A_KERNEL = 40;

/** Where every work-item of the focused group stands, and what it can see. */
async function snapshot(client: DebugClient): Promise<unknown> {
  const { memories } = await client.request('sycl/memories');
  const contents = memories.map(({ name }: Body) => client.request('sycl/memory', { expression: name, texts: true }));
  return [await client.request('sycl/workItems'), (await Promise.all(contents)).map(({ texts }) => texts)];
}

async function wander(
  client: DebugClient,
  program: string,
  lines: number[],
  random: Random,
  log: string[],
): Promise<void> {
  const move = async (command: string, args: object = {}) => {
    log.push(`${command} ${JSON.stringify(args)}`);
    await client.request(command, { threadId: 2, ...args });
    return (await client.nextStop()).event === 'stopped';
  };
  let running = await move('configurationDone');
  for (let count = 0; running; count++) {
    const { launch } = await client.request('sycl/status');
    const choice = random.below(20);
    if (!launch || count % MOVES_IN_A_KERNEL === 0) {
      running = await move('sycl/runTo', { target: 'kernel' });
    } else if (choice === 0) {
      running = await move('sycl/runTo', { target: random.pick(['barrier', 'group']) });
    } else if (choice < 9) {
      const before = await snapshot(client);
      running = await move(random.pick(['next', 'next', 'stepIn']), { singleThread: random.below(3) === 0 });
      const after = running && (await client.request('sycl/status')).launch;
      const stayed =
        after?.name === launch.name &&
        after.number === launch.number &&
        `${after.focus.groupId}` === `${launch.focus.groupId}`;
      if (!stayed || random.below(3) > 0) continue;
      await move('stepBack');
      assert.deepEqual(await snapshot(client), before, 'a step back must undo a step');
    } else if (choice < 13) {
      await move('stepBack');
    } else if (choice < 16) {
      const globalId = launch.globalRange.map((extent: number) => random.below(extent));
      if (!(running = await move('sycl/focus', { globalId }))) break;
      assert.deepEqual((await client.request('sycl/status')).launch.focus.globalId, globalId);
    } else if (choice < 19) {
      const breakpoints = [{ line: random.pick(lines), condition: random.pick(['', '$local_linear_id == 1']) }];
      log.push(JSON.stringify(breakpoints));
      await client.request('setBreakpoints', { source: { path: program }, breakpoints });
      running = await move(random.below(8) === 0 ? 'continue' : 'reverseContinue');
    } else {
      const { memories } = await client.request('sycl/memories');
      const { name, shape } = random.pick<Body>(memories);
      const expression = name + shape.map((extent: number) => `[${random.below(extent)}]`).join('');
      const before = await snapshot(client);
      log.push(`writer ${expression}`);
      if ((await client.request('sycl/lastWrite', { expression })).writer) await client.nextStop();
      else assert.deepEqual(await snapshot(client), before, 'a search that finds nothing must change nothing');
    }
  }
}

describe('wandering through a program', () => {
  for (const { name, lines, output } of PROGRAMS) {
    for (const seed of seeds(2)) {
      it(`${name}, seed ${seed}`, async () => {
        const [client, log] = [new DebugClient(), [] as string[]];
        try {
          const program = path.join(__dirname, 'programs', name);
          await client.launch({ program, stopOnEntry: true });
          await wander(client, program, lines, new Random(seed), log);
          assert.deepEqual([client.output('stdout'), client.output('stderr')], [output, '']);
        } catch (error) {
          throw new Error(`After ${log.slice(-12).join(', ')}\n${client.output('console').slice(-1500)}`, {
            cause: error,
          });
        } finally {
          client.close();
        }
      });
    }
  }
});
