import type { Run } from '../run';
import type { Scheduler } from '../scheduler/scheduler';
import type { Queue, Task } from '../scheduler/task';
import type { AccessRequest, BufferView } from './buffer-access';
import type { CommandGroup } from './command-group';
import { Handles } from './handles';
import { SyclError } from './sycl-error';

/** The bits of `sycl::detail::access_flag`. */
const [READS, WRITES, NO_INIT, ON_HOST] = [1, 2, 4, 8];

/** Each takes unsigned numbers. One that throws a `SyclError` returns the error's code to the program. */
export type Imports = Record<string, (...operands: number[]) => number | void>;

/** What the program's SYCL objects stand for, and how their operands cross linear memory. */
export class SyclObjects {
  readonly queues = new Handles<{ readonly queue: Queue; readonly context: number }>();
  readonly groups = new Handles<CommandGroup>();
  readonly views = new Handles<BufferView>();
  /** By command id. A command stays here while the program has an event for it. */
  readonly events = new Map<number, { readonly task: Task; references: number }>();

  constructor(
    readonly run: Run,
    readonly scheduler: Scheduler,
  ) {}

  /** Returns the handle of an event, with one more reference. */
  retainEvent(task: Task): number {
    const event = this.events.get(task.id) ?? { task, references: 0 };
    event.references++;
    this.events.set(task.id, event);
    return task.id;
  }

  words(address: number, count: number): number[] {
    const { view } = this.run.host.memory;
    // Every command comes through here several times, and Array.from is slow.
    const words: number[] = [];
    for (let index = 0; index < count; index++) words.push(view.getUint32(address + 4 * index, true));
    return words;
  }

  writeWords(address: number, words: readonly number[]): void {
    const { view } = this.run.host.memory;
    words.forEach((word, index) => view.setUint32(address + 4 * index, word, true));
  }

  bytes(address: number, size: number): Uint8Array {
    return this.run.host.memory.bytes.slice(address, address + size);
  }

  /** Writes as much of `text` as fits, and a NUL. */
  writeText(address: number, capacity: number, text: string): void {
    const target = this.run.host.memory.bytes.subarray(address, address + capacity);
    target[new TextEncoder().encodeInto(text, target.subarray(0, -1)).written] = 0;
  }

  /** Reads a `sycl::detail::access_request`. */
  accessRequest(address: number): AccessRequest {
    const [handle, flags, elementSize, dimensions, extent, range, offset] = this.words(address, 7);
    const view = this.views.find(handle);
    if (!view) {
      throw new SyclError(
        'invalid',
        handle ? "the accessor's buffer has been destroyed" : 'the accessor has no buffer',
      );
    }
    return {
      view,
      elementSize,
      extent: this.words(extent, dimensions),
      range: this.words(range, dimensions),
      offset: this.words(offset, dimensions),
      reads: (flags & READS) !== 0,
      writes: (flags & WRITES) !== 0,
      noInit: (flags & NO_INIT) !== 0,
      place: flags & ON_HOST ? 'host' : 'device',
    };
  }
}
