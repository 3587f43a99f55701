import type { SteppedLaunch } from '../../engine/cpu/stepping';
import type { LaunchClaim } from '../../engine/dispatch/dispatcher';
import { FINDING_CODES, type Finding, type FindingCode } from '../../findings/finding';
import type { Kernel } from '../../compiler/kernel/kernel';
import type { Observer } from '../../run/observers';
import type { Run } from '../../run/run';
import type { Place, StepMode } from '../protocol';
import { Scout } from '../scouting/scout';
import type { DebugMemory } from '../values/value';
import { BreakpointTable } from '../breakpoints/breakpoint-table';
import { HostControl } from './host-control';
import { LaunchControl, type LaunchOwner } from './launch-control';
import { placeOf } from '../stepping/milestones';
import type { Halt, Motion } from '../places/motion';

/** Whoever the program answers to. */
export interface Operator {
  /** Blocks until the user moves on. */
  stop(halt: Halt): Motion;
  /** Serves what the user has asked while the program runs. */
  poll(): void;
}

const ERRORS = (Object.keys(FINDING_CODES) as FindingCode[]).filter((code) => FINDING_CODES[code].severity === 'error');

function findingKey({ code, file, line, column }: Finding): string {
  return `${code} ${line} ${column} ${file}`;
}

function holdsLine(kernel: Kernel, { file, line }: Place): boolean {
  return kernel.statements().some((each) => each.line === line && each.file === file);
}

/** Runs the whole program for the user: host code, and each launch as it comes. */
export class ProgramControl implements LaunchOwner {
  readonly breakpoints: BreakpointTable;
  readonly scout: Scout;
  readonly lastFocus = new Map<Kernel, number>();
  stepMode: StepMode = 'group';
  stoppingFindings: readonly FindingCode[] = ERRORS;
  pauseWanted = false;
  /** The launch of a kernel of the user's that is under way on the CPU. */
  launch?: LaunchControl;
  private readonly host: HostControl;
  private readonly launches = new Map<Kernel, number>();
  private readonly stoppedAt = new Set<string>();
  /** What a launch that starts now is to do. */
  private wanted?: 'next-kernel' | { readonly place: Place };
  private stopped = false;
  /** Hearing of every write finds a writer quickly, but slows the launch. So only one that is likely to stop tells of them. */
  private hearsWrites = false;

  constructor(
    readonly run: Run,
    readonly memory: DebugMemory,
    private readonly operator: Operator,
    readonly log: (text: string) => void,
  ) {
    this.breakpoints = new BreakpointTable(
      run,
      () => this.host.onBreakpointsChanged(),
      (file) => run.platform.fileKey(file),
    );
    this.scout = new Scout(run, () => {
      const before = this.breakpoints.all;
      operator.poll();
      return this.pauseWanted || this.breakpoints.all !== before;
    });
    this.host = new HostControl(run, memory, this.breakpoints, log);
    run.observers.add('debugger', this.observer());
    run.findings.onFinding((finding) => {
      if (this.launch) this.launch.onFinding(finding);
      else if (typeof this.wanted !== 'object' && this.stopsAt(finding))
        this.stopOnHost({ reason: 'exception', finding });
    });
  }

  readonly claim: LaunchClaim = ({ kernel }) => {
    this.hearsWrites = false;
    if (!kernel.location) return undefined;
    this.launches.set(kernel, (this.launches.get(kernel) ?? 0) + 1);
    const motion = this.firstMotion(kernel);
    const reason = this.reasonToStopIn(kernel, motion);
    this.hearsWrites = reason !== undefined && this.run.settings.checkedLaunches === 'all';
    if (!reason && this.run.settings.device !== 'cpu') return undefined;
    return { reason, driver: (stepped) => this.drive(stepped, motion) };
  };

  start(stopOnEntry: boolean, place?: Place): void {
    if (place) this.aim({ kind: 'go-to', place });
    else this.host.aimAt(stopOnEntry ? { kind: 'entry' } : undefined);
  }

  stopsAt(finding: Finding, again = false): boolean {
    return this.stoppingFindings.includes(finding.code) && (again || !this.stoppedAt.has(findingKey(finding)));
  }

  stop(halt: Halt): Motion {
    this.pauseWanted = false;
    if (halt.finding) this.stoppedAt.add(findingKey(halt.finding));
    this.stopped = true;
    const motion = this.operator.stop(halt);
    this.stopped = false;
    this.aim(motion);
    const elsewhere = motion.kind === 'go-to' && !this.isInLaunch(motion.place);
    return elsewhere ? { kind: 'leave' } : motion;
  }

  /** The place with the program's spelling of its file, on a line that has code. */
  resolve(place: Place): Place {
    const { file, line, kernel } = this.breakpoints.codeLine(place.file, place.line);
    return { ...place, file, line, launch: kernel.length > 0 && !place.onHost ? (place.launch ?? 1) : undefined };
  }

  /** Whether the program can still get to a resolved place. Host code cannot tell which lines it has run. */
  canReach(place: Place, atEntry: boolean): boolean {
    if (place.launch === undefined) return atEntry && place.line !== this.run.host.location().line;
    return place.launch > this.launchesOf(place) || this.isInLaunch(place);
  }

  place(inKernel: boolean): Place {
    const { launch } = this;
    if (!launch || !inKernel) {
      const place = this.host.place();
      const shared = this.run.kernels.all.some((kernel) => holdsLine(kernel, place));
      return shared ? { ...place, onHost: true } : place;
    }
    const { runner, focus } = launch;
    const { file, line } = runner.map.statements.at(0)?.statement ?? launch.scope.launch.kernel.location!;
    const { visit, ...place } = placeOf(runner, focus) ?? {
      file,
      line,
      globalId: runner.idsOf(focus).globalId,
      visit: 1,
    };
    return { ...place, launch: this.launchesOf(place), visit };
  }

  /** Whether a resolved place lies in this launch's later groups or in a later launch. */
  isAhead(place: Place): boolean {
    const { runner } = this.launch!;
    if (place.launch === undefined) return false;
    if (!this.isInLaunch(place)) return place.launch > this.launchesOf(place);
    return place.globalId !== undefined && runner.idsOf(runner.items[0]).choose(place).group > runner.index;
  }

  private observer(): Observer {
    return {
      tick: () => {
        if (this.stopped) return;
        this.operator.poll();
        if (this.launch) this.launch.onTick();
        else if (this.pauseWanted) this.stopOnHost({ reason: 'pause' });
      },
      hostStatement: (statement) => {
        const halt = this.host.onStatement(statement);
        if (halt) this.stopOnHost({ ...halt, atLineStart: statement.first });
      },
      wantsAccesses: (_allocation, write) => write && this.hearsWrites,
      kernelAccesses: (batch) => this.launch?.cursor.scan?.read(batch),
      hostAccess: (access) => this.host.onAccess(access),
      commandCompleted: (command) => this.host.onCommandCompleted(command),
    };
  }

  private stopOnHost(halt: Halt): void {
    if (!this.stopped) this.stop(halt);
  }

  /** Sets what host code and later launches run towards. */
  private aim(motion: Motion): void {
    const onHost = motion.kind === 'step' && motion.item === undefined;
    const entersKernels =
      motion.kind === 'step' ? motion.how === 'in' : motion.kind === 'run-to' && motion.target === 'kernel';
    this.wanted = motion.kind === 'go-to' ? motion : entersKernels ? 'next-kernel' : undefined;
    if (motion.kind === 'go-to') {
      this.host.aimAt({ kind: 'place', place: motion.place, onHost: motion.place.launch === undefined });
    } else if (motion.kind === 'step') {
      this.host.aimAt({ kind: 'step', how: motion.how, origin: onHost ? this.run.host.stack() : [] });
    } else {
      const leavesKernel = motion.kind === 'run-to' && motion.target !== 'kernel';
      this.host.aimAt(leavesKernel ? { kind: 'step', how: 'over', origin: [] } : undefined);
    }
  }

  private launchesOf(place: Place): number {
    let count = 0;
    for (const [kernel, launches] of this.launches) if (holdsLine(kernel, place)) count += launches;
    return count;
  }

  /** Whether the place is in the latest launch, which is of this kernel. */
  private isIn(kernel: Kernel, place: Place): boolean {
    return holdsLine(kernel, place) && place.launch === this.launchesOf(place);
  }

  private isInLaunch(place: Place): boolean {
    return this.launch !== undefined && this.isIn(this.launch.scope.launch.kernel, place);
  }

  private firstMotion(kernel: Kernel): Motion {
    const { wanted } = this;
    if (wanted === undefined) return { kind: 'continue' };
    if (wanted === 'next-kernel') return { kind: 'step', how: 'in' };
    return this.isIn(kernel, wanted.place) ? { kind: 'go-to', place: wanted.place } : { kind: 'leave' };
  }

  private reasonToStopIn(kernel: Kernel, first: Motion): string | undefined {
    if (first.kind === 'leave') return undefined;
    if (first.kind !== 'continue') return 'the debugger stops in it';
    if (this.breakpoints.of(kernel).length > 0) return 'it has a breakpoint';
    return this.breakpoints.all.some(({ trigger }) => trigger.kind === 'data') ? 'a data breakpoint is set' : undefined;
  }

  private drive(stepped: SteppedLaunch, first: Motion): void {
    this.launch = new LaunchControl(this, stepped, this.launches.get(stepped.view.launch.kernel)!, this.hearsWrites);
    try {
      this.launch.drive(first);
    } finally {
      this.launch = undefined;
    }
  }
}
