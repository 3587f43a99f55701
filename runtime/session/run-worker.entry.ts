// The thread on which one program is built and run. Stopping a run terminates it.
import { workerData } from 'node:worker_threads';
import type { HostProgram } from '../engine/host/wasm-host';
import type { KernelCatalogue } from '../compiler/kernel/catalogue';
import { loadLlvm } from '../compiler/toolchain/llvm-module';
import { LlvmTools } from '../compiler/toolchain/llvm-tools';
import { UserFiles } from '../compiler/toolchain/user-files';
import { withSourceLines } from '../findings/finding-text';
import { wgslListing } from '../compiler/wgsl/listing';
import { BuildFailure, ProgramBuilder } from './build-program';
import { avoidEngineFaults, enableBranchHints } from '../platform/node/engine-flags';
import { nodePlatform as platform } from '../platform/node/node-platform';
import { execute } from './execute';
import { EXIT_CODES, loadOf, type Outcome, type WorkerMessage, type WorkerTask } from './messages';
import { SameWorld } from './portability/same-world';
import { Survey } from './portability/survey';

/** A program that floods its output waits for the reader, as at a pipe. So little is left to show after a stop. */
const MAX_BACKLOG = 64 << 10;

const task = workerData as WorkerTask;
const channel = platform.joinChannel<WorkerMessage, never>(task.channel);

const sources = new UserFiles(platform);

function send(message: WorkerMessage): void {
  if ('finding' in message) message = { ...message, finding: withSourceLines(message.finding, sources) };
  for (let unread; (unread = Atomics.load(task.backlog, 0)) >= MAX_BACKLOG;) Atomics.wait(task.backlog, 0, unread);
  Atomics.add(task.backlog, 0, loadOf(message));
  channel.send(message);
}

function loadAndShareLlvm(memory: WebAssembly.Memory): WebAssembly.Module {
  const llvm = loadLlvm(platform, memory);
  // A build does not depend on it, so its failures are ignored.
  platform.startWorker({ name: 'warm-up', data: llvm });
  send({ kind: 'llvm-loaded', llvm });
  return llvm;
}

/** A function of its own, so that the compiler's memory is garbage by the time that the program runs. */
function buildProgram({ build, run, llvm }: WorkerTask): { kernels: KernelCatalogue; program?: HostProgram } {
  const tools = new LlvmTools(platform, (memory) => llvm ?? loadAndShareLlvm(memory));
  const builder = new ProgramBuilder(platform, build, sources, tools, send);
  const compiled = builder.compile();
  return { kernels: compiled.kernels, program: run || build.link ? builder.link(compiled) : undefined };
}

function carryOut(): Outcome {
  try {
    const { kernels, program } = buildProgram(task);
    enableBranchHints();
    if (task.run?.settings.portability && program)
      return new Survey({ platform, program, kernels, plan: task.run, world: new SameWorld(platform), send }).run();
    if (task.run && program) return execute(platform, program, kernels, task.run, send);
    if (task.build.wgsl) send({ kind: 'report-fields', fields: { wgsl: wgslListing(kernels) } });
    return { exitCode: EXIT_CODES.success, findings: [] };
  } catch (error) {
    if (!(error instanceof BuildFailure)) throw error;
    for (const finding of error.findings) send({ kind: 'finding', finding });
    return { exitCode: EXIT_CODES.refused, findings: error.findings };
  }
}

avoidEngineFaults();
const outcome = carryOut();
const findings = outcome.findings.map((finding) => withSourceLines(finding, sources));
send({ kind: 'done', outcome: { ...outcome, findings } });
