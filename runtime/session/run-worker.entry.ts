// The thread on which one program is built and run. Stopping a run terminates it.
import { workerData } from 'node:worker_threads';
import { LlvmTools, loadLlvm } from '../toolchain/llvm-tools';
import { wgslListing } from '../wgsl/listing';
import { BuildFailure, ProgramBuilder } from './build-program';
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

function loadAndShareLlvm(): WebAssembly.Module {
  const llvm = loadLlvm();
  send({ kind: 'llvm-loaded', llvm });
  return llvm;
}

function carryOut({ build, run, llvm }: WorkerTask): Outcome {
  const builder = new ProgramBuilder(build, new LlvmTools(() => llvm ?? loadAndShareLlvm()), send);
  try {
    const compiled = builder.compile();
    if (run) return execute(builder.link(compiled), compiled.kernels, run, send);
    if (build.wgsl) send({ kind: 'report-field', field: 'wgsl', value: wgslListing(compiled.kernels) });
    return { exitCode: EXIT_CODES.success, findings: [] };
  } catch (error) {
    if (!(error instanceof BuildFailure)) throw error;
    for (const finding of error.findings) send({ kind: 'finding', finding });
    return { exitCode: EXIT_CODES.refused, findings: error.findings };
  }
}

send({ kind: 'done', ...carryOut(task) });
