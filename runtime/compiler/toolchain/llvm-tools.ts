import { concatenated, utf8Text } from '../../base/bytes';
import type { GuestPath } from '../../base/guest-paths';
import type { Platform } from '../../platform/platform';
import { Wasi, WASI_MODULE } from '../../wasi/wasi';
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
  readonly consulted: readonly GuestPath[];
}

/** Runs Clang and wasm-ld, which are one WebAssembly module, on this thread. */
export class LlvmTools {
  private module?: WebAssembly.Module;
  private memory?: WebAssembly.Memory;

  constructor(
    private readonly platform: Platform,
    private readonly load = (memory: WebAssembly.Memory): WebAssembly.Module => loadLlvm(platform, memory),
    private sysroot?: GuestFiles,
  ) {}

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
    this.sysroot ??= openSysroot(this.platform);
    const files = new CompilerFiles([...trees, this.sysroot], userFiles);
    const chunks: Uint8Array[] = [];
    const log = { write: (bytes: Uint8Array) => void chunks.push(bytes.slice()) };
    const wasi = new Wasi({
      platform: this.platform,
      args: ['llvm', ...args, '-o', OUTPUT],
      files,
      stdout: log,
      stderr: log,
    });
    let status: number | undefined;
    try {
      const imports = { [WASI_MODULE]: wasi.importsFor(this.module), env: { memory: this.memory } };
      status = wasi.run(new WebAssembly.Instance(this.module, imports));
    } catch (error) {
      if (!(error instanceof WebAssembly.RuntimeError || error instanceof RangeError)) throw error;
    }
    return {
      output: status === 0 ? (files.output(OUTPUT) ?? new Uint8Array(0)) : undefined,
      messages: utf8Text(concatenated(chunks)),
      crashed: status === undefined,
      consulted: [...files.consulted],
    };
  }
}
