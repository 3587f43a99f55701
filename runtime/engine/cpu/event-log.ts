import type { LinearMemory } from '../../base/linear-memory';
import { DEVICE_LIMITS } from '../../compiler/abi/device-limits';
import type { Observers } from '../../run/observers';
import type { ControlBlock } from './control-block';
import { Event } from '../../run/kernel-events';

export const EVENT_BYTES = 4 * Event.Words;
/** Small enough to stay in the processor's cache between the kernel that writes it and the observers that read it. */
const USUAL_EVENTS = 4096;

/** How many events a program with this many sites may add before it must let the log be flushed. */
export function eventAllowance(sites: number): number {
  return Math.max(USUAL_EVENTS, sites);
}

/** The events of the running group that observers have yet to see. Compiled code appends to it directly. */
export class EventLog {
  group = 0;
  private readonly start: number;
  private readonly allowanceBytes: number;
  private words: Uint32Array = new Uint32Array(0);

  constructor(
    private readonly control: ControlBlock,
    private readonly memory: LinearMemory,
    private readonly observers: Observers,
    sites: number,
    allocate: (size: number) => number,
  ) {
    this.allowanceBytes = eventAllowance(sites) * EVENT_BYTES;
    this.start = allocate(this.capacity);
    control.write(control.cursor, this.start);
  }

  /** One allowance and some barriers may be waiting when compiled code starts, and it checks only after its first round. */
  private get capacity(): number {
    return 3 * this.allowanceBytes + DEVICE_LIMITS.maxWorkGroupSize * EVENT_BYTES;
  }

  add(site: number, subject: number, address: number, detail: number): void {
    const { control } = this;
    const at = control.read(control.cursor);
    control.write(at, site);
    control.write(at + 4, subject);
    control.write(at + 8, address);
    control.write(at + 12, detail);
    control.write(control.cursor, at + EVENT_BYTES);
  }

  /** Call before running compiled code. */
  makeRoom(): void {
    if (this.control.read(this.control.cursor) - this.start > this.allowanceBytes) this.flush();
  }

  flush(): void {
    const { control } = this;
    const length = (control.read(control.cursor) - this.start) / 4;
    if (length === 0) return;
    control.write(control.cursor, this.start);
    if (this.words.length === 0) this.words = new Uint32Array(this.memory.bytes.buffer, this.start, this.capacity / 4);
    this.observers.publish('kernelAccesses', { group: this.group, words: this.words, length });
  }

  discard(): void {
    this.control.write(this.control.cursor, this.start);
  }
}
