import { CpuDevice } from '../../engine/cpu/cpu-device';
import type { SteppedLaunch } from '../../engine/cpu/stepping';
import { FindingLog } from '../../findings/finding-log';
import type { Kernel } from '../../compiler/kernel/kernel';
import { groupRange, product } from '../../compiler/kernel/launch';
import { type Observer, Observers } from '../../run/observers';
import { ProgramStop, type Run } from '../../run/run';
import type { Breakpoint } from '../breakpoints/breakpoint';
import type { LaunchScope } from '../expressions/names/launch-scope';
import { FLAG, ProbedKernel } from './probed-kernel';

/** Of the groups from `start` up to `end`, only those in `found` can meet a breakpoint. */
export interface Survey {
  readonly start: number;
  readonly end: number;
  readonly found: ReadonlySet<number>;
  /** Its last group had run for a long time when the survey was given up. */
  readonly lingered?: boolean;
}

/** How long to look before the launch itself goes on, so that its output and findings are not held up. */
const STRETCH_MS = 250;
/** How long a group may take that might be waiting for a later one. */
const PATIENCE_MS = 1000;

const MANY_GROUPS = 64;

/** The running group is left to the interpreter, or to the next survey. */
class Recall extends Error {}
class Postponement extends Error {}

/**
 * Finds the groups in which breakpoints may be met, so that no other has to be interpreted. It runs ahead of a launch
 * on a device of its own, compiled, unobserved and with the conditions built in, and then undoes what it wrote.
 */
export class Scout {
  private readonly device: CpuDevice;
  private readonly probed = new Map<Kernel, ProbedKernel>();
  private listener: Observer = {};

  /** `recalled` is asked now and then whether the user wants something else. */
  constructor(
    private readonly run: Run,
    private readonly recalled: () => boolean,
  ) {
    const observers = new Observers();
    observers.add('debugger', {
      tick: () => this.listener.tick?.(),
      kernelFault: (fault) => this.listener.kernelFault?.(fault),
      groupSetAside: (group) => this.listener.groupSetAside?.(group),
    });
    const silent = (): void => {};
    this.device = new CpuDevice({
      ...run,
      settings: { ...run.settings, checkedLaunches: 'all', tier: 'auto', profile: false, disabledChecks: [] },
      observers,
      findings: new FindingLog(),
      output: { stdout: silent, note: silent, progress: silent, kernelRan: silent, addToReport: silent },
    });
  }

  /** Memory must be as group `start` will find it. Without an `end`, it looks at one group at least. */
  survey(scope: LaunchScope, breakpoints: readonly Breakpoint[], start: number, end?: number): Survey {
    const probed = this.probe(scope, breakpoints);
    // The launch counts on the shadows that it has chosen to keep up to date.
    const summaries = this.run.allocations.live().map((allocation) => [allocation, allocation.uniformly] as const);
    let survey: Survey = { start, end: start + 1, found: new Set([start]) };
    const began = this.now();
    try {
      this.device.run({ ...scope.launch, kernel: probed.kernel, closure: scope.closure }, true, (ahead) => {
        try {
          survey = this.explore(ahead, probed, this.now() - began, start, end);
        } finally {
          ahead.restart();
        }
        throw new ProgramStop();
      });
    } catch (error) {
      if (!(error instanceof ProgramStop)) throw error;
    }
    for (const [allocation, uniformly] of summaries) {
      allocation.uniformly = uniformly;
      this.run.allocations.hostShadows.useShadowOf(allocation, !uniformly);
    }
    return survey;
  }

  private now(): number {
    return this.run.platform.now();
  }

  private probe(scope: LaunchScope, breakpoints: readonly Breakpoint[]): ProbedKernel {
    const { launch } = scope;
    const known = this.probed.get(launch.kernel);
    if (known?.suits(scope, breakpoints)) return known;
    const probed = new ProbedKernel(scope, breakpoints);
    this.probed.set(launch.kernel, probed);
    for (const part of product(groupRange(launch)) >= MANY_GROUPS ? probed.untranslated : []) {
      this.run.output.note(`${part} is slow to test for many work-items. Put a test of ids before it, with &&.`);
    }
    return probed;
  }

  private explore(ahead: SteppedLaunch, probed: ProbedKernel, setUpMs: number, start: number, end?: number): Survey {
    const { memory } = this.run.host;
    const flag = ahead.view.regions.find(({ name }) => name === FLAG.name);
    const isFlagged = (): boolean => flag !== undefined && memory.bytes[flag.address] !== 0;
    const found = new Set<number>();
    const began = this.now();
    let groupBegan = began;
    let lingered = false;
    this.listener = {
      groupSetAside: () => {
        throw new Recall();
      },
      tick: () => {
        const spent = this.now() - groupBegan;
        lingered = spent > STRETCH_MS;
        // The launch should catch up with a group that may never end, so that a pause finds it there.
        if (lingered && end === undefined && ahead.nextGroup - 1 > start) throw new Postponement();
        if (this.recalled() || (spent > PATIENCE_MS && probed.mayHang) || (lingered && isFlagged())) throw new Recall();
      },
      // The interpreter tells the user, once, that a condition counts as false for this reason.
      kernelFault: ({ kind, group, position }) => {
        if (kind === 'uninitialized' && probed.isProbe(position) && found.size === 0) {
          if (!probed.breakpoints.some(({ warned }) => warned)) found.add(group);
        }
      },
    };
    const hasSeenEnough = (group: number): boolean => {
      if (isFlagged()) found.add(group);
      groupBegan = this.now();
      // Saving and restoring memory takes a while, so one survey should find more than one group.
      return end === undefined && groupBegan - began > (found.size > 0 ? 2 * setUpMs : STRETCH_MS + 8 * setUpMs);
    };
    ahead.passOver(start);
    try {
      if (ahead.runUntil(end ?? ahead.groupCount, hasSeenEnough) === 'faulted') found.add(ahead.nextGroup - 1);
    } catch (error) {
      const running = ahead.nextGroup - 1;
      if (error instanceof Postponement) return { start, end: running, found };
      if (!(error instanceof Recall)) throw error;
      return { start, end: running + 1, found: found.add(running), lingered };
    }
    return { start, end: ahead.nextGroup, found };
  }
}
