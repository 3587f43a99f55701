import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads';
import type { Finding } from '../findings/finding';
import { installedPath } from '../installation';
import type { KernelRecord } from '../run';
import type { StepSubject } from '../toolchain/libraries';
import { watchCompilation } from './compile-watch';
import { type BuildPlan, EXIT_CODES, type RunPlan, type WorkerMessage, type WorkerTask } from './messages';
import type { Progress, RunHandle, RunListener, RunReport } from './request';

/** Room for as many engine frames as the program's own stack can hold calls. */
const WORKER_STACK_MEGABYTES = 200;
const MAX_KERNEL_RECORDS = 100_000;
const KEEP_LLVM_MILLISECONDS = 15 * 60_000;

let warmLlvm: WebAssembly.Module | undefined;
const llvmExpiry = setTimeout(() => (warmLlvm = undefined), KEEP_LLVM_MILLISECONDS).unref();

export interface Supervision {
  readonly build: BuildPlan;
  readonly run?: RunPlan;
  readonly listener: RunListener;
  onInputWanted?(): void;
}

type Ending = Pick<RunReport, 'exitCode' | 'stopped' | 'error'> & { readonly findings?: readonly Finding[] };

/** Watches over one worker from the thread that started it: relays its messages and makes its report. */
export class Supervisor implements RunHandle {
  readonly report: Promise<RunReport>;
  private readonly worker: Worker;
  private readonly port: MessagePort;
  private readonly backlog = new Int32Array(new SharedArrayBuffer(4));
  /** By their content, since a debugger's replay makes the same finding again. */
  private readonly findings = new Map<string, Finding>();
  private readonly kernels: KernelRecord[] = [];
  private readonly fields: Record<string, unknown> = {};
  private heard: WorkerMessage[] = [];
  private unlistedKernels = 0;
  private stopCompileWatch?: () => void;
  private ending?: Ending;

  constructor(private readonly supervision: Supervision) {
    const { build, run } = supervision;
    const { port1, port2 } = new MessageChannel();
    // Messages are dealt with in batches, between which this thread's timers and input get their turn.
    this.port = port1.on('message', (message: WorkerMessage) => {
      if (this.heard.push(message) === 1) setImmediate(() => this.flush());
    });
    const workerData: WorkerTask = { build, run, llvm: warmLlvm, port: port2, backlog: this.backlog };
    const channels = [run?.inputChannel, run?.gpuChannel, run?.debugChannel];
    this.worker = new Worker(installedPath('dist', 'run-worker.js'), {
      workerData,
      transferList: [port2, ...channels.flatMap((channel) => channel?.port ?? [])],
      resourceLimits: { stackSizeMb: WORKER_STACK_MEGABYTES },
      execArgv: [],
    });
    llvmExpiry.refresh();
    this.worker.on('error', (error) => this.fail(error));
    this.report = new Promise((resolve) => this.worker.on('exit', () => resolve(this.conclude())));
  }

  stop(): void {
    this.end({ exitCode: EXIT_CODES.failure, stopped: true });
  }

  flush(): void {
    for (let next; (next = receiveMessageOnPort(this.port));) this.heard.push(next.message as WorkerMessage);
    const messages = this.heard;
    this.heard = [];
    for (let index = 0; index < messages.length; index++) {
      const message = messages[index];
      if (!('bytes' in message)) {
        this.receive(message);
        continue;
      }
      const chunks = [message.bytes];
      while (messages[index + 1]?.kind === message.kind) chunks.push((messages[++index] as typeof message).bytes);
      this.receive({ kind: message.kind, bytes: Buffer.concat(chunks) });
    }
    const release = (): void => {
      Atomics.sub(this.backlog, 0, messages.length);
      Atomics.notify(this.backlog, 0);
    };
    const drained = this.supervision.listener.drained?.();
    if (drained) drained.then(release, release);
    else release();
  }

  private receive(message: WorkerMessage): void {
    const { listener } = this.supervision;
    switch (message.kind) {
      case 'stdout':
      case 'stderr':
        return listener[message.kind]?.(message.bytes);
      case 'note':
        return listener.note?.(message.message);
      case 'progress':
        this.watchCompilation(message.progress, message.subject);
        return listener.progress?.(message.progress);
      case 'finding':
        this.findings.set(JSON.stringify(message.finding), message.finding);
        return listener.finding?.(message.finding);
      case 'compiler-warning':
        return listener.compilerWarning?.(message.finding);
      case 'kernels-ran':
        for (const record of message.records) {
          if (this.kernels.length < MAX_KERNEL_RECORDS) this.kernels.push(record);
          else this.fields.unlistedKernels = ++this.unlistedKernels;
          listener.kernelRan?.(record);
        }
        return;
      case 'report-field':
        this.fields[message.field] = message.value;
        return;
      case 'llvm-loaded':
        warmLlvm = message.llvm;
        return;
      case 'input-wanted':
        return this.supervision.onInputWanted?.();
      case 'done':
        return this.end({ exitCode: message.exitCode, findings: message.findings });
    }
  }

  private watchCompilation(progress: Progress, subject: StepSubject | undefined): void {
    this.stopCompileWatch?.();
    this.stopCompileWatch =
      progress.kind !== 'build' || !subject
        ? undefined
        : watchCompilation(subject, this.supervision.build.compileTimeout, {
            slow: (limit) =>
              this.supervision.listener.progress?.({
                ...progress,
                message: `${progress.message}, for at most ${limit} s`,
                slow: true,
              }),
            overdue: (finding) => {
              this.receive({ kind: 'finding', finding });
              this.end({ exitCode: EXIT_CODES.refused });
            },
          });
  }

  private fail(cause: NodeJS.ErrnoException): void {
    this.flush();
    if (this.ending) return;
    const error =
      cause.code === 'ERR_WORKER_OUT_OF_MEMORY'
        ? 'SYCL Scope ran out of memory. Try a smaller problem, or switch checks off.'
        : `SYCL Scope failed, through no fault of the program's. Please report this.\n${cause.stack ?? String(cause)}`;
    this.supervision.listener.note?.(error);
    this.end({ exitCode: EXIT_CODES.failure, error });
  }

  private end(ending: Ending): void {
    this.ending ??= ending;
    void this.worker.terminate();
  }

  private conclude(): RunReport {
    this.flush();
    this.port.close();
    this.stopCompileWatch?.();
    const {
      findings = [...this.findings.values()],
      exitCode,
      ...rest
    } = this.ending ?? { exitCode: EXIT_CODES.failure };
    return { exitCode, findings, kernels: this.kernels, ...this.fields, ...rest };
  }
}
