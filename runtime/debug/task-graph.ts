import type { Run } from '../run';
import type { BufferState, Command } from '../scheduler/command';
import type { Scheduler } from '../scheduler/scheduler';
import type { SourceVariable } from '../stack-frame';
import { readText } from '../toolchain/source-text';
import type { CommandNode, ImplicitCopy, TaskGraph } from './pictures';
import { isClass } from './values/builtin-types';

const KEPT = 200;

/** Remembers what the scheduler drops as soon as it can: edges, copies and destroyed buffers. */
export class TaskGraphRecorder {
  private readonly edges = new WeakMap<Command, CommandNode['dependencies']>();
  private readonly buffers = new Map<BufferState, { variable?: SourceVariable; destroyed: boolean }>();
  private readonly copies: ImplicitCopy[] = [];
  private submitted = 0;
  private readonly sources = new Map<string, string[]>();

  constructor(
    private readonly run: Run,
    private readonly scheduler: Scheduler,
  ) {
    run.observers.add({
      commandSubmitted: (command) => {
        this.submitted++;
        const edges = command.dependencies.map(({ on, reason, buffer }) => ({ on: on.id, reason, buffer: buffer?.id }));
        this.edges.set(command, edges);
      },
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
        return { id, label, kind: action.kind, queue, state, submittedAt, dependencies, uses };
      });
    const buffers = [...this.buffers].map(([buffer, known]) => {
      const { id, size, createdAt, current } = buffer;
      return { id, name: known.variable?.name ?? `buffer ${id}`, size, createdAt, current, destroyed: known.destroyed };
    });
    return { commands, omittedCommands: this.submitted - commands.length, buffers, copies: [...this.copies] };
  }

  /** The variable that is being constructed: a buffer that its line names, and that holds no other live buffer. */
  private variableFor({ createdAt: { file, line } }: BufferState): SourceVariable | undefined {
    try {
      if (!this.sources.has(file)) this.sources.set(file, readText(file).split('\n'));
    } catch {
      return undefined;
    }
    const words = this.sources.get(file)![line - 1]?.split(/[^\p{L}\p{N}_]+/u) ?? [];
    const taken = [...this.buffers.values()].flatMap(({ variable, destroyed }) => (destroyed ? [] : variable?.address));
    const variables = this.run.host.stack()[0]?.variables() ?? [];
    return variables.find(
      ({ name, type, address, parameter }) =>
        !parameter && isClass(type, 'sycl::buffer') && words.includes(name) && !taken.includes(address),
    );
  }
}
