import type { SteppedLaunch, WorkItem } from '../../engine/cpu/stepping';
import type { Finding, FindingCode } from '../../findings/finding';
import type { Kernel } from '../../compiler/kernel/kernel';
import { ProgramStop, type Run } from '../../run/run';
import { LaunchScope } from '../expressions/names/launch-scope';
import type { StepMode } from '../protocol';
import type { Scout } from '../scouting/scout';
import type { DebugMemory } from '../values/value';
import { WorkItemIds } from '../places/work-item-ids';
import type { BreakpointTable } from '../breakpoints/breakpoint-table';
import { lastArrival } from '../stepping/group-past';
import type { GroupRunner, Outcome } from '../stepping/group-runner';
import { enter, runToBarrier, start, step } from '../stepping/group-steps';
import { LaunchBreakpoints } from '../stepping/launch-breakpoints';
import { Detour, LaunchCursor } from './launch-cursor';
import { reverseContinue, stepBack } from './launch-past';
import { type Milestone, milestoneOf } from '../stepping/milestones';
import type { Halt, Motion } from '../places/motion';
import { Seeker } from './seeker';

/** What a launch needs of the debugger around it. */
export interface LaunchOwner {
  readonly run: Run;
  readonly memory: DebugMemory;
  readonly breakpoints: BreakpointTable;
  readonly scout: Scout;
  readonly stepMode: StepMode;
  /** The local linear id that last had the focus in each kernel. */
  readonly lastFocus: Map<Kernel, number>;
  /** The user has pressed Pause, and the program has not stopped yet. */
  readonly pauseWanted: boolean;
  /** The program stops once at each finding that the filters accept, unless `again`. */
  stopsAt(finding: Finding, again?: boolean): boolean;
  /** Blocks until the user moves on. */
  stop(halt: Halt): Motion;
  readonly log: (text: string) => void;
}

/** How long a compiled group may keep a pause waiting, and how long a replay to reach it may then take. */
const PATIENCE_MS = 250;
const REPLAY_MS = 600;

/** Takes one launch from stop to stop. */
export class LaunchControl {
  readonly scope: LaunchScope;
  readonly cursor: LaunchCursor;
  /** The work-item at whose mistake the group stands. */
  guilty?: { readonly item: WorkItem; readonly code: FindingCode };
  private readonly breakpoints: LaunchBreakpoints;
  private readonly seeker: Seeker;
  private focusIndex = 0;
  /** Where the user was looking, for as long as the focus is on work-items that are not there. */
  private sought?: Milestone;
  private motion: Motion = { kind: 'continue' };
  private lastFinding?: Finding;
  /** A finding to stop at, which the compiled tier has run past. */
  private missed?: Finding;
  private compiledGroup?: { readonly index: number; readonly since: number; readonly breakpoints: unknown };

  constructor(
    private readonly owner: LaunchOwner,
    readonly stepped: SteppedLaunch,
    /** Which launch of its kernel this is, from 1. */
    readonly number: number,
    /** Whether its compiled groups are sure to publish their writes. */
    readonly publishesWrites: boolean,
  ) {
    const { run, memory, breakpoints, scout, log } = owner;
    this.scope = new LaunchScope(run, memory, stepped, (address, bytes) => this.runner.timeline.write(address, bytes));
    this.breakpoints = new LaunchBreakpoints(breakpoints, stepped, this.scope, scout, log, publishesWrites);
    this.cursor = new LaunchCursor(stepped, this.breakpoints, () => run.platform.now());
    this.seeker = new Seeker(stepped, this.cursor, () => owner.pauseWanted);
    this.cursor.prefer(owner.lastFocus.get(this.scope.launch.kernel) ?? 0);
  }

  /** The group that the program is stopped in. */
  get runner(): GroupRunner {
    return this.cursor.runner!;
  }

  get focus(): WorkItem {
    return this.runner.items[this.focusIndex];
  }

  /** Why the launch can only go back from here, if that is so. */
  get deadEnd(): string | undefined {
    if (!this.runner.broken) return undefined;
    return `The kernel cannot go on after the mistake at line ${this.lastFinding?.line} (${this.lastFinding?.code}).`;
  }

  /** Moves the focus within the group. Nothing runs. */
  choose(item: number): void {
    if (item !== this.focusIndex) this.sought = this.runner.items[item].position ? undefined : this.milestone();
    this.runner.marks = this.runner.marks.map((mark) => ({ ...mark, focus: item }));
    this.setFocus(item);
  }

  drive(first: Motion): void {
    this.motion = first;
    for (let halt = this.attempt(() => this.begin(first)); halt; halt = this.attempt(() => this.perform(this.motion))) {
      this.prepare(halt);
      this.motion = this.owner.stop({ ...halt, item: this.focusIndex });
    }
  }

  onFinding(finding: Finding): void {
    this.lastFinding = finding;
    const { runner, replaying } = this.cursor;
    if (replaying || !this.heedsFindings || !this.owner.stopsAt(finding)) return;
    if (runner) runner.alert ??= { reason: 'exception', finding };
    else this.missed ??= finding;
  }

  onTick(): void {
    const { runner, compiled, replaying } = this.cursor;
    if (replaying) return;
    if (runner && this.owner.pauseWanted) {
      // A second tick means that the work-item has come to no statement since the first.
      if (runner.alert) runner.group.interrupt();
      runner.alert ??= { reason: 'pause' };
    } else if (compiled !== undefined) {
      this.watchCompiledGroup(compiled);
    }
  }

  /** A compiled group cannot stop, so one that goes on and on is run again on the interpreter when it is wanted. */
  private watchCompiledGroup(index: number): void {
    const { owner } = this;
    const now = owner.run.platform.now();
    if (this.compiledGroup?.index !== index)
      this.compiledGroup = { index, since: now, breakpoints: owner.breakpoints.all };
    const { since, breakpoints } = this.compiledGroup;
    if (now - since < PATIENCE_MS) return;
    if (this.missed || (breakpoints !== owner.breakpoints.all && this.breakpoints.apply)) throw new Detour(index);
    if (!owner.pauseWanted) return;
    if (this.cursor.compiledMs < REPLAY_MS) throw new Detour(index);
    const { launch } = this.scope;
    const remark = `Work-group ${launch.order?.groups.at(index) ?? index} of ${launch.kernel.name} is running. Step to replay the kernel up to it.`;
    this.motion = owner.stop({ reason: 'pause', remark });
    if (this.motion.kind !== 'continue') throw new Detour(index);
  }

  private get heedsFindings(): boolean {
    return ['continue', 'step', 'run-to'].includes(this.motion.kind);
  }

  private milestone(): Milestone | undefined {
    return this.sought ?? milestoneOf(this.runner, this.focus);
  }

  private setFocus(item: number): void {
    this.focusIndex = item;
    this.cursor.prefer(item);
    this.owner.lastFocus.set(this.scope.launch.kernel, item);
  }

  private prepare(halt: Halt): void {
    this.setFocus(halt.item ?? 0);
    // At a divergent barrier, no one work-item is to blame.
    if (halt.finding && !this.runner.timeline.diverged) this.guilty = { item: this.focus, code: halt.finding.code };
    start(this.runner, [this.focus], 'ignore');
    this.runner.alert = undefined;
    this.cursor.forgetSchedulesFrom(this.runner.index);
    this.cursor.rememberSchedule();
    this.breakpoints.forgetSurvey();
  }

  private attempt(move: () => Halt | undefined): Halt | undefined {
    for (let next = move; ;) {
      try {
        const halt = next();
        return halt?.reason === 'exception' ? this.explain(halt) : halt;
      } catch (error) {
        if (!(error instanceof Detour)) throw error;
        if (error.aside && !this.missed) throw new ProgramStop();
        next = () => this.takeDetour(error.group);
      }
    }
  }

  private takeDetour(group: number): Halt | undefined {
    const { missed, cursor } = this;
    this.missed = undefined;
    const guilty = missed?.workItem && WorkItemIds.ofGlobalId(this.scope.launch, missed.workItem);
    const runner = cursor.reopen(guilty?.group ?? group);
    if (this.motion.kind === 'step' && this.motion.item === undefined && this.compiledGroup?.index === group) {
      return this.goOn(enter(runner, 0));
    }
    const outcome = runner.gather({ breakpoints: this.heedsFindings ? 'heed' : 'ignore' });
    // Each detour replays the launch, so a watched write that does not stop must not cause another.
    if (outcome === 'finished') this.breakpoints.scansWrites = false;
    // Under this schedule the mistake may go unnoticed, but its work-item and line are known.
    return missed && outcome === 'finished'
      ? { reason: 'exception', finding: missed, item: guilty?.item }
      : this.goOn(outcome);
  }

  /** Gives a fault its finding, and goes back to the statement that made a mistake which the launch can survive. */
  private explain(halt: Halt): Halt {
    const { runner, lastFinding } = this;
    const finding = runner.broken ? lastFinding : halt.finding;
    if (!finding || (runner.broken && !this.owner.stopsAt(finding, true))) throw new ProgramStop();
    const named = finding.workItem && WorkItemIds.ofGlobalId(this.scope.launch, finding.workItem);
    const guilty = runner.items[named?.group === runner.index ? named.item : (halt.item ?? 0)];
    if (runner.broken) {
      const there = ({ position, state }: WorkItem): boolean => state !== 'finished' && position?.line === finding.line;
      const culprit = runner.items.find(({ state }) => state === 'faulted') ?? [guilty, ...runner.items].find(there);
      return { ...halt, finding, item: culprit?.index ?? halt.item };
    }
    const moment = lastArrival(runner, guilty, finding);
    if (moment) {
      runner.timeline.goTo(moment);
      runner.forgetFuture();
    }
    return { ...halt, item: guilty.index };
  }

  private begin(motion: Motion): Halt | undefined {
    if (motion.kind === 'leave') return this.goOn('finished', false);
    if (motion.kind === 'go-to') return this.goOn(this.seeker.goTo(motion.place));
    return motion.kind === 'step' ? this.enterNextGroup() : this.goOn('finished');
  }

  private perform(motion: Motion): Halt | undefined {
    const { runner, focus, cursor } = this;
    if (motion.kind === 'focus' && motion.group === runner.index) {
      this.choose(motion.item);
      return { reason: 'goto', item: motion.item };
    }
    const milestone = motion.kind === 'focus' ? this.milestone() : undefined;
    this.guilty = this.sought = undefined;
    if (motion.kind === 'halt') return motion.halt;
    if (motion.kind === 'step-back') return stepBack(cursor, runner.items[motion.item ?? focus.index]);
    if (runner.broken && !['reverse-continue', 'focus', 'go-to'].includes(motion.kind)) {
      this.owner.log(`${this.deadEnd} The program ends here.`);
      throw new ProgramStop();
    }
    const mark = { length: runner.timeline.entries.length, accesses: runner.accesses, focus: focus.index };
    const undoable = motion.kind === 'step' || (motion.kind === 'run-to' && motion.target === 'barrier');
    runner.marks = undoable ? [...runner.marks, mark] : [];
    runner.accesses = [];
    switch (motion.kind) {
      case 'continue':
        return this.goOn(runner.gather());
      case 'reverse-continue':
        return reverseContinue(cursor, this.breakpoints, focus);
      case 'step':
        return this.step(motion);
      case 'run-to':
        if (motion.target === 'barrier') return this.orNextGroup(runToBarrier(runner, focus), true);
        return motion.target === 'group' ? this.orNextGroup(this.finishGroup()) : this.leave();
      case 'leave':
        return this.leave();
      case 'focus': {
        const halt = this.goOn(this.seeker.focusOn(motion.group, motion.item, milestone));
        if (halt?.remark) this.sought = milestone;
        return halt;
      }
      case 'go-to':
        return this.goOn(this.seeker.goTo(motion.place));
    }
  }

  private step({ how, item, alone }: Motion & { kind: 'step' }): Halt | undefined {
    const { runner } = this;
    const stepper = item === undefined ? undefined : runner.items[item];
    if (!stepper || (how === 'out' && !stepper.position?.call.caller)) return this.goOn(runner.gather());
    return this.orNextGroup(step(runner, stepper, how, alone ?? this.owner.stepMode === 'work-item'));
  }

  private finishGroup(): Outcome {
    return this.runner.advance({ breakpoints: 'ignore' });
  }

  private leave(): Halt | undefined {
    return this.goOn(this.finishGroup(), false);
  }

  private orNextGroup(outcome: Outcome, toBarrier = false): Halt | undefined {
    if (typeof outcome === 'object') return outcome;
    if (!toBarrier || this.cursor.atEnd) return this.enterNextGroup();
    const runner = this.cursor.open();
    return this.orNextGroup(runToBarrier(runner, runner.items[this.focusIndex]));
  }

  private enterNextGroup(): Halt | undefined {
    while (!this.cursor.atEnd) {
      const outcome = enter(this.cursor.open(), this.focusIndex);
      if (typeof outcome === 'object') return outcome;
    }
    return this.goOn('finished');
  }

  /** Unless the present group has stopped, goes through the later ones. Only those that may stop are interpreted. */
  private goOn(present: Outcome, heedsBreakpoints = true): Halt | undefined {
    const { cursor, owner, stepped, breakpoints } = this;
    for (let outcome = present; ;) {
      if (typeof outcome === 'object') return outcome;
      const known = owner.breakpoints.all;
      const wanted = (group: number): boolean =>
        this.missed !== undefined ||
        owner.pauseWanted ||
        (heedsBreakpoints && (known !== owner.breakpoints.all || breakpoints.mayStopIn(group)));
      const writer = cursor.findWriter(heedsBreakpoints ? breakpoints.scannedBytes() : [], (scan) =>
        cursor.skipTo(stepped.groupCount, (group) => scan.group !== undefined || wanted(group)),
      );
      if (this.missed || writer !== undefined) throw new Detour(writer ?? cursor.nextGroup - 1);
      if (cursor.atEnd) return undefined;
      const runner = cursor.open();
      const entered = owner.pauseWanted && !breakpoints.lingersIn(runner.index) && enter(runner, 0);
      outcome = typeof entered === 'object' ? { ...entered, reason: 'pause' } : runner.gather();
    }
  }
}
