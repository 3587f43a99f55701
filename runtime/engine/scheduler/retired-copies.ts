import type { BufferState } from '../../run/command';
import type { Run } from '../../run/run';

const MAX_COUNT = 16;
const MAX_BYTES = 64 << 20;

/**
 * The host copies of the buffers that were destroyed last. Other implementations give a host accessor the program's own
 * memory, so a pointer that is kept for too long still finds its values there. For a while it does here too.
 */
export class RetiredCopies {
  private static readonly byRun = new WeakMap<object, RetiredCopies>();
  private readonly copies: { readonly buffer: BufferState; readonly address: number }[] = [];
  private bytes = 0;

  private constructor(private readonly run: Pick<Run, 'host' | 'observers'>) {}

  static of(run: Pick<Run, 'host' | 'observers'>): RetiredCopies {
    if (!this.byRun.has(run)) this.byRun.set(run, new RetiredCopies(run));
    return this.byRun.get(run)!;
  }

  add(buffer: BufferState, address: number): void {
    this.copies.push({ buffer, address });
    this.bytes += buffer.size;
    this.run.observers.publish('hostCopyRetired', buffer, address);
    while (this.copies.length > MAX_COUNT || this.bytes > MAX_BYTES) {
      const oldest = this.copies.shift()!;
      this.bytes -= oldest.buffer.size;
      this.run.observers.publish('hostCopyRecycled', oldest.buffer);
      this.run.host.release(oldest.address);
    }
  }
}
