import { ACCESS_FLAGS } from '../../compiler/abi/enums';
import type { Implementation, SYCL_IMPORTS } from '../../compiler/abi/imports';
import { ACCESS_REQUEST } from '../../compiler/abi/structs';
import { POINTER_SIZE, readSizes, writeUnsigned } from '../../compiler/llvm/data-layout';
import type { Allocation } from '../../base/allocation';
import type { SourceLocation } from '../../base/source-location';
import type { Run } from '../../run/run';
import type { Scheduler } from '../scheduler/scheduler';
import type { Queue, Task } from '../scheduler/task';
import type { AccessRequest, BufferView } from './buffer-access';
import type { CommandGroup } from './command-group';
import { Handles } from './handles';
import { SyclError } from './sycl-error';

type SyclImports = Implementation<typeof SYCL_IMPORTS>;
/** The imports whose names start so. One that throws a `SyclError` returns the error's code to the program. */
export type Imports<Start extends string> = Pick<SyclImports, keyof SyclImports & `${Start}${string}`>;

/** What the program's SYCL objects stand for, and how their operands cross linear memory. */
export class SyclObjects {
  readonly queues = new Handles<{ readonly queue: Queue; readonly context: number }>();
  readonly groups = new Handles<CommandGroup>();
  readonly views = new Handles<BufferView>();
  /** By a buffer's copy on the device: where the last accessor to it that has no handler was made. */
  readonly placeholders = new WeakMap<Allocation, SourceLocation>();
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

  get view(): DataView {
    return this.run.host.memory.view;
  }

  /** An array of `int`, or of a class that holds one. */
  handles(address: number, count: number): number[] {
    return Array.from({ length: count }, (_, index) => this.view.getUint32(address + 4 * index, true));
  }

  writeInt(address: number, value: number): void {
    this.view.setUint32(address, value, true);
  }

  writePointer(address: number, pointer: number): void {
    writeUnsigned(this.view, address, pointer, POINTER_SIZE);
  }

  bytes(address: number, size: number): Uint8Array {
    return this.run.host.memory.bytes.slice(address, address + size);
  }

  /** Writes as much of `text` as fits, and a NUL. */
  writeText(address: number, capacity: number, text: string): void {
    const target = this.run.host.memory.bytes.subarray(address, address + capacity);
    target[new TextEncoder().encodeInto(text, target.subarray(0, -1)).written] = 0;
  }

  accessRequest(address: number): AccessRequest {
    const { buffer, flags, elementSize, dimensions, extent, range, offset } = ACCESS_REQUEST.read(this.view, address);
    const view = this.views.find(buffer);
    if (!view) {
      const problem = buffer ? "the accessor's buffer has been destroyed" : 'the accessor has no buffer';
      throw new SyclError('invalid', problem);
    }
    return {
      view,
      elementSize,
      extent: readSizes(this.view, extent, dimensions),
      range: readSizes(this.view, range, dimensions),
      offset: readSizes(this.view, offset, dimensions),
      reads: (flags & ACCESS_FLAGS.reads) !== 0,
      writes: (flags & ACCESS_FLAGS.writes) !== 0,
      noInit: (flags & ACCESS_FLAGS.noInit) !== 0,
      place: flags & ACCESS_FLAGS.onHost ? 'host' : 'device',
    };
  }
}
