import { createSyclImports } from '../engine/api/imports';
import { attachObservers } from '../observers/attach-observers';
import { Debuggee } from '../debug/debuggee';
import { KernelDispatcher } from '../engine/dispatch/dispatcher';
import { LaunchTally } from '../engine/dispatch/launch-tally';
import type { Finding } from '../findings/finding';
import { FindingLog } from '../findings/finding-log';
import { ProgramProcess } from '../engine/host/program-process';
import type { HostProgram } from '../engine/host/wasm-host';
import type { KernelCatalogue } from '../compiler/kernel/catalogue';
import { AllocationTable } from '../run/allocation-table';
import { Observers } from '../run/observers';
import { ProgramStop, type Run } from '../run/run';
import { Scheduler } from '../engine/scheduler/scheduler';
import type { Platform } from '../platform/platform';
import { conditionsOf } from './coverage';
import { KernelRecords } from './kernel-records';
import { EXIT_CODES, type Outcome, type RunPlan, type Send } from './messages';
import { ProgramEnvironment, type Surroundings } from './program-environment';
import { WhereaboutsReporter } from './whereabouts';

/** Wires the parts of a run together on this thread, and runs the program to its end. */
export function execute(
  platform: Platform,
  program: HostProgram,
  kernels: KernelCatalogue,
  plan: RunPlan,
  send: Send,
  trial?: { readonly surroundings: Surroundings; attach(run: Run): void },
): Outcome {
  const { name } = platform.paths.parse(program.mainFile);
  const environment: ProgramEnvironment = new ProgramEnvironment(
    platform,
    name,
    plan,
    send,
    () => process,
    trial?.surroundings,
  );
  const process = new ProgramProcess(program, environment.wasi, environment.sandbox.guestWorkingFolder);
  const observers = new Observers();
  // A debugger may stop at any time, and must then know of every launch.
  const records = new KernelRecords(send, !plan.debugChannel);
  observers.add('measures', { tick: () => records.flush() });
  const run: Run = {
    platform,
    sources: program.units[0].module.sources,
    settings: plan.settings,
    host: process.host,
    kernels,
    allocations: new AllocationTable(process.host, observers),
    observers,
    findings: new FindingLog(),
    output: {
      stdout: (bytes) => environment.write('stdout', bytes),
      note: (message) => send({ kind: 'note', message }),
      progress: (kernel, fraction) => send({ kind: 'progress', progress: { kind: 'kernel', kernel, fraction } }),
      kernelRan: (record) => records.add(record),
      addToReport: (fields) => send({ kind: 'report-fields', fields }),
    },
  };
  const marked = (finding: Finding): Finding => ({ ...finding, ...conditionsOf(plan.settings) });
  run.findings.onFinding((finding) => send({ kind: 'finding', finding: marked(finding) }));

  const dispatcher = new KernelDispatcher(run, plan.gpuChannel, new LaunchTally(plan.tally));
  const scheduler = new Scheduler(run, (launch) => dispatcher.launch(launch), plan.settings.schedule);
  attachObservers(run, scheduler);
  trial?.attach(run);
  const whereabouts = new WhereaboutsReporter(run, plan.stopWanted, send);
  observers.add('measures', whereabouts);
  send({ kind: 'progress', progress: { kind: 'started' } });
  const debuggee = plan.debugChannel && new Debuggee(run, scheduler, dispatcher, plan.debugChannel, whereabouts);
  const conditions = Object.entries(conditionsOf(plan.settings)).map(([what, name]) => `the ${what} ${name}`);
  if (debuggee && conditions.length > 0) run.output.note(`Running under ${conditions.join(' and ')}.`);
  debuggee?.waitForStart();

  let status = process.start(run, createSyclImports(run, scheduler));
  try {
    dispatcher.finish();
  } catch (error) {
    if (!(error instanceof ProgramStop)) throw error;
    status = undefined;
  }
  debuggee?.end();
  records.flush();
  environment.wasi.close();
  const findings = run.findings.all().map(marked);
  return { exitCode: exitCodeOf(status, findings), findings, complete: status !== undefined };
}

/** A process's exit code has eight bits, so the report's has too. */
function exitCodeOf(status: number | undefined, findings: readonly Finding[]): number {
  if (status === undefined) return EXIT_CODES.failure;
  return status & 0xff || (findings.some(({ severity }) => severity === 'error') ? EXIT_CODES.failure : 0);
}
