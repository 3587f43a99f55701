// The thread on which one program is built and run. Stopping a run terminates it.
import { workerData } from 'node:worker_threads';
import type { HostProgram } from '../host/wasm-host';
import type { KernelCatalogue } from '../kernel/catalogue';
import { loadLlvm } from '../toolchain/llvm-module';
import { LlvmTools, warmUp } from '../toolchain/llvm-tools';
import { wgslListing } from '../wgsl/listing';
import { BuildFailure, ProgramBuilder } from './build-program';
import { avoidEngineFaults } from './engine-faults';
import { execute, type Outcome } from './execute';
import { EXIT_CODES, type WorkerMessage, type WorkerTask } from './messages';

/** A program that floods its output waits for the reader, and cannot fill the editor's memory. */
const MAX_BACKLOG = 256;

const task = workerData as WorkerTask;

function send(message: WorkerMessage): void {
  for (let unread; (unread = Atomics.load(task.backlog, 0)) >= MAX_BACKLOG;) Atomics.wait(task.backlog, 0, unread);
  Atomics.add(task.backlog, 0, 1);
  task.port.postMessage(message);
}

function loadAndShareLlvm(memory: WebAssembly.Memory): WebAssembly.Module {
  const llvm = loadLlvm(memory);
  warmUp(llvm);
  send({ kind: 'llvm-loaded', llvm });
  return llvm;
}

/** A function of its own, so that the compiler's memory is garbage by the time that the program runs. */
function buildProgram({ build, run, llvm }: WorkerTask): { kernels: KernelCatalogue; program?: HostProgram } {
  const builder = new ProgramBuilder(build, new LlvmTools((memory) => llvm ?? loadAndShareLlvm(memory)), send);
  const compiled = builder.compile();
  return { kernels: compiled.kernels, program: run && builder.link(compiled) };
}

function carryOut(): Outcome {
  try {
    const { kernels, program } = buildProgram(task);
    if (task.run && program) return execute(program, kernels, task.run, send);
    if (task.build.wgsl) send({ kind: 'report-field', field: 'wgsl', value: wgslListing(kernels) });
    return { exitCode: EXIT_CODES.success, findings: [] };
  } catch (error) {
    if (!(error instanceof BuildFailure)) throw error;
    for (const finding of error.findings) send({ kind: 'finding', finding });
    return { exitCode: EXIT_CODES.refused, findings: error.findings };
  }
}

avoidEngineFaults();
send({ kind: 'done', ...carryOut() });
