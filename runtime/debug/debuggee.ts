import type { KernelDispatcher } from '../engine/dispatch/dispatcher';
import type { LaunchView } from '../run/kernel-events';
import type { Run } from '../run/run';
import type { Scheduler } from '../engine/scheduler/scheduler';
import type { ChannelHandle, WorkerChannel } from '../platform/channel';
import type { Halt, Motion } from './places/motion';
import { type Operator, ProgramControl } from './control/program-control';
import { DebugModel } from './debug-model';
import { Inspector } from './inspection/inspector';
import type { DebugCall, DebugEvent, DebugReply } from './messages';
import { Refusal } from './refusal';
import { TaskGraphRecorder } from './inspection/task-graph';
import { programMemory } from './values/program-memory';

/** Hears where the program is stopped: in a work-item, or else in host code. */
export interface StopListener {
  pause(running?: LaunchView['running']): void;
  resume(): void;
}

/** Serves the debugger's calls: between ticks while the program runs, and for as long as it is stopped. */
export class Debuggee implements Operator {
  readonly control: ProgramControl;
  readonly tasks: TaskGraphRecorder;
  /** Present while the program is stopped. */
  inspector?: Inspector;
  private readonly channel: WorkerChannel<DebugEvent | DebugReply, DebugCall>;
  private readonly model: DebugModel;
  private motion?: Motion;

  constructor(
    readonly run: Run,
    scheduler: Scheduler,
    private readonly dispatcher: KernelDispatcher,
    handle: ChannelHandle,
    private readonly stops?: StopListener,
  ) {
    this.channel = run.platform.joinChannel(handle);
    this.tasks = new TaskGraphRecorder(run, scheduler);
    this.control = new ProgramControl(run, programMemory(run, scheduler), this, (text) => this.log(text));
    this.model = new DebugModel(this);
    dispatcher.claim = this.control.claim;
  }

  /** Call it last, just before `main`. It returns once the debugger has set its breakpoints. */
  waitForStart(): void {
    this.channel.send({ kind: 'ready' });
    this.serveUntilMoved();
  }

  /** Call it however the program ended. */
  end(): void {
    this.channel.send({ kind: 'ended', graph: this.tasks.graph() });
  }

  /** Ends the stop once the present call has its reply. */
  move(motion: Motion): void {
    this.motion = motion;
  }

  stop(halt: Halt): Motion {
    const { run, control } = this;
    run.host.flushOutput();
    this.dispatcher.fetchAll();
    this.inspector = new Inspector(run, control.memory, halt, halt.item === undefined ? undefined : control.launch);
    const { launch } = this.inspector;
    this.stops?.pause(
      launch && { group: launch.runner.index, item: launch.focus.index, position: launch.focus.position },
    );
    this.channel.send({ kind: 'stopped', halt, thread: this.inspector.thread });
    this.announce();
    const motion = this.serveUntilMoved();
    this.inspector = undefined;
    this.stops?.resume();
    if (!['continue', 'step', 'step-back', 'reverse-continue'].includes(motion.kind))
      this.channel.send({ kind: 'resumed' });
    this.announce();
    return motion;
  }

  poll(): void {
    for (let call = this.channel.poll(); call; call = this.channel.poll()) this.serve(call);
  }

  private log(text: string): void {
    this.run.host.flushOutput();
    this.run.output.note(text);
  }

  announce(changed = false): void {
    this.channel.send({ kind: 'status', status: this.model.status(), changed });
  }

  private serveUntilMoved(): Motion {
    while (!this.motion) this.serve(this.channel.receive());
    const { motion } = this;
    this.motion = undefined;
    return motion;
  }

  private serve({ id, method, operands }: DebugCall): void {
    try {
      const result = (this.model[method] as (...operands: readonly unknown[]) => unknown)(...operands);
      this.channel.send({ kind: 'result', id, result });
    } catch (error) {
      // A question that fails must not take the program with it.
      const message = error instanceof Refusal ? error.message : `The debugger could not answer: ${String(error)}`;
      this.channel.send({ kind: 'refusal', id, message });
    }
  }
}
