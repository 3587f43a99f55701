import type { KernelForm, Position } from '../../compiler/kernel/ir';
import type { Kernel } from '../../compiler/kernel/kernel';
import type { Launch } from '../../compiler/kernel/launch';
import type { FindingCode } from '../../findings/finding';
import { isCheckOn, ProgramStop, type Run } from '../../run/run';
import { KernelHalt } from './callouts';
import { CompiledProgram } from './compiled/compiled-program';
import { CompiledTier } from './compiled/compiled-tier';
import { OutOfDeviceMemory } from './control-block';
import type { Site } from '../../run/kernel-events';
import { GroupSchedule } from './group-schedule';
import { InterpretedGroup } from './interpreter/interpreted-group';
import { LaunchState } from './launch-state';
import { findReach, type Reach } from './checked-ir/analysis';
import { insertChecks } from './checked-ir/insert-checks';
import type { CpuProgram } from './checked-ir/program';
import { findUnsetCaptures, type UnsetCapture, withUnsetCaptures } from './checked-ir/unset-captures';
import { DrivenLaunch } from './stepped-launch';
import type { LaunchDriver } from './stepping';
import type { Tier } from './tier';
import { Workspace } from './workspace';

/** One form of a kernel. Its reach and its modules are made when first needed. */
interface PreparedForm {
  readonly program: CpuProgram;
  readonly reach: () => Reach;
  readonly compiled: () => CompiledProgram;
}

/** What is made of a kernel once and kept for its later launches. */
interface Prepared {
  /** By the form, the extra checks, which a debugger may switch on between launches, and the unset captures. */
  readonly forms: Map<string, PreparedForm>;
  /** The sites of all its programs. */
  readonly sites: Site[];
}

function once<Result>(make: () => Result): () => Result {
  let result: Result | undefined;
  return () => (result ??= make());
}

export class CpuDevice {
  private readonly workspace = once(() => new Workspace(this.context));
  private readonly prepared = new Map<Kernel, Prepared>();

  constructor(private readonly context: Run) {}

  /** Runs a launch to its end, or throws `ProgramStop`. With a driver, that decides how each group runs. */
  run(launch: Launch, checked: boolean, driver?: LaunchDriver): void {
    try {
      this.execute(launch, checked, driver);
    } catch (error) {
      if (error instanceof OutOfDeviceMemory) this.reportNoMemory(launch.kernel, error);
      throw error instanceof KernelHalt || error instanceof OutOfDeviceMemory ? new ProgramStop() : error;
    }
  }

  private execute(launch: Launch, checked: boolean, driver?: LaunchDriver): void {
    const { context } = this;
    const { kernel } = launch;
    const { tier } = context.settings;
    const prepared = this.preparedOf(kernel);

    const unset = checked ? findUnsetCaptures(launch, context.allocations.hostShadows) : [];
    const { reach, compiled } = this.formOf(kernel, checked ? 'checked' : 'optimised', unset);
    const debuggable = driver || tier === 'interpreter' ? this.formOf(kernel, 'debuggable', unset).program : undefined;
    const state = new LaunchState(context, this.workspace(), launch, reach(), prepared.sites, {
      checked,
      interpreted: debuggable !== undefined,
      replayable: driver !== undefined,
    });
    const schedule = new GroupSchedule(state);
    const interpreter = once(() => new InterpretedGroup(state, debuggable!));
    const fastTier: () => Tier = tier === 'interpreter' ? interpreter : once(() => new CompiledTier(state, compiled()));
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
    if (!this.prepared.has(kernel)) this.prepared.set(kernel, { forms: new Map(), sites: [] });
    return this.prepared.get(kernel)!;
  }

  private formOf(kernel: Kernel, form: KernelForm, unset: readonly UnsetCapture[]): PreparedForm {
    const { forms, sites } = this.preparedOf(kernel);
    const key = [form, ...this.context.settings.enabledChecks, ...unset.map(({ offset, mark }) => [offset, mark])].join(
      ' ',
    );
    if (!forms.has(key)) {
      const { host, settings, allocations } = this.context;
      const { control } = this.workspace();
      const lowered = withUnsetCaptures(kernel.lower(form), unset);
      const options = {
        control,
        memory: host.memory,
        firstSite: sites.length,
        publishBranches: settings.profile,
        isOn: (code: FindingCode): boolean => isCheckOn(settings, code),
        takesTurns: (settings.schedule ?? 'default') !== 'default',
        shadowOfShuffle: (at: Position): number => allocations.hostShadows.origins.ofShuffle(at),
      };
      const program = insertChecks(lowered, options);
      forms.set(key, {
        program,
        reach: once(() => findReach(lowered)),
        compiled: once(() => new CompiledProgram(program, control, host)),
      });
      for (const site of program.sites) sites.push(site);
    }
    return forms.get(key)!;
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
