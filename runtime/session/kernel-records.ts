import type { KernelRecord } from '../run/run';
import type { Send } from './messages';

const SENT_SINGLY = 200;
const BATCH_SIZE = 512;
const QUICK_MILLISECONDS = 5;

/** Sends the record of each launch. A message costs more than a tiny kernel, so a flood of those goes in batches. */
export class KernelRecords {
  private held: KernelRecord[] = [];
  private count = 0;

  constructor(
    private readonly send: Send,
    private readonly mayHold: boolean,
  ) {}

  add(record: KernelRecord): void {
    this.held.push(record);
    const flood = ++this.count > SENT_SINGLY && record.ms < QUICK_MILLISECONDS;
    if (!(this.mayHold && flood) || this.held.length === BATCH_SIZE) this.flush();
  }

  flush(): void {
    if (this.held.length > 0) this.send({ kind: 'kernels-ran', records: this.held });
    this.held = [];
  }
}
