import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { installedPath } from '../installation';
import { Wasi, WASI_MODULE } from '../wasi/wasi';
import { BUILD_FOLDER, CompilerFiles } from './compiler-files';
import { type GuestFiles, openSysroot } from './library-files';
import { createLlvmMemory, loadLlvm, resetLlvmMemory } from './llvm-module';
import type { UserFiles } from './user-files';

const OUTPUT = `${BUILD_FOLDER}/output`;

export interface ToolInputs {
  readonly trees?: readonly GuestFiles[];
  readonly userFiles?: UserFiles;
}

export interface ToolResult {
  /** Absent if the tool failed. */
  readonly output?: Uint8Array;
  /** What it wrote to standard output and error. */
  readonly messages: string;
  /** It ran out of memory or stack, or met a fault of its own. */
  readonly crashed: boolean;
  /** The paths of the user's that the result depends on. */
  readonly consulted: readonly string[];
}

/** Puts a second processor to use, if there is one. A build does not depend on it, so its failures are ignored. */
export function warmUp(llvm: WebAssembly.Module): void {
  if (availableParallelism() < 2) return;
  new Worker(installedPath('dist', 'warm-up.js'), { workerData: llvm }).on('error', () => {}).unref();
}

/** Runs Clang and wasm-ld, which are one WebAssembly module, on this thread. */
export class LlvmTools {
  private sysroot?: GuestFiles;
  private module?: WebAssembly.Module;
  private memory?: WebAssembly.Memory;

  constructor(private readonly load: (memory: WebAssembly.Memory) => WebAssembly.Module = loadLlvm) {}

  clang(args: readonly string[], inputs: ToolInputs): ToolResult {
    return this.run(['clang++', '-cc1', ...args], inputs);
  }

  link(args: readonly string[], inputs: ToolInputs): ToolResult {
    return this.run(['wasm-ld', ...args], inputs);
  }

  private run(args: readonly string[], { trees = [], userFiles }: ToolInputs): ToolResult {
    this.memory ??= createLlvmMemory();
    this.module ??= this.load(this.memory);
    resetLlvmMemory(this.memory);
    this.sysroot ??= openSysroot();
    const files = new CompilerFiles([...trees, this.sysroot], userFiles);
    const chunks: Buffer[] = [];
    const log = { write: (bytes: Uint8Array) => void chunks.push(Buffer.from(bytes)) };
    const wasi = new Wasi({ args: ['llvm', ...args, '-o', OUTPUT], files, stdout: log, stderr: log });
    let status: number | undefined;
    try {
      const imports = { [WASI_MODULE]: wasi.importsFor(this.module), env: { memory: this.memory } };
      status = wasi.run(new WebAssembly.Instance(this.module, imports));
    } catch (error) {
      if (!(error instanceof WebAssembly.RuntimeError || error instanceof RangeError)) throw error;
    }
    return {
      output: status === 0 ? (files.output(OUTPUT) ?? new Uint8Array(0)) : undefined,
      messages: Buffer.concat(chunks).toString(),
      crashed: status === undefined,
      consulted: [...files.consulted],
    };
  }
}
