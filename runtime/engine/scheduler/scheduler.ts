import { product, type Launch } from '../../compiler/kernel/launch';
import { ProgramStop, type Run } from '../../run/run';
import { commandRank, type ScheduleName } from '../../run/schedules';
import { type BufferOptions, SyclBuffer } from './buffer';
import { BufferUses } from './buffer-uses';
import type { BufferState, Command, DependencyReason } from '../../run/command';
import { copyRanges, fillRanges } from './copy-and-fill';
import { ReadyCommands } from './ready-commands';
import { Task, type Queue, type Submission } from './task';

/** Beyond this many incomplete commands a submission runs them, which bounds their memory. */
const MAX_PENDING = 1024;
/** How many complete commands `commands()` still lists. */
const HISTORY = 256;
/** A host that works this long after a submission, as `hostWorked` counts, may be spinning on a command's result. */
const PATIENCE_MS = 2000;

/**
 * One task graph for all queues. Commands run as late as possible, so that a program which forgets to wait cannot see
 * their results by luck. Under the default schedule, the oldest that can run goes first.
 */
export class Scheduler {
  private readonly incomplete = new Set<Task>();
  private readonly ready: ReadyCommands<Task>;
  private readonly history: Task[] = [];
  private readonly liveBuffers = new Set<SyclBuffer>();
  private readonly uses = new WeakMap<SyclBuffer, BufferUses>();
  private running?: Task;
  private workSinceSubmission = 0;
  private lastCommandId = 0;
  private lastBufferId = 0;

  constructor(
    private readonly run: Run,
    private readonly launchKernel: (launch: Launch) => void,
    schedule?: ScheduleName,
  ) {
    this.ready = new ReadyCommands(commandRank(schedule));
    run.observers.add('commands', {
      hostWorked: (milliseconds) => {
        this.workSinceSubmission += milliseconds;
        if (this.workSinceSubmission >= PATIENCE_MS) this.runPending();
      },
      programEnded: () => {
        this.runPending();
        run.host.flushOutput();
      },
    });
  }

  /** The command that is running now, if any. A host accessor does not count. */
  get current(): Command | undefined {
    return this.running;
  }

  /** Every incomplete command and the latest complete ones, oldest first. */
  commands(): Command[] {
    return [...this.history, ...this.incomplete].sort((a, b) => a.id - b.id);
  }

  buffers(): BufferState[] {
    return [...this.liveBuffers];
  }

  usesOf(buffer: SyclBuffer): BufferUses {
    return this.uses.get(buffer)!;
  }

  /** Runs every command that can run, unless one is running. This is no wait: the host learns nothing from it. */
  runPending(): void {
    if (this.running) return;
    for (let task; (task = this.ready.takeNext());) this.execute(task);
  }

  submit(submission: Submission): Task {
    if (this.incomplete.size >= MAX_PENDING) this.runPending();
    this.workSinceSubmission = 0;
    const task = this.insert(submission);
    if (task.blockers === 0) this.ready.add(task);
    return task;
  }

  wait(tasks: readonly Task[]): void {
    this.run.observers.publish('hostWaiting', tasks);
    for (const task of tasks) this.runUntilComplete(task);
    for (const task of tasks) {
      task.waited = true;
      task.owner?.unwaited.delete(task);
    }
    this.run.observers.publish('hostWaited', tasks);
  }

  waitForQueue(queue: Queue): void {
    const newest = this.lastCommandId;
    this.wait([...queue.unwaited]);
    queue.waitedThrough = newest;
  }

  /** The state that a poll sees. Seeing a command complete is as good as waiting for it. */
  poll(task: Task): Command['state'] {
    if (task.state !== 'complete') this.runPending();
    if (task.state === 'complete') this.wait([task]);
    return task.state;
  }

  /** Whether every command of the queue is complete, which is then as good as a wait too. */
  pollQueue(queue: Queue): boolean {
    this.runPending();
    const isEmpty = [...queue.unwaited].every(({ state }) => state === 'complete');
    if (isEmpty) this.waitForQueue(queue);
    return isEmpty;
  }

  /** Blocks until a host accessor may have its buffer, which it then holds until `closeHostAccessor`. */
  openHostAccessor(submission: Submission): Task {
    const task = this.insert(submission);
    this.wait(task.dependencies.map(({ on }) => on));
    this.start(task);
    return task;
  }

  closeHostAccessor(task: Task): void {
    this.complete(task);
    this.wait([task]);
  }

  createBuffer(options: BufferOptions): SyclBuffer {
    const buffer = new SyclBuffer(this.run, ++this.lastBufferId, this.run.host.location(), options);
    this.liveBuffers.add(buffer);
    this.uses.set(buffer, new BufferUses());
    this.run.observers.publish('bufferCreated', buffer);
    return buffer;
  }

  /** The buffer no longer owns the user's memory. Its own storage lasts until `releaseBuffer`. */
  destroyBuffer(buffer: SyclBuffer): void {
    this.liveBuffers.delete(buffer);
    this.run.observers.publish('bufferDestroyed', buffer);
  }

  /** Frees a buffer's storage once no command needs it, and then calls `released`. It does not wait. */
  releaseBuffer(buffer: SyclBuffer, released: () => void): void {
    const at = this.run.host.location();
    const release = (): void => {
      buffer.releaseStorage(at);
      released();
    };
    // Running them now keeps a loop that makes temporary buffers from filling the memory.
    if (buffer.users > 0) this.runPending();
    if (buffer.users === 0) release();
    else buffer.whenUnused = release;
  }

  private insert(submission: Submission): Task {
    const task = new Task(++this.lastCommandId, submission);
    task.times.submit = this.run.platform.now();
    const { owner, requirements } = task;
    const edges = new Map<Task, DependencyReason[]>();
    const follow = (on: Task, why: DependencyReason): unknown => edges.get(on)?.push(why) ?? edges.set(on, [why]);
    if (owner?.inOrder && owner.newest) follow(owner.newest, { reason: 'in-order' });
    for (const { buffer, window, writes } of requirements) {
      for (const on of this.usesOf(buffer).conflicts(window, writes)) follow(on, { reason: 'accessor', buffer });
    }
    for (const on of submission.events) follow(on, { reason: 'event' });
    task.dependencies = Array.from(edges, ([on, reasons]) => ({ on, reasons }));

    for (const on of edges.keys()) {
      owner?.unwaited.delete(on);
      if (on.state === 'complete') continue;
      on.dependents.push(task);
      task.blockers++;
    }
    for (const { buffer, window, writes } of requirements) {
      this.usesOf(buffer).add(task, window, writes);
      buffer.users++;
    }
    if (owner) {
      owner.unwaited.add(task);
      owner.newest = task;
    }
    this.incomplete.add(task);
    this.run.observers.publish('commandSubmitted', task);
    return task;
  }

  private runUntilComplete(wanted: Task): void {
    while (wanted.state !== 'complete') {
      const task = this.ready.takeNext();
      if (!task) this.stopAtDeadlock(wanted);
      this.execute(task);
    }
  }

  /** Nothing can run, so `wanted` is, or is behind, a host accessor or a host task that this thread is still in. */
  private stopAtDeadlock(wanted: Task): never {
    let blocked = wanted.dependents.at(-1) ?? wanted;
    let holder = wanted;
    while (holder.state !== 'running') {
      blocked = holder;
      holder = holder.dependencies.find(({ on }) => on.state !== 'complete')!.on;
    }
    this.run.observers.publish('deadlocked', blocked, holder);
    throw new ProgramStop();
  }

  private execute(task: Task): void {
    const outer = this.running;
    this.running = task;
    this.start(task);
    const { action } = task;
    switch (action.kind) {
      case 'kernel':
        for (const launch of action.launches) if (product(launch.globalRange) > 0) this.launchKernel(launch);
        break;
      case 'copy':
        copyRanges(this.run, action.sources, action.targets);
        break;
      case 'fill':
        fillRanges(this.run, action.targets, action.pattern);
        break;
      case 'host-task':
        this.run.host.call(action.invoke, action.state);
        break;
      case 'host-accessor':
      case 'none':
        break;
    }
    this.running = outer;
    this.complete(task);
  }

  private start(task: Task): void {
    task.state = 'running';
    task.times.start = this.run.platform.now();
    this.run.observers.publish('commandStarted', task);
    for (const buffer of new Set(task.requirements.map((access) => access.buffer))) {
      buffer.acquire(
        task,
        task.requirements.filter((access) => access.buffer === buffer),
      );
    }
  }

  private complete(task: Task): void {
    const { requirements, afterCompletion } = task;
    for (const { buffer } of requirements) buffer.relinquish(task);
    task.state = 'complete';
    task.times.end = this.run.platform.now();
    this.incomplete.delete(task);
    for (const dependent of task.dependents) {
      if (--dependent.blockers === 0 && dependent.action.kind !== 'host-accessor') this.ready.add(dependent);
    }
    this.run.observers.publish('commandCompleted', task);
    task.dependencies = [];
    task.dependents = [];
    task.afterCompletion = [];
    if (this.history.push(task) > HISTORY) this.history.shift()!.forgetDetails();
    for (const { buffer } of requirements) if (--buffer.users === 0) buffer.whenUnused?.();
    // These can run destructors of the program, which may come back into the scheduler.
    for (const callback of afterCompletion) callback();
  }
}
