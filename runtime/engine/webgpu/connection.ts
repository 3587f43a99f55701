import { sameBytes } from '../../base/bytes';
import type { WorkerChannel } from '../../platform/channel';
import type {
  AdapterDescription,
  BufferSpan,
  GpuCommand,
  GpuFailure,
  GpuReply,
  GpuRequest,
} from '../../platform/gpu/protocol';

/** A batch goes to the GPU when it is this full, so that the GPU works while the program submits more. */
const BATCH_COMMANDS = 64;
const TRANSFER_BYTES = 2 << 20;
/** The program waits for the GPU before it gets further ahead than this. */
const PENDING_DISPATCHES = 1024;
const PENDING_BYTES = 64 << 20;

export class ShaderRefused extends Error {}

function isAllZero(bytes: Uint8Array): boolean {
  return bytes[0] === 0 && sameBytes(bytes.subarray(1), bytes.subarray(0, -1));
}

/** The worker's end of the way to an adapter. It batches commands, and blocks when it needs an answer. */
export class GpuConnection {
  readonly adapter: AdapterDescription;
  private batch: GpuCommand[] = [];
  private batchBytes = 0;
  private pendingBytes = 0;
  private timers: ((ms: number) => void)[] = [];
  /** Buffers that still hold the zeros that they were created with. An output needs no upload. */
  private readonly blank = new Set<number>();
  private lastId = 0;
  private failure?: GpuFailure;

  /** `stop` hears of a failure after which the GPU is of no more use. */
  constructor(
    private readonly channel: WorkerChannel<GpuRequest, GpuReply>,
    private readonly stop: (failure: GpuFailure) => never,
  ) {
    this.channel.send({ kind: 'open' });
    this.adapter = this.receive<'opened'>().adapter;
  }

  createBuffer(size: number): number {
    this.enqueue({ kind: 'create-buffer', buffer: ++this.lastId, size });
    this.blank.add(this.lastId);
    return this.lastId;
  }

  destroyBuffer(buffer: number): void {
    this.blank.delete(buffer);
    this.enqueue({ kind: 'destroy-buffer', buffer });
  }

  write(buffer: number, offset: number, source: Uint8Array): void {
    const isBlank = this.blank.delete(buffer);
    for (let start = 0; start < source.length; start += TRANSFER_BYTES) {
      if (isBlank && isAllZero(source.subarray(start, start + TRANSFER_BYTES))) continue;
      const bytes = source.slice(start, start + TRANSFER_BYTES);
      this.batchBytes += bytes.length;
      this.pendingBytes += bytes.length;
      this.enqueue({ kind: 'write', buffer, offset: offset + start, bytes });
    }
  }

  copy(from: BufferSpan, buffer: number, offset: number): void {
    this.blank.delete(buffer);
    this.enqueue({ kind: 'copy', from, buffer, offset });
  }

  /** Waits for the pipeline, so that a kernel that the driver refuses can still run elsewhere. */
  compile(code: string, writable: boolean[]): number {
    this.wait();
    this.batch.push({ kind: 'compile', pipeline: ++this.lastId, code, writable });
    this.finish();
    return this.lastId;
  }

  /** `timed` is called once the dispatch is known to be complete. */
  dispatch(command: Extract<GpuCommand, { kind: 'dispatch' }>, timed: (ms: number) => void): void {
    for (const buffer of command.buffers) this.blank.delete(buffer);
    this.timers.push(timed);
    this.enqueue(command);
  }

  read(buffer: number, offset: number, target: Uint8Array): void {
    for (let start = 0; start < target.length; start += TRANSFER_BYTES) {
      const size = Math.min(TRANSFER_BYTES, target.length - start);
      target.set(this.finish({ buffer, offset: offset + start, size })!, start);
    }
  }

  /** Returns when every dispatch is complete. */
  wait(): void {
    if (this.timers.length > 0) this.finish();
  }

  private enqueue(command: GpuCommand): void {
    this.batch.push(command);
    if (this.timers.length >= PENDING_DISPATCHES || this.pendingBytes >= PENDING_BYTES) this.finish();
    else if (this.batch.length >= BATCH_COMMANDS || this.batchBytes >= TRANSFER_BYTES) this.send('submit');
  }

  private send(kind: 'submit' | 'finish', read?: BufferSpan): void {
    const commands = this.batch;
    this.batch = [];
    this.batchBytes = 0;
    const moved = commands.flatMap((command) =>
      command.kind === 'write' ? [command.bytes.buffer as ArrayBuffer] : [],
    );
    this.channel.send({ kind, commands, read }, moved);
  }

  private finish(read?: BufferSpan): Uint8Array | undefined {
    const timers = this.timers.splice(0);
    if (this.failure) this.stop(this.failure);
    this.send('finish', read);
    this.pendingBytes = 0;
    const { ms, bytes } = this.receive<'finished'>();
    timers.forEach((timed, index) => timed(ms[index]));
    return bytes;
  }

  private receive<Kind extends GpuReply['kind']>(): Extract<GpuReply, { kind: Kind }> {
    const reply = this.channel.receive();
    if (reply.kind !== 'failed') return reply as Extract<GpuReply, { kind: Kind }>;
    if (reply.cause === 'shader') throw new ShaderRefused(reply.message);
    this.failure = reply;
    return this.stop(reply);
  }
}
