import type { Run } from '../run';
import type { BufferState, Command } from '../scheduler/command';
import type { Scheduler } from '../scheduler/scheduler';
import type { Allocation } from '../memory/allocation';
import type { CommandNode, ImplicitCopy, TaskGraph } from './pictures';

const KEPT = 200;

function keepLatest<Key>(entries: Map<Key, unknown>): void {
  if (entries.size > KEPT) entries.delete(entries.keys().next().value!);
}

/** Remembers the latest commands with their edges, which the scheduler drops as soon as it can. */
export class TaskGraphRecorder {
  private readonly commands = new Map<Command, CommandNode['dependencies']>();
  private readonly buffers = new Map<BufferState, { name?: string; destroyed: boolean }>();
  private readonly copies: ImplicitCopy[] = [];
  private submitted = 0;

  /** `nameAt` gives the variable that is declared on a line. */
  constructor(
    { observers }: Run,
    private readonly nameOf: (buffer: BufferState) => string | undefined,
  ) {
    observers.add({
      commandSubmitted: (command) => {
        this.submitted++;
        const edges = command.dependencies.map(({ on, reason, buffer }) => ({ on: on.id, reason, buffer: buffer?.id }));
        this.commands.set(command, edges);
        keepLatest(this.commands);
      },
      bufferCreated: (buffer) => {
        this.buffers.set(buffer, { destroyed: false });
        keepLatest(this.buffers);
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
    const commands = [...this.commands].map(([command, dependencies]): CommandNode => {
      const { id, label, action, queue, state, submittedAt, requirements } = command;
      const uses = requirements.map(({ buffer, reads, writes }) => ({ buffer: buffer.id, reads, writes }));
      return { id, label, kind: action.kind, queue, state, submittedAt, dependencies, uses };
    });
    const buffers = [...this.buffers].map(([buffer, known]) => {
      const { id, size, createdAt, current } = buffer;
      known.name ??= this.nameOf(buffer);
      return { id, name: known.name ?? `buffer ${id}`, size, createdAt, current, destroyed: known.destroyed };
    });
    return { commands, omittedCommands: this.submitted - commands.length, buffers, copies: [...this.copies] };
  }
}
