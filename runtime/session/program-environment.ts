import type { ProgramProcess } from '../engine/host/program-process';
import { TICK_MILLISECONDS } from '../run/observers';
import { Sandbox } from '../wasi/sandbox';
import { Wasi } from '../wasi/wasi';
import type { Platform } from '../platform/platform';
import type { RunPlan, Send } from './messages';

const MAX_REFUSAL_NOTES = 10;
const MAX_CHUNK = 16 << 10;

/** Takes the machine's place, for a run that is to be compared with others. */
export interface Surroundings {
  readonly platform: Platform;
  /** The next chunk of input. `read` waits for one from the user. */
  input(read: () => Uint8Array): Uint8Array;
  sleep(milliseconds: number): void;
}

/** The files, streams and clocks that the user's program sees. */
export class ProgramEnvironment {
  readonly wasi: Wasi;
  readonly sandbox: Sandbox;
  private readonly refusals = new Set<string>();
  private unread: Uint8Array = new Uint8Array(0);

  constructor(
    private readonly platform: Platform,
    programName: string,
    private readonly plan: RunPlan,
    private readonly send: Send,
    /** It is made later. The worker must keep it going while the program waits for something. */
    private readonly process: () => ProgramProcess,
    private readonly surroundings?: Surroundings,
  ) {
    const seen = surroundings?.platform ?? platform;
    const { terminal } = plan;
    this.sandbox = new Sandbox(seen, plan.allowedFolders, plan.cwd, (file) => this.noteRefusal(file));
    this.wasi = new Wasi({
      platform: seen,
      args: [programName, ...plan.args],
      environment: plan.settings.environment,
      files: this.sandbox,
      stdin: { read: (target) => this.read(target) },
      stdout: { write: (bytes) => this.write('stdout', bytes), terminal },
      stderr: { write: (bytes) => this.write('stderr', bytes), terminal },
      sleep: (milliseconds) => this.sleep(milliseconds),
    });
  }

  write(kind: 'stdout' | 'stderr', bytes: Uint8Array): void {
    // A copy, as posting a view would clone the whole of the memory behind it.
    for (let start = 0; start < bytes.length; start += MAX_CHUNK) {
      this.send({ kind, bytes: new Uint8Array(bytes.subarray(start, start + MAX_CHUNK)) });
    }
  }

  private read(target: Uint8Array): number {
    if (this.unread.length === 0) this.unread = this.surroundings?.input(() => this.awaitInput()) ?? this.awaitInput();
    const part = this.unread.subarray(0, target.length);
    target.set(part);
    this.unread = this.unread.subarray(part.length);
    return part.length;
  }

  private awaitInput(): Uint8Array {
    const channel = this.platform.joinChannel<never, Uint8Array>(this.plan.inputChannel);
    this.process().host.flushOutput();
    this.send({ kind: 'input-wanted' });
    for (;;) {
      const bytes = channel.receiveWithin(TICK_MILLISECONDS);
      if (bytes) return bytes;
      this.process().poll();
    }
  }

  private sleep(milliseconds: number): void {
    const neverRung = new Int32Array(new SharedArrayBuffer(4));
    const start = this.platform.now();
    // The steps follow from the length that was asked for, however long each of them takes.
    for (let done = 0; done < milliseconds; done += TICK_MILLISECONDS) {
      const step = Math.min(milliseconds - done, TICK_MILLISECONDS);
      if (this.surroundings) this.surroundings.sleep(step);
      else Atomics.wait(neverRung, 0, 0, Math.min(start + done + step - this.platform.now(), step));
      this.process().slept(step);
    }
  }

  private noteRefusal(file: string): void {
    if (this.refusals.has(file) || this.refusals.size === MAX_REFUSAL_NOTES) return;
    this.refusals.add(file);
    const message =
      `the program may not open ${file}, which is outside ${this.plan.allowedFolders.join(' and ')}. ` +
      'To let it, add the folder with --allow DIR, or in the editor to the workspace.';
    this.send({ kind: 'note', message });
  }
}
