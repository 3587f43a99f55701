import { concatenated, utf8Text } from '../../base/bytes';
import type { HostPath } from '../../base/guest-paths';
import type { SourceLocation } from '../../base/source-location';
import type { DeviceQuery } from '../../compiler/abi/device-limits';
import type { KernelCatalogue } from '../../compiler/kernel/catalogue';
import type { Kernel } from '../../compiler/kernel/kernel';
import { LaunchTally } from '../../engine/dispatch/launch-tally';
import type { HostProgram } from '../../engine/host/wasm-host';
import type { Finding } from '../../findings/finding';
import { findingAt } from '../../observers/checks/wording';
import type { Platform } from '../../platform/platform';
import type { Command } from '../../run/command';
import type { Assumption } from '../../run/device-models';
import type { LaunchView } from '../../run/kernel-events';
import type { Observer } from '../../run/observers';
import { ProgramStop, type Run, type RunSettings } from '../../run/run';
import { execute } from '../execute';
import type { RunPlan, Send, WorkerMessage } from '../messages';
import type { SameWorld } from './same-world';

/** Of each stream. More is not compared. */
const MAX_OUTPUT = 16 << 20;
const MAX_PLACES = 1 << 16;

export type Conditions = Pick<RunSettings, 'like' | 'schedule' | 'subGroupSize'>;

export interface BuiltProgram {
  readonly platform: Platform;
  readonly program: HostProgram;
  readonly kernels: KernelCatalogue;
  readonly plan: RunPlan;
  readonly world: SameWorld;
  readonly send: Send;
}

export interface Refusal extends Assumption {
  readonly at: SourceLocation;
  /** The text of the exception. */
  readonly what: string;
  readonly launchesBefore: number;
}

/** What a run has printed in one way, and from which lines of the program. */
export class Printed {
  private readonly chunks: Uint8Array[] = [];
  private readonly places: SourceLocation[] = [];
  private size = 0;
  private decoded?: string;

  get isWhole(): boolean {
    return this.size <= MAX_OUTPUT;
  }

  get text(): string {
    return (this.decoded ??= utf8Text(concatenated(this.chunks)));
  }

  add(bytes: Uint8Array, place: () => SourceLocation): void {
    if ((this.size += bytes.length) > MAX_OUTPUT) return;
    this.chunks.push(bytes);
    if (this.places.length >= MAX_PLACES) return;
    const at = place();
    for (const byte of bytes) if (byte === 10) this.places.push(at);
  }

  placeOf(line: number): SourceLocation | undefined {
    return this.places[line];
  }
}

/** One run of the program, of which nothing reaches the user or the disk. */
export class Trial {
  readonly printed = { stdout: new Printed(), stderr: new Printed(), kernels: new Printed() };
  readonly asked = new Set<DeviceQuery>();
  readonly refusals: Refusal[] = [];
  /** The user's kernels that it launched, with the size of their sub-groups. */
  readonly kernels = new Map<Kernel, number>();
  readonly errors: readonly Finding[];
  readonly exitCode: number;
  readonly files: ReadonlyMap<HostPath, Uint8Array>;
  readonly milliseconds: number;
  /** The last line of host code that ran. */
  readonly end: SourceLocation;
  /** The first command that could have run before an older one. */
  unordered?: SourceLocation;
  lastAsked?: SourceLocation;
  launches = 0;
  overdue = false;
  private running?: LaunchView;

  /** The one trial without a time limit is the plain run, whose notes, launches and coverage are reported. */
  constructor(
    { platform, program, kernels, plan, world, send }: BuiltProgram,
    readonly conditions: Conditions,
    limitSeconds?: number,
  ) {
    const isPlain = limitSeconds === undefined;
    const began = platform.now();
    const surroundings = world.enter();
    let current: Run | undefined;
    const hear = (message: WorkerMessage): void => {
      if ('bytes' in message) {
        const stream = this.running ? 'kernels' : message.kind;
        this.printed[stream].add(message.bytes, () => this.running?.launch.kernel.location ?? current!.host.location());
      } else if (message.kind === 'input-wanted' || message.kind === 'whereabouts') send(message);
      else if (isPlain && message.kind !== 'finding') send(message);
    };
    const attach = (run: Run): void => {
      current = run;
      run.observers.add('measures', this.observer(run));
      const tick = (): void => void (platform.now() - began > 1000 * limitSeconds! && this.giveUp(run, limitSeconds!));
      if (!isPlain) run.observers.add('measures', { tick });
    };
    const own: RunPlan = {
      ...plan,
      settings: { ...plan.settings, ...conditions, countedTime: true },
      // Each line is then written by the statement that ends it.
      terminal: true,
      tally: isPlain ? plan.tally : new LaunchTally().shared,
    };
    const { exitCode, findings } = execute(platform, program, kernels, own, hear, { surroundings, attach });
    this.exitCode = exitCode;
    this.errors = findings.filter(({ severity }) => severity === 'error');
    this.files = surroundings.scratch.written();
    this.milliseconds = platform.now() - began;
    this.end = current!.host.location();
  }

  get passed(): boolean {
    return this.exitCode === 0 && this.errors.length === 0;
  }

  private observer({ host }: Run): Observer {
    let newest: Command | undefined;
    return {
      deviceAsked: (query) => {
        this.asked.add(query);
        this.lastAsked = host.location();
      },
      deviceRefused: (assumption, what) =>
        this.refusals.push({
          ...assumption,
          at: assumption.at ?? host.location(),
          what,
          launchesBefore: this.launches,
        }),
      commandSubmitted: (command) => {
        const follows = !newest || newest.state === 'complete' || command.dependencies.some(({ on }) => on === newest);
        if (!follows) this.unordered ??= command.submittedAt;
        newest = command;
      },
      launchStarted: (view) => {
        const { kernel, subGroupSize } = view.launch;
        this.running = view;
        if (!kernel.location) return;
        this.launches++;
        this.kernels.set(kernel, subGroupSize);
      },
      launchFinished: () => (this.running = undefined),
    };
  }

  private giveUp({ findings, host }: Run, seconds: number): never {
    this.overdue = true;
    findings.report('overdue', () =>
      findingAt(
        'not-portable',
        this.running?.running?.position ?? this.running?.launch.kernel.location ?? host.location(),
        {
          message: `${this.running ? 'this kernel' : 'the program'} had not ended after ${seconds} s, so it may wait for progress that never comes`,
          hint: 'Debug it under this model and schedule, and press Pause to see where it is.',
        },
      ),
    );
    throw new ProgramStop();
  }
}
