import { concatenated } from '../base/bytes';
import type { MainChannel } from '../platform/channel';
import { LaunchTally } from '../engine/dispatch/launch-tally';
import type { Finding } from '../findings/finding';
import type { Platform } from '../platform/platform';
import type { KernelRecord, ReportFields } from '../run/run';
import type { StepSubject } from '../compiler/toolchain/libraries';
import { watchCompilation } from './compile-watch';
import { coverageOf } from './coverage';
import {
  type BuildPlan,
  EXIT_CODES,
  loadOf,
  type Outcome,
  type RunPlan,
  type WorkerMessage,
  type WorkerTask,
} from './messages';
import type { Progress, RunHandle, RunListener, RunReport } from './request';

/** Room for as many engine frames as the program's own stack can hold calls. */
const WORKER_STACK_MEGABYTES = 200;
const MAX_KERNEL_RECORDS = 100_000;
const KEEP_LLVM_MILLISECONDS = 15 * 60_000;
/** A program that is blocked, as on a full pipe or on the GPU, cannot say where it is. */
const ANSWER_MILLISECONDS = 300;
/** A timer cannot be set for longer. */
const LONGEST_TIMEOUT_MILLISECONDS = 2 ** 31 - 1;

let warmLlvm: WebAssembly.Module | undefined;
let keepLlvm: (() => void) | undefined;

type Ending = Partial<Outcome> & Pick<RunReport, 'exitCode' | 'stopped' | 'timedOut' | 'error'>;

/** Watches over one worker from the thread that started it: relays its messages and makes its report. */
export class Supervisor implements RunHandle {
  readonly report: Promise<RunReport>;
  private readonly worker: { terminate(): void };
  private readonly channel: MainChannel<never>;
  private readonly backlog = new Int32Array(new SharedArrayBuffer(4));
  /** By their content, since a debugger's replay makes the same finding again. */
  private readonly findings = new Map<string, Finding>();
  private readonly warnings: Finding[] = [];
  private readonly kernels: KernelRecord[] = [];
  private readonly fields: Partial<ReportFields> = {};
  private heard: WorkerMessage[] = [];
  private unlistedKernels = 0;
  private started = false;
  private stopCompileWatch?: () => void;
  private ending?: Ending;
  private whereabouts?: WorkerMessage & { kind: 'whereabouts' };
  /** Each cancels a timer. */
  private readonly timers: (() => void)[] = [];

  constructor(
    private readonly platform: Platform,
    private readonly listener: RunListener,
    private readonly build: BuildPlan,
    private readonly run?: RunPlan,
    private readonly onInputWanted?: () => void,
  ) {
    // Messages are dealt with in batches, between which this thread's timers and input get their turn.
    this.channel = platform.openChannel((message: WorkerMessage) => {
      if (this.heard.push(message) === 1) platform.soon(() => this.flush());
    });
    const data: WorkerTask = { build, run, llvm: warmLlvm, channel: this.channel.handle, backlog: this.backlog };
    const channels = [data.channel, run?.inputChannel, run?.gpuChannel, run?.debugChannel].flatMap(
      (each) => each ?? [],
    );
    let settle: (report: RunReport) => void;
    this.report = new Promise((resolve) => (settle = resolve));
    this.worker = platform.startWorker({
      name: 'run-worker',
      data,
      channels,
      stackMegabytes: WORKER_STACK_MEGABYTES,
      listener: { failed: this.fail.bind(this), exited: () => settle(this.conclude()) },
    });
    keepLlvm?.();
    keepLlvm = platform.later(KEEP_LLVM_MILLISECONDS, () => (warmLlvm = undefined));
  }

  stop(): void {
    this.interrupt({ exitCode: EXIT_CODES.failure, stopped: true });
  }

  flush(): void {
    this.channel.flush();
    const messages = this.heard;
    if (messages.length === 0) return;
    this.heard = [];
    for (let index = 0; index < messages.length; index++) {
      const message = messages[index];
      if (!('bytes' in message)) {
        this.receive(message);
        continue;
      }
      const chunks = [message.bytes];
      while (messages[index + 1]?.kind === message.kind) chunks.push((messages[++index] as typeof message).bytes);
      this.receive({ kind: message.kind, bytes: concatenated(chunks) });
    }
    const load = messages.reduce((sum, message) => sum + loadOf(message), 0);
    const release = (): void => {
      Atomics.sub(this.backlog, 0, load);
      Atomics.notify(this.backlog, 0);
    };
    const drained = this.listener.drained?.(load);
    if (drained) drained.then(release, release);
    else release();
  }

  private receive(message: WorkerMessage): void {
    const { listener } = this;
    switch (message.kind) {
      case 'stdout':
      case 'stderr':
        return listener[message.kind]?.(message.bytes);
      case 'note':
        return listener.note?.(message.message);
      case 'progress':
        if (message.progress.kind === 'started') this.begin();
        this.watchCompilation(message.progress, message.subject);
        return listener.progress?.(message.progress);
      case 'finding':
        this.findings.set(JSON.stringify(message.finding), message.finding);
        return listener.finding?.(message.finding);
      case 'compiler-warning':
        this.warnings.push(message.finding);
        return listener.compilerWarning?.(message.finding);
      case 'kernels-ran':
        for (const record of message.records) {
          if (this.kernels.length < MAX_KERNEL_RECORDS) this.kernels.push(record);
          else this.unlistedKernels++;
          listener.kernelRan?.(record);
        }
        return;
      case 'report-fields':
        Object.assign(this.fields, message.fields);
        return;
      case 'llvm-loaded':
        warmLlvm = message.llvm;
        return;
      case 'input-wanted':
        return this.onInputWanted?.();
      case 'whereabouts':
        this.whereabouts = message;
        if (this.ending && message.still) this.worker.terminate();
        return;
      case 'done':
        return this.end(message.outcome);
    }
  }

  private begin(): void {
    this.started = true;
    if (this.run?.timeout === undefined) return;
    const milliseconds = Math.min(1000 * this.run.timeout, LONGEST_TIMEOUT_MILLISECONDS);
    const expire = (): void => {
      // The program may have ended while this thread was busy.
      this.flush();
      this.interrupt({ exitCode: EXIT_CODES.failure, stopped: true, timedOut: true });
    };
    this.timers.push(this.platform.later(milliseconds, expire));
  }

  private interrupt(ending: Ending): void {
    if (this.ending || !this.run || !this.started || this.whereabouts?.still) return this.end(ending);
    this.ending = ending;
    Atomics.store(this.run.stopWanted, 0, 1);
    this.timers.push(this.platform.later(ANSWER_MILLISECONDS, () => this.worker.terminate()));
  }

  private watchCompilation(progress: Progress, subject: StepSubject | undefined): void {
    this.stopCompileWatch?.();
    if (progress.kind !== 'build' || !subject) return;
    const { build, listener } = this;
    this.stopCompileWatch = watchCompilation(this.platform, subject, build.compileTimeout, {
      slow: (limit) =>
        listener.progress?.({ ...progress, message: `${progress.message}, for at most ${limit} s`, slow: true }),
      overdue: (finding) => {
        this.receive({ kind: 'finding', finding });
        this.end({ exitCode: EXIT_CODES.refused });
      },
    });
  }

  private fail(cause: Error, outOfMemory: boolean): void {
    this.flush();
    if (this.ending) return;
    const error = outOfMemory
      ? 'SYCL Scope ran out of memory. Try a smaller problem, or switch checks off.'
      : `SYCL Scope failed, through no fault of the program's. Please report this.\n${cause.stack ?? String(cause)}`;
    this.listener.note?.(error);
    this.end({ exitCode: EXIT_CODES.failure, error });
  }

  private end(ending: Ending): void {
    this.ending ??= ending;
    this.worker.terminate();
  }

  private conclude(): RunReport {
    this.flush();
    this.channel.close();
    this.stopCompileWatch?.();
    for (const cancel of this.timers) cancel();
    const ending = this.ending ?? { exitCode: EXIT_CODES.failure };
    const { findings = [...this.findings.values()], exitCode, complete = false, ...rest } = ending;
    const { run, kernels, warnings, fields, unlistedKernels } = this;
    return {
      ...{ exitCode, findings, kernels },
      ...(warnings.length > 0 && { warnings }),
      ...(run && this.started && { coverage: coverageOf(new LaunchTally(run.tally), run.settings, complete) }),
      ...(unlistedKernels > 0 && { unlistedKernels }),
      ...fields,
      ...rest,
      ...(ending.stopped && this.whereabouts?.place && { stoppedAt: this.whereabouts.place }),
    };
  }
}
