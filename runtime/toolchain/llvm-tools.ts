import { readFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { Wasi, WASI_MODULE } from '../wasi/wasi';
import { BUILD_FOLDER, CompilerFiles } from './compiler-files';
import { clangPackageFile, type FileSource, type FileTree, openSysroot } from './library-files';
import { markMemoryShared } from './shared-memory';
import type { UserFiles } from './user-files';

const OUTPUT = `${BUILD_FOLDER}/output`;

export interface ToolInputs {
  readonly trees?: readonly FileTree[];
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

/**
 * A build calls a small part of LLVM, and briefly. Validating the rest would waste most of a second, and optimising
 * whatever gets warm would triple the work. V8's flags are the whole process's, so they are put back at once.
 */
export function loadLlvm(): WebAssembly.Module {
  const bytes = readFileSync(clangPackageFile('llvm.core.wasm'));
  markMemoryShared(bytes);
  setFlagsFromString('--wasm-lazy-validation --wasm-tiering-budget=2000000000');
  try {
    return new WebAssembly.Module(bytes);
  } finally {
    setFlagsFromString('--no-wasm-lazy-validation --wasm-tiering-budget=1800000');
  }
}

/** Runs Clang and wasm-ld, which are one WebAssembly module, on this thread. */
export class LlvmTools {
  private sysroot?: FileSource;
  private module?: WebAssembly.Module;

  constructor(private readonly load: () => WebAssembly.Module = loadLlvm) {}

  clang(args: readonly string[], inputs: ToolInputs): ToolResult {
    return this.run(['clang++', '-cc1', ...args], inputs);
  }

  link(args: readonly string[], inputs: ToolInputs): ToolResult {
    return this.run(['wasm-ld', ...args], inputs);
  }

  private run(args: readonly string[], { trees = [], userFiles }: ToolInputs): ToolResult {
    this.module ??= this.load();
    this.sysroot ??= openSysroot();
    const files = new CompilerFiles([...trees, this.sysroot], userFiles);
    const chunks: Buffer[] = [];
    const log = { write: (bytes: Uint8Array) => void chunks.push(Buffer.from(bytes)) };
    const wasi = new Wasi({ args: ['llvm', ...args, '-o', OUTPUT], files, stdout: log, stderr: log });
    let status: number | undefined;
    try {
      status = wasi.run(new WebAssembly.Instance(this.module, { [WASI_MODULE]: wasi.importsFor(this.module) }));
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
