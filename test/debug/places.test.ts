// Seeded walks in which the place of each stop must lead a second session to the same moment.
import assert from 'node:assert/strict';
import path from 'node:path';
import { Random, seeds } from '../support/random';
import { type Body, DebugClient } from './client';

const program = path.join(__dirname, 'programs', 'rounds.cpp');

/** Where the stopped thread stands, and what it has computed. */
async function moment(client: DebugClient, threadId: number): Promise<unknown> {
  const { stackFrames } = await client.request('stackTrace', { threadId });
  const { scopes } = await client.request('scopes', { frameId: stackFrames[0].id });
  const { variables } = await client.request('variables', { variablesReference: scopes[0].variablesReference });
  const { launch } = await client.request('sycl/status');
  const { items } = await client.request('sycl/workItems');
  return {
    lines: stackFrames.map(({ line }: Body) => line),
    numbers: variables.flatMap(({ name, type, value }: Body) => (type === 'int' ? `${name} = ${value}` : [])),
    launch: launch && [launch.name, launch.number],
    item: items.find(({ globalId }: Body) => `${globalId}` === `${launch.focus.globalId}`),
  };
}

describe("a stop's place", () => {
  let walker: DebugClient;
  let follower: DebugClient;
  let threadId: number;

  beforeEach(async () => {
    [walker, follower] = [new DebugClient(), new DebugClient()];
    for (const client of [walker, follower]) {
      await client.launch({ program, stopOnEntry: true });
      await client.request('configurationDone');
      threadId = (await client.nextStop()).body.threadId;
    }
  });
  afterEach(() => [walker, follower].forEach((client) => client.close()));

  async function move(command: string, args: object = {}): Promise<void> {
    await walker.request(command, { threadId, ...args });
    threadId = (await walker.nextStop()).body.threadId;
  }

  async function follow(): Promise<Body> {
    const place = await walker.request('sycl/place');
    await follower.request('sycl/goTo', place);
    const { body } = await follower.nextStop();
    assert.deepEqual(await moment(follower, body.threadId), await moment(walker, threadId), JSON.stringify(place));
    return place;
  }

  it('counts the rounds of host code that nothing stopped in', async () => {
    await walker.request('setBreakpoints', {
      source: { path: program },
      breakpoints: [{ line: 14, hitCondition: '3' }],
    });
    await move('continue');
    await move('next');
    assert.equal((await follow()).visit, 3);
    await move('stepIn');
    await follow();
    await move('stepOut');
    assert.equal((await follow()).line, 13);
  });

  it("tells the host's part of a line from the kernel's", async () => {
    await move('sycl/goTo', { file: program, line: 39 });
    await move('next');
    assert.equal((await follow()).onHost, true);
  });

  it('is after the write, or the end, that a work-item has come to', async () => {
    await move('sycl/goTo', { file: program, line: 33, globalId: [5], visit: 2 });
    await move('sycl/lastWrite', { expression: 'tile[1][2]' });
    await follow();
    await follower.request('sycl/memory', { expression: 'tile' }).then(({ unwritten }) => {
      assert.ok(!unwritten.some(([start, length]: number[]) => start <= 6 && 6 < start + length));
    });
    await move('sycl/goTo', { file: program, line: 50 });
    await move('sycl/focus', { globalId: [2] });
    assert.equal((await follow()).until, 'end');
  });

  for (const seed of seeds(3)) {
    it(`leads back to each stop of a walk through a kernel, seed ${seed}`, async () => {
      const random = new Random(seed);
      const kinds = new Set<string>();
      await move('sycl/goTo', { file: program, line: 6, globalId: [random.below(8)], visit: 1 });
      await move('stepOut');
      for (let count = 0; count < 40 && (await walker.request('sycl/status')).launch?.name === 'uneven'; count++) {
        for (const key of Object.keys(await follow())) kinds.add(key);
        const choice = count === 5 ? 0 : random.below(12);
        if (choice === 0) await move('sycl/runTo', { target: 'barrier' });
        else if (choice < 3) await move('sycl/focus', { globalId: [random.below(8)] });
        else await move(random.pick(['next', 'stepIn', 'stepIn']), { singleThread: choice === 3 });
      }
      assert.ok(kinds.has('reentry') && kinds.has('until'), [...kinds].join());
    });
  }
});
