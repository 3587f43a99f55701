// Random task graphs run on the real scheduler, and a brute-force oracle says which accesses conflict.
import assert from 'node:assert/strict';
import { commandCheckers } from '../../../runtime/observers/checks/commands/command-checkers';
import { Event } from '../../../runtime/run/kernel-events';
import { FindingLog } from '../../../runtime/findings/finding-log';
import { AllocationTable } from '../../../runtime/run/allocation-table';
import { LinearMemory } from '../../../runtime/base/linear-memory';
import { Observers } from '../../../runtime/run/observers';
import type { Run } from '../../../runtime/run/run';
import { Scheduler } from '../../../runtime/engine/scheduler/scheduler';
import { Queue, type Task } from '../../../runtime/engine/scheduler/task';
import { Random, seeds } from '../../support/random';
import { NO_HOST_SHADOWS } from '../../support/no-host-shadows';

interface Access {
  address: number;
  size: number;
  writes: boolean;
  atomic?: boolean;
}

interface Submitted {
  task: Task;
  queue: Queue;
  accesses: Access[];
  ancestors: Set<Submitted>;
}

const SITES = [{ kind: 'read' }, { kind: 'write' }, { kind: 'atomic', operation: 'add', size: 4 }];
const HOST_ARRAY = 0x100;

function conflicts(a: Access, b: Access): boolean {
  const overlap = a.address < b.address + b.size && b.address < a.address + a.size;
  return overlap && (a.writes || b.writes) && !(a.atomic && b.atomic);
}

/** A program without compiled code: the test plays the host and the kernels. */
class Program {
  line = 0;
  readonly findings = new FindingLog();
  readonly scheduler: Scheduler;
  readonly shared;
  readonly watches = new Set<{ address: number; size: number }>();
  private readonly observers = new Observers();

  constructor() {
    const host = {
      memory: new LinearMemory(new WebAssembly.Memory({ initial: 1 })),
      // Across a page boundary.
      allocate: () => 0x2000 - 128,
      release: () => {},
      support: NO_HOST_SHADOWS,
      location: () => this.here(),
      stack: () => [],
      globals: () => [],
      watch: (address: number, size: number) => {
        const watch = { address, size };
        this.watches.add(watch);
        return () => this.watches.delete(watch);
      },
    };
    const { observers, findings } = this;
    const allocations = new AllocationTable(host, observers);
    const run = { platform: { now: () => 0 }, host, observers, findings, allocations } as unknown as Run;
    this.scheduler = new Scheduler(run, (launch) => this.play(launch));
    for (const observer of commandCheckers(run, this.scheduler, { dependencies: true, waits: true }))
      observers.add('causes', observer);
    this.shared = allocations.allocate({ kind: 'usm-shared', size: 128 })!;
  }

  here() {
    return { file: 'graph.cpp', line: this.line, column: 1 };
  }

  touch({ address, size, writes }: Access): void {
    const isWatched = [...this.watches].some((watch) =>
      conflicts({ ...watch, writes: true }, { address, size, writes }),
    );
    if (isWatched) this.observers.publish('hostAccess', { kind: writes ? 'write' : 'read', address, size });
  }

  private play(launch): void {
    const view = {
      launch,
      sites: SITES,
      regions: [this.shared],
      viewOf: () => undefined,
      mayWrite: () => true,
    } as never;
    const words = launch.accesses.flatMap(({ address, size, writes, atomic }: Access) =>
      atomic ? [2, 0, address, Event.Wrote] : [Number(writes), 0, address, size],
    );
    this.observers.publish('launchStarted', view);
    this.observers.publish('kernelAccesses', { group: 0, words: Uint32Array.from(words), length: words.length });
    this.observers.publish('launchFinished', view);
  }
}

function randomAccess(random: Random, base: number): Access {
  const size = random.pick([1, 4, 4, 8, 40]);
  const atomic = size === 4 && random.below(3) === 0;
  return {
    address: base + (atomic ? 4 * random.below(32) : random.below(129 - size)),
    size,
    writes: atomic || random.below(3) === 0,
    atomic,
  };
}

function randomAction(random: Random, shared: number): { action: object; accesses: Access[] } {
  if (random.below(3) > 0) {
    const accesses = Array.from({ length: random.below(7) }, () => randomAccess(random, shared));
    const launch = { globalRange: [1], localRange: [1], globalOffset: [0], accesses };
    return { action: { kind: 'kernel', launches: [launch] }, accesses };
  }
  const size = random.pick([1, 4, 16]);
  const [source, target] = [false, true].map((writes) => ({
    address: random.pick([shared, HOST_ARRAY]) + random.below(129 - size),
    size,
    writes,
  }));
  return { action: { kind: 'copy', sources: [source], targets: [target] }, accesses: [source, target] };
}

/** Most steps that would conflict are left out. The first that stays must give the only finding. Returns its code. */
function checkGraph(random: Random): string {
  const program = new Program();
  const { scheduler } = program;
  const queues = [new Queue(1, false), new Queue(2, false), new Queue(3, true)];
  const commands: Submitted[] = [];
  const known = new Set<Submitted>();
  const learn = (into: Set<Submitted>, command: Submitted) =>
    [command, ...command.ancestors].forEach((c) => into.add(c));
  const rivalsOf = (accesses: Access[], before: Set<Submitted>) =>
    commands.filter((c) => !before.has(c) && c.accesses.some((a) => accesses.some((b) => conflicts(a, b))));
  let [expected, rivals] = ['none', [] as Submitted[]];

  while (++program.line < 80 && expected === 'none') {
    const [step, queue] = [random.below(20), random.pick(queues)];
    const recent = () => random.pick(commands.slice(-6));
    if (step === 0) {
      scheduler.waitForQueue(queue);
      for (const command of commands) if (command.queue === queue) learn(known, command);
    } else if (step === 1 && commands.length > 0) {
      const command = recent();
      scheduler.wait([command.task]);
      learn(known, command);
    } else if (step < 7) {
      const access = { ...randomAccess(random, random.pick([program.shared.address, HOST_ARRAY])), atomic: false };
      rivals = rivalsOf([access], known);
      if (rivals.length > 0 && random.below(20) > 0) continue;
      program.touch(access);
      if (rivals.length > 0) expected = 'missing-wait';
    } else {
      const { action, accesses } = randomAction(random, program.shared.address);
      const events = Array.from({ length: commands.length && random.below(4) }, recent);
      const ancestors = new Set(known);
      for (const command of commands) {
        if (events.includes(command) || (queue.inOrder && command.queue === queue)) learn(ancestors, command);
      }
      rivals = rivalsOf(accesses, ancestors);
      if (rivals.length > 0 && random.below(30) > 0) continue;
      const submission = { label: 'step', owner: queue, submittedAt: program.here(), action, requirements: [] };
      const task = scheduler.submit({ ...submission, events: events.map((event) => event.task) } as never);
      commands.push({ task, queue, accesses, ancestors });
      if (rivals.length > 0) expected = 'missing-dependency';
    }
  }
  // The order of these waits decides which commands the host is known to be waiting for while they run.
  while (queues.length > 0) scheduler.waitForQueue(queues.splice(random.below(queues.length), 1)[0]);

  const findings = program.findings.all();
  assert.deepEqual(
    findings.map(({ code }) => code),
    expected === 'none' ? [] : [expected],
  );
  for (const { line, related } of findings) {
    assert.equal(line, program.line - 1);
    assert.ok(
      rivals.some(({ task }) => task.submittedAt.line === related.at(-1)?.line),
      'the wrong rival',
    );
  }
  for (const address of [program.shared.address, HOST_ARRAY]) program.touch({ address, size: 128, writes: true });
  assert.equal(program.watches.size, 0, 'a watch outlasts the commands');
  return expected;
}

describe('missing-dependency and missing-wait, against a brute-force oracle', () => {
  it('agree on random task graphs', () => {
    const counts = { none: 0, 'missing-wait': 0, 'missing-dependency': 0 };
    const tried = seeds(1000);
    for (const seed of tried) {
      try {
        counts[checkGraph(new Random(seed))]++;
      } catch (error) {
        throw new Error(`seed ${seed}: ${(error as Error).message}`, { cause: error });
      }
    }
    if (tried.length < 100) return;
    for (const [verdict, count] of Object.entries(counts))
      assert.ok(count > tried.length / 10, `only ${count} of ${verdict}`);
  });
});
