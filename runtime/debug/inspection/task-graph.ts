import type { DeviceChoice } from '../../run/devices';
import type { Run } from '../../run/run';
import type { BufferState, Command } from '../../run/command';
import type { Scheduler } from '../../engine/scheduler/scheduler';
import type { SourceVariable } from '../../compiler/llvm/stack-frame';
import type { CommandNode, ImplicitCopy, TaskGraph } from '../protocol';
import { isClass } from '../values/builtin-types';

const KEPT = 200;

/** Remembers what the scheduler drops as soon as it can: edges, copies and destroyed buffers. */
export class TaskGraphRecorder {
  private readonly edges = new WeakMap<Command, CommandNode['dependencies']>();
  private readonly devices = new WeakMap<Command, DeviceChoice>();
  private started?: Command;
  private readonly buffers = new Map<BufferState, { variable?: SourceVariable; destroyed: boolean }>();
  private readonly copies: ImplicitCopy[] = [];
  private submitted = 0;

  constructor(
    private readonly run: Run,
    private readonly scheduler: Scheduler,
  ) {
    run.observers.add('measures', {
      commandSubmitted: (command) => {
        this.submitted++;
        const edges = command.dependencies.flatMap(({ on, reasons }) =>
          reasons.map(({ reason, buffer }) => ({ on: on.id, reason, buffer: buffer?.id })),
        );
        // Two accessors of one buffer are one reason.
        this.edges.set(command, [...new Map(edges.map((edge) => [JSON.stringify(edge), edge])).values()]);
      },
      commandStarted: (command) => (this.started = command),
      // A command's first launch is the user's kernel.
      launchAssigned: (_launch, device) => this.devices.has(this.started!) || this.devices.set(this.started!, device),
      bufferCreated: (buffer) => {
        this.buffers.set(buffer, { variable: this.variableFor(buffer), destroyed: false });
        if (this.buffers.size > KEPT) this.buffers.delete(this.buffers.keys().next().value!);
      },
      bufferDestroyed: (buffer) => {
        if (this.buffers.has(buffer)) this.buffers.set(buffer, { ...this.buffers.get(buffer), destroyed: true });
      },
      bufferMoved: (buffer, to, neededBy) => {
        if (this.copies.push({ buffer: buffer.id, to, neededBy: neededBy?.id }) > KEPT) this.copies.shift();
      },
    });
  }

  graph(): TaskGraph {
    const commands = this.scheduler
      .commands()
      .slice(-KEPT)
      .map((command): CommandNode => {
        const dependencies = this.edges.get(command) ?? [];
        const { id, label, action, queue, state, submittedAt, requirements } = command;
        const uses = requirements.map(({ buffer, reads, writes }) => ({ buffer: buffer.id, reads, writes }));
        const device = this.devices.get(command);
        return { id, label, kind: action.kind, queue, state, device, submittedAt, dependencies, uses };
      });
    const incomplete = this.scheduler.commands().filter(({ state }) => state !== 'complete');
    const used = new Set(incomplete.flatMap(({ requirements }) => requirements.map(({ buffer }) => buffer)));
    const buffers = [...this.buffers].map(([buffer, known]) => {
      const { id, size, createdAt, current } = buffer;
      const name = known.variable?.name ?? `buffer ${id}`;
      return { id, name, size, createdAt, current, destroyed: known.destroyed, inUse: used.has(buffer) };
    });
    return { commands, omittedCommands: this.submitted - commands.length, buffers, copies: [...this.copies] };
  }

  /** The variable that is being constructed: a buffer that its line names, and that holds no other live buffer. */
  private variableFor({ createdAt: { file, line } }: BufferState): SourceVariable | undefined {
    const words = this.run.sources.linesOf(file)[line - 1]?.split(/[^\p{L}\p{N}_]+/u) ?? [];
    const taken = [...this.buffers.values()].flatMap(({ variable, destroyed }) => (destroyed ? [] : variable?.address));
    const variables = this.run.host.stack()[0]?.variables() ?? [];
    return variables.find(
      ({ name, type, address, parameter }) =>
        !parameter && isClass(type, 'sycl::buffer') && words.includes(name) && !taken.includes(address),
    );
  }
}
