import assert from 'node:assert/strict';
import {
  accessedRanges,
  reserveAccess,
  toBufferAccess,
  type AccessRequest,
} from '../../../runtime/engine/api/buffer-access';
import { AllocationTable } from '../../../runtime/run/allocation-table';
import { LinearMemory } from '../../../runtime/base/linear-memory';
import { Observers } from '../../../runtime/run/observers';
import { ProgramStop, type Run } from '../../../runtime/run/run';
import type { SyclBuffer } from '../../../runtime/engine/scheduler/buffer';
import { Scheduler } from '../../../runtime/engine/scheduler/scheduler';
import { Queue, type Task } from '../../../runtime/engine/scheduler/task';
import { Random, seeds } from '../../support/random';
import { NO_HOST_SHADOWS } from '../../support/no-host-shadows';

const HERE = { file: 'graph.cpp', line: 1, column: 1 };
const USER_MEMORY = 64;
const SIZE = 16;

/** The real scheduler and allocation table, with JavaScript functions for commands. */
class Graph {
  readonly memory = new LinearMemory(new WebAssembly.Memory({ initial: 1 }));
  readonly observers = new Observers();
  readonly queue = new Queue(1, false);
  readonly scheduler: Scheduler;
  private readonly bodies: (() => void)[] = [];
  private top = 1024;

  constructor() {
    const host = {
      memory: this.memory,
      allocate: () => (this.top += 1024),
      release: () => {},
      support: NO_HOST_SHADOWS,
      location: () => HERE,
      call: (body: number) => this.bodies[body](),
    };
    const { observers } = this;
    const run = {
      platform: { now: () => 0 },
      host,
      observers,
      allocations: new AllocationTable(host, observers),
    } as unknown as Run;
    this.scheduler = new Scheduler(run, () => {});
  }

  buffer(): SyclBuffer {
    const flags = { ownedReadOnly: false, useHostPointer: false, useMutex: false };
    return this.scheduler.createBuffer({ size: SIZE, alignment: 1, ownedAddress: USER_MEMORY, ...flags });
  }

  submit(body: () => void, { events = [] as Task[], requests = [] as AccessRequest[], owner = this.queue } = {}) {
    const invoke = this.bodies.push(body) - 1;
    const action = { kind: 'host-task', invoke, state: 0, closure: { address: 0, size: 0 } } as const;
    const requirements = requests.map((request) => toBufferAccess(request, HERE));
    return this.scheduler.submit({ label: 'task', owner, submittedAt: HERE, action, requirements, events });
  }

  hold(request: AccessRequest): Task {
    const requirements = [toBufferAccess(request, HERE)];
    const action = { kind: 'host-accessor' } as const;
    return this.scheduler.openHostAccessor({ label: 'held', submittedAt: HERE, action, requirements, events: [] });
  }
}

function access(buffer: SyclBuffer, details: Partial<AccessRequest> = {}, window = buffer.whole): AccessRequest {
  const extent = [window.end - window.start];
  const shape = { elementSize: 1, extent, range: extent, offset: [0] };
  const mode = { reads: true, writes: true, noInit: false, place: 'device' } as const;
  const request = { view: { buffer, window }, ...shape, ...mode, ...details };
  reserveAccess(request);
  return request;
}

describe('scheduler', () => {
  it('runs nothing until a wait, and then the oldest runnable commands up to the one waited for', () => {
    const graph = new Graph();
    const ran: string[] = [];
    const a = graph.submit(() => ran.push('a'));
    graph.submit(() => ran.push('b'), { events: [a] });
    const c = graph.submit(() => ran.push('c'));
    graph.submit(() => ran.push('d'));
    assert.deepEqual(ran, []);
    graph.scheduler.wait([c]);
    assert.deepEqual(ran, ['a', 'b', 'c']);
  });

  it('reports commands that ran early only when the host waits for them', () => {
    const graph = new Graph();
    const waited: number[][] = [];
    graph.observers.add('measures', { hostWaited: (commands) => waited.push(commands.map(({ id }) => id)) });
    const first = graph.submit(() => {});
    graph.submit(() => {}, { events: [first] });
    graph.submit(() => {});
    graph.scheduler.runPending();
    assert.deepEqual([first.state, waited], ['complete', []]);
    graph.scheduler.waitForQueue(graph.queue);
    graph.scheduler.waitForQueue(graph.queue);
    assert.deepEqual(waited, [[2, 3], []]);
  });

  it('runs commands in the end for a host that only spins', () => {
    const graph = new Graph();
    const task = graph.submit(() => {});
    for (let tick = 0; tick < 100; tick++) graph.observers.publish('tick');
    graph.observers.publish('hostWorked', 1999);
    assert.equal(task.state, 'submitted');
    graph.observers.publish('hostWorked', 1);
    assert.equal(task.state, 'complete');
  });

  it('names the host accessor behind a wait that cannot return', () => {
    const graph = new Graph();
    const buffer = graph.buffer();
    const holder = graph.hold(access(buffer, { place: 'host' }));
    const blocked = graph.submit(() => {}, { requests: [access(buffer)] });
    const later = graph.submit(() => {}, { events: [blocked] });
    let parties: unknown[] = [];
    graph.observers.add('measures', { deadlocked: (...commands) => (parties = commands) });
    assert.throws(() => graph.scheduler.wait([later]), ProgramStop);
    assert.ok(parties[0] === blocked && parties[1] === holder);
  });

  it('moves a buffer only when the other side needs its contents', () => {
    const graph = new Graph();
    const moves: string[] = [];
    graph.observers.add('measures', { bufferMoved: (buffer, to) => moves.push(`${to}, now ${buffer.current}`) });
    const buffer = graph.buffer();
    graph.submit(() => {}, { requests: [access(buffer, { noInit: true })] });
    graph.submit(() => {}, { requests: [access(buffer)] });
    graph.scheduler.closeHostAccessor(graph.hold(access(buffer, { place: 'host', writes: false })));
    graph.submit(() => {}, { requests: [access(buffer, { writes: false })] });
    graph.scheduler.closeHostAccessor(graph.hold(access(buffer, { place: 'host' })));
    graph.scheduler.wait([graph.submit(() => {}, { requests: [access(buffer)] })]);
    assert.deepEqual(moves, ['host, now both', 'device, now both']);
    assert.equal(buffer.current, 'device');
  });

  it('keeps little of a long in-order queue that reads one buffer', () => {
    const graph = new Graph();
    const [buffer, owner] = [graph.buffer(), new Queue(2, true)];
    const requests = [access(buffer, { writes: false })];
    let count = 0;
    for (let index = 0; index < 20_000; index++) graph.submit(() => count++, { requests, owner });
    assert.ok(graph.scheduler.commands().length < 2000);
    assert.equal(graph.scheduler.usesOf(buffer).conflicts(buffer.whole, true).length, 1);
    graph.scheduler.waitForQueue(owner);
    assert.equal(count, 20_000);
  });

  it('gives random uses of overlapping sub-buffers the values that running them at once would', () => {
    for (const seed of seeds(300)) {
      const [graph, random] = [new Graph(), new Random(seed)];
      const model = Uint8Array.from({ length: SIZE }, () => random.below(256));
      graph.memory.bytes.set(model, USER_MEMORY);
      const buffer = graph.buffer();
      // One half is held for a while, so that later commands overtake earlier ones.
      const held = graph.hold(access(buffer, { place: 'host' }, { start: 0, end: SIZE / 2 }));
      for (let step = 1; step <= 30; step++) {
        const start = random.below(SIZE);
        const window = { start, end: start + 1 + random.below(SIZE - start) };
        const offset = random.below(window.end - start);
        const size = 1 + random.below(window.end - start - offset);
        const [writes, place] = [random.below(2) === 0, random.pick(['host', 'device'] as const)];
        const noInit = writes && random.below(3) === 0;
        const request = access(buffer, { writes, noInit, place, offset: [offset], range: [size] }, window);
        const expected = model.slice(start + offset, start + offset + size);
        if (writes) model.fill(step, start + offset, start + offset + size);
        const [{ address }] = accessedRanges(request);
        const body = () => {
          const bytes = graph.memory.bytes.subarray(address, address + size);
          if (!noInit) assert.deepEqual(bytes, expected, `seed ${seed}, step ${step}`);
          if (writes) bytes.fill(step);
        };
        graph.submit(body, { requests: [request] });
        if (random.below(4) === 0) graph.scheduler.runPending();
      }
      graph.scheduler.closeHostAccessor(held);
      graph.scheduler.wait(graph.scheduler.usesOf(buffer).conflicts(buffer.whole, true));
      assert.ok(graph.scheduler.commands().every(({ state }) => state === 'complete'));
      buffer.update('user', buffer.whole);
      assert.deepEqual(graph.memory.bytes.slice(USER_MEMORY, USER_MEMORY + SIZE), model, `seed ${seed}`);
    }
  });
});
