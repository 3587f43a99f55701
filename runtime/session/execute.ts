import path from 'node:path';
import { createSyclImports } from '../api/imports';
import { attachCheckers } from '../checks/checkers';
import { lineKey } from '../checks/subjects';
import { attachWitness } from '../course/witness';
import { attachDebugger } from '../debug/debuggee';
import { KernelDispatcher } from '../devices/dispatcher';
import type { Finding } from '../findings/finding';
import { FindingLog } from '../findings/finding-log';
import { ProgramProcess } from '../host/program-process';
import type { HostProgram } from '../host/wasm-host';
import type { KernelCatalogue } from '../kernel/catalogue';
import { AllocationTable } from '../memory/allocation-table';
import { Observers } from '../observers';
import { attachProfiler } from '../profile/profiler';
import { ProgramStop, type Run } from '../run';
import { Scheduler } from '../scheduler/scheduler';
import { KernelRecords } from './kernel-records';
import { EXIT_CODES, type RunPlan, type Send } from './messages';
import { ProgramEnvironment } from './program-environment';

export interface Outcome {
  readonly exitCode: number;
  readonly findings: readonly Finding[];
}

/** Wires the parts of a run together on this thread, and runs the program to its end. */
export function execute(program: HostProgram, kernels: KernelCatalogue, plan: RunPlan, send: Send): Outcome {
  const environment: ProgramEnvironment = new ProgramEnvironment(path.parse(program.mainFile).name, plan, send, {
    beforeWait: () => process.host.flushOutput(),
    poll: () => process.poll(),
  });
  const process = new ProgramProcess(program, environment.wasi, environment.sandbox.guestWorkingFolder);
  const warnedLines = new Set<string>();
  const observers = new Observers();
  // A debugger may stop at any time, and must then know of every launch.
  const records = new KernelRecords(send, !plan.debugChannel);
  observers.add({ tick: () => records.flush() });
  const run: Run = {
    settings: plan.settings,
    host: process.host,
    kernels,
    allocations: new AllocationTable(process.host, observers),
    observers,
    findings: new FindingLog(),
    output: {
      stdout: (bytes) => environment.write('stdout', bytes),
      note: (message) => send({ kind: 'note', message }),
      warn(finding) {
        if (!warnedLines.has(lineKey(finding))) send({ kind: 'compiler-warning', finding });
        warnedLines.add(lineKey(finding));
      },
      progress: (kernel, fraction) => send({ kind: 'progress', progress: { kind: 'kernel', kernel, fraction } }),
      kernelRan: (record) => records.add(record),
      addToReport: (field, value) => send({ kind: 'report-field', field, value }),
    },
  };
  run.findings.onFinding((finding) => send({ kind: 'finding', finding }));

  // Observers hear events in this order: memory returns from the GPU first, and the debugger stops last.
  const dispatcher = new KernelDispatcher(run, plan.gpuChannel);
  const scheduler = new Scheduler(
    run,
    plan.settings.trial === 'idle' ? () => {} : (launch) => dispatcher.launch(launch),
  );
  attachCheckers(run, scheduler);
  attachProfiler(run);
  attachWitness(run);
  send({ kind: 'progress', progress: { kind: 'started' } });
  if (plan.debugChannel) attachDebugger(run, scheduler, dispatcher, plan.debugChannel);

  let status = process.start(run, createSyclImports(run, scheduler));
  try {
    dispatcher.finish();
  } catch (error) {
    if (!(error instanceof ProgramStop)) throw error;
    status = undefined;
  }
  records.flush();
  environment.wasi.close();
  const findings = run.findings.all();
  return { exitCode: exitCodeOf(status, findings), findings };
}

/** A process's exit code has eight bits, so the report's has too. */
function exitCodeOf(status: number | undefined, findings: readonly Finding[]): number {
  if (status === undefined) return EXIT_CODES.failure;
  return status & 0xff || (findings.some(({ severity }) => severity === 'error') ? EXIT_CODES.failure : 0);
}
