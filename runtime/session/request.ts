import type { SourceLocation } from '../base/source-location';
import type { Finding } from '../findings/finding';
import type { KernelRecord, ReportFields, RunSettings } from '../run/run';
import type { Standard } from '../compiler/toolchain/standards';
import type { GpuConnector } from '../platform/gpu/protocol';
import type { ChannelHandle } from '../platform/channel';
import type { Coverage } from './coverage';

/** Relative paths count from `cwd`. */
export interface BuildRequest {
  readonly program: string;
  /** The program's other source files, or patterns such as `src/*.cpp`. */
  readonly sources?: readonly string[];
  readonly includePaths?: readonly string[];
  /** Each is `NAME` or `NAME=VALUE`. */
  readonly defines?: readonly string[];
  readonly standard?: Standard;
  /** The program's working folder; by default the one that holds `program`. */
  readonly cwd?: string;
  /** By default `SYCLSCOPE_CACHE`, else the platform's place for caches. */
  readonly cacheFolder?: string;
  /** How many seconds one source may take to compile. The default grows with its size. */
  readonly compileTimeout?: number;
  /** For `startBuild`: put the kernels' WGSL in the report. */
  readonly wgsl?: boolean;
  /** For `startBuild`: link the program too. */
  readonly link?: boolean;
}

export interface RunRequest extends BuildRequest {
  readonly args?: readonly string[];
  /** The program may open files only under these; by default under `cwd`. */
  readonly allowedFolders?: readonly string[];
  /** By default every launch runs on the CPU with every check on, in this process's environment. */
  readonly settings?: Partial<RunSettings>;
  /** Read only once the program asks for input, which an empty chunk ends. Without it, the input is empty. */
  readonly stdin?: AsyncIterable<string | Uint8Array>;
  /** Makes `isatty` true for the program's output. */
  readonly terminal?: boolean;
  /** Stops the program when it has run for so many seconds. Its build does not count. */
  readonly timeout?: number;
  /** The worker's end of the debugger's channel. */
  readonly debugChannel?: ChannelHandle;
  /** How to reach a WebGPU adapter; by default the platform's way. */
  readonly gpu?: GpuConnector;
}

export type Progress =
  /** A step of the build has begun, such as "Compiling main.cpp". `slow` steps take seconds even on a fast machine. */
  | { readonly kind: 'build'; readonly message: string; readonly slow: boolean }
  /** The build is done, and the program starts. */
  | { readonly kind: 'started' }
  | { readonly kind: 'kernel'; readonly kernel: string; readonly fraction: number };

/** Hears of a run as it goes, on the thread that started it. */
export interface RunListener {
  /** A chunk may end inside a UTF-8 sequence. */
  stdout?(bytes: Uint8Array): void;
  stderr?(bytes: Uint8Array): void;
  /**
   * Asked after each batch of messages, with about how many bytes they were. If it returns a promise, the program can
   * write little more until that settles.
   */
  drained?(load: number): Promise<unknown> | undefined;
  note?(message: string): void;
  progress?(progress: Progress): void;
  /** Each mistake once, compile errors too. The report has the final order and counts. */
  finding?(finding: Finding): void;
  /** One of Clang's warnings, or one about 32-bit arithmetic. It has the code `compile-error` and the severity `warning`. */
  compilerWarning?(warning: Finding): void;
  kernelRan?(record: KernelRecord): void;
}

/** The line of the user's that was running. In host code there is no `kernel`. */
export interface Whereabouts extends SourceLocation {
  readonly kernel?: string;
  /** Its global id. A single task has none, and WebGPU does not tell. */
  readonly workItem?: readonly number[];
}

export interface RunReport extends Partial<ReportFields> {
  readonly exitCode: number;
  readonly findings: readonly Finding[];
  readonly kernels: readonly KernelRecord[];
  /** What the listener heard as `compilerWarning`, if anything. */
  readonly warnings?: readonly Finding[];
  /** Absent where the program did not start. */
  readonly coverage?: Coverage;
  /** `stop` or the request's `timeout` ended the run. */
  readonly stopped?: true;
  readonly timedOut?: true;
  /** Where the program then was, if it had started. */
  readonly stoppedAt?: Whereabouts;
  /** Why the request could not be carried out, where no line of the program is to blame. It was also sent as a note. */
  readonly error?: string;
  /** How many launches came after `kernels` was full. */
  readonly unlistedKernels?: number;
}

export interface RunHandle {
  /** Settles when the worker is gone and the listener has heard everything. It never rejects. */
  readonly report: Promise<RunReport>;
  /** Ends the build at once, and the program as soon as it has said where it is. */
  stop(): void;
  /** Tells the listener now of all that the worker has sent. Call it before acting on another channel's message. */
  flush(): void;
}
