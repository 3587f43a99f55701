import type { KernelForm } from '../kernel/ir';
import type { Kernel } from '../kernel/kernel';
import type { Launch } from '../kernel/launch';
import { ProgramStop, type Run } from '../run';
import { KernelHalt } from './callouts';
import { CompiledProgram } from './compiled/compiled-program';
import { CompiledTier } from './compiled/compiled-tier';
import { OutOfDeviceMemory } from './control-block';
import type { Site } from './events';
import { GroupSchedule } from './group-schedule';
import { InterpretedGroup } from './interpreter/interpreted-group';
import { LaunchState } from './launch-state';
import { findReach, type Reach } from './program/analysis';
import { instrument } from './program/instrument';
import type { CpuProgram } from './program/program';
import { DrivenLaunch } from './stepped-launch';
import type { LaunchDriver } from './stepping';
import type { Tier } from './tier';
import { Workspace } from './workspace';

/** What is made of a kernel once and kept for its later launches. */
interface Prepared {
  readonly programs: Map<KernelForm, CpuProgram>;
  readonly compiled: Map<CpuProgram, CompiledProgram>;
  /** The sites of all its programs. */
  readonly sites: Site[];
  readonly reaches: Map<KernelForm, Reach>;
  launched: boolean;
}

function once<Result>(make: () => Result): () => Result {
  let result: Result | undefined;
  return () => (result ??= make());
}

export class CpuDevice {
  private readonly workspace = once(() => new Workspace(this.context.host));
  private readonly prepared = new Map<Kernel, Prepared>();

  constructor(private readonly context: Run) {}

  /** Runs a launch to its end, or throws `ProgramStop`. With a driver, that decides how each group runs. */
  run(launch: Launch, driver?: LaunchDriver): void {
    try {
      this.execute(launch, driver);
    } catch (error) {
      if (error instanceof OutOfDeviceMemory) this.reportNoMemory(launch.kernel, error);
      throw error instanceof KernelHalt || error instanceof OutOfDeviceMemory ? new ProgramStop() : error;
    }
  }

  private execute(launch: Launch, driver?: LaunchDriver): void {
    const { context } = this;
    const { kernel } = launch;
    const { checkedLaunches, tier, profile } = context.settings;
    const prepared = this.preparedOf(kernel);
    const checked = profile || checkedLaunches === 'all' || (checkedLaunches === 'first' && !prepared.launched);
    prepared.launched = true;

    const form = checked ? 'checked' : 'optimised';
    const program = this.programOf(kernel, form);
    const debuggable = driver || tier === 'interpreter' ? this.programOf(kernel, 'debuggable') : undefined;
    if (!prepared.reaches.has(form)) prepared.reaches.set(form, findReach(kernel.lower(form)));
    const state = new LaunchState(context, this.workspace(), launch, prepared.reaches.get(form)!, prepared.sites, {
      checked,
      interpreted: debuggable !== undefined,
      replayable: driver !== undefined,
    });
    const schedule = new GroupSchedule(state);
    const interpreter = once(() => new InterpretedGroup(state, debuggable!));
    const fastTier: () => Tier =
      tier === 'interpreter' ? interpreter : once(() => new CompiledTier(state, this.compiledOf(kernel, program)));
    const driven = driver && new DrivenLaunch(state, schedule, fastTier, interpreter);

    // Making the tier binds the launch's memory, which observers and the debugger look at from the start.
    fastTier();
    context.observers.publish('launchStarted', state.view);
    try {
      if (driven) driver(driven);
      while (schedule.nextGroup < state.groupCount) {
        schedule.runNext(fastTier());
        state.tick();
      }
      schedule.finishWaiting();
    } finally {
      state.finish();
    }
    context.observers.publish('launchFinished', state.view);
  }

  private preparedOf(kernel: Kernel): Prepared {
    if (!this.prepared.has(kernel))
      this.prepared.set(kernel, {
        programs: new Map(),
        compiled: new Map(),
        sites: [],
        reaches: new Map(),
        launched: false,
      });
    return this.prepared.get(kernel)!;
  }

  private programOf(kernel: Kernel, form: KernelForm): CpuProgram {
    const { programs, sites } = this.preparedOf(kernel);
    if (!programs.has(form)) {
      const { host, settings } = this.context;
      const options = {
        control: this.workspace().control,
        memory: host.memory,
        firstSite: sites.length,
        publishBranches: settings.profile,
      };
      const program = instrument(kernel.lower(form), options);
      programs.set(form, program);
      for (const site of program.sites) sites.push(site);
    }
    return programs.get(form)!;
  }

  private compiledOf(kernel: Kernel, program: CpuProgram): CompiledProgram {
    const { compiled } = this.preparedOf(kernel);
    if (!compiled.has(program))
      compiled.set(program, new CompiledProgram(program, this.workspace().control, this.context.host));
    return compiled.get(program)!;
  }

  private reportNoMemory(kernel: Kernel, { message }: OutOfDeviceMemory): void {
    this.context.findings.report(`device-error ${kernel.id}`, () => ({
      ...(kernel.location ?? this.context.host.location()),
      code: 'device-error',
      severity: 'error',
      message: `there is no room for the ${message} that a work-group of ${kernel.name} needs for its variables`,
      hint: 'Make the arrays that the kernel declares smaller, or use smaller work-groups.',
      related: [],
    }));
  }
}
