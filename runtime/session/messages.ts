// What passes between the thread that starts a run and the worker that carries it out.
import type { Finding } from '../findings/finding';
import type { KernelRecord, ReportFields, RunSettings } from '../run/run';
import type { StepSubject } from '../compiler/toolchain/libraries';
import type { CompileOptions } from '../compiler/toolchain/unit-compiler';
import type { ChannelHandle } from '../platform/channel';
import type { Progress, Whereabouts } from './request';

/** Paths are absolute. */
export interface BuildPlan extends CompileOptions {
  readonly sources: readonly string[];
  readonly cacheFolder: string;
  readonly compileTimeout?: number;
  readonly wgsl: boolean;
  readonly link: boolean;
}

export interface RunPlan {
  readonly args: readonly string[];
  readonly cwd: string;
  readonly allowedFolders: readonly string[];
  readonly settings: RunSettings;
  readonly terminal: boolean;
  /** Each `input-wanted` is answered here with some bytes; with none at the end of the input. */
  readonly inputChannel: ChannelHandle;
  readonly gpuChannel: ChannelHandle;
  readonly debugChannel?: ChannelHandle;
  /** The memory of a `LaunchTally`. */
  readonly tally: Float64Array<SharedArrayBuffer>;
  /** One word. Once it is 1, the program is to send its `whereabouts` and stand still. */
  readonly stopWanted: Int32Array;
  readonly timeout?: number;
}

export interface WorkerTask {
  readonly build: BuildPlan;
  /** Absent where the program is only to be built. */
  readonly run?: RunPlan;
  /** From an earlier run. Threads share a module's machine code, so this one starts warm. */
  readonly llvm?: WebAssembly.Module;
  readonly channel: ChannelHandle;
  /** One word: the load of the worker's messages that have not been dealt with. */
  readonly backlog: Int32Array;
}

export interface Outcome {
  readonly exitCode: number;
  readonly findings: readonly Finding[];
  /** The program ran to its end. */
  readonly complete?: boolean;
}

export type WorkerMessage =
  | { readonly kind: 'stdout' | 'stderr'; readonly bytes: Uint8Array }
  | { readonly kind: 'note'; readonly message: string }
  | { readonly kind: 'progress'; readonly progress: Progress; readonly subject?: StepSubject }
  | { readonly kind: 'finding' | 'compiler-warning'; readonly finding: Finding }
  | { readonly kind: 'kernels-ran'; readonly records: readonly KernelRecord[] }
  | { readonly kind: 'report-fields'; readonly fields: Partial<ReportFields> }
  | { readonly kind: 'llvm-loaded'; readonly llvm: WebAssembly.Module }
  | { readonly kind: 'input-wanted' }
  /** It holds until the next one. With `still`, the program does not move meanwhile. */
  | { readonly kind: 'whereabouts'; readonly place?: Whereabouts; readonly still: boolean }
  | { readonly kind: 'done'; readonly outcome: Outcome };

const LEAST_LOAD = 256;

/** What a message costs its reader, counted as bytes of output. */
export function loadOf(message: WorkerMessage): number {
  return Math.max(
    LEAST_LOAD,
    'bytes' in message ? message.bytes.length : 'message' in message ? message.message.length : 0,
  );
}

export type Send = (message: WorkerMessage) => void;

export const EXIT_CODES = { success: 0, failure: 1, refused: 2 } as const;
