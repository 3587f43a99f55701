import { bracedIdText } from '../../base/id-text';
import type { SteppedLaunch } from '../../engine/cpu/stepping';
import type { ByteRange } from '../../run/command';
import { GroupRunner } from '../stepping/group-runner';
import type { LaunchBreakpoints } from '../stepping/launch-breakpoints';
import type { Entry } from '../stepping/timeline';
import { WriterScan } from './writer-scan';

/** Thrown when a group has to be run again on the interpreter: it faulted, had a finding, or will not end. */
export class Detour extends Error {
  constructor(
    readonly group: number,
    /** The fault was in a group that had been set aside, so the interpreter will not come to it. */
    readonly aside = false,
  ) {
    super(`Work-group ${group} is wanted on the interpreter.`);
  }
}

/** Moves among the groups of a launch. At most one is on the interpreter; the others run compiled. */
export class LaunchCursor {
  runner?: GroupRunner;
  /** True while groups that have run before are run again. */
  replaying = false;
  /** The group that is on the compiled tier now. */
  compiled?: number;
  /** How long the compiled groups that have finished took, and so would take in a replay. */
  compiledMs = 0;
  /** Hears the accesses of whatever runs. */
  scan?: WriterScan;
  private preferred = 0;
  /** The schedules of groups in which the user stopped. Under a race, another schedule would give other results. */
  private readonly schedules = new Map<number, readonly Entry[]>();

  constructor(
    private readonly stepped: SteppedLaunch,
    private readonly breakpoints: LaunchBreakpoints,
    private readonly now: () => number,
  ) {}

  get nextGroup(): number {
    return this.stepped.nextGroup;
  }

  get atEnd(): boolean {
    return this.stepped.nextGroup >= this.stepped.groupCount;
  }

  /** The first group in which the user wrote to memory. */
  get firstChangedGroup(): number {
    const changed = [...this.schedules].filter(([, entries]) => entries.some(({ kind }) => kind === 'write'));
    return Math.min(...changed.map(([group]) => group));
  }

  /** In each group, this local linear id gets the focus if it is at the breakpoint. */
  prefer(item: number): void {
    this.preferred = item;
    if (this.runner) this.runner.preferred = item;
  }

  rememberSchedule(): void {
    if (this.runner) this.schedules.set(this.runner.index, this.runner.timeline.entries);
  }

  /** Runs the groups before `end` compiled, and returns early before one that `wanted` accepts. */
  skipTo(end: number, wanted: (group: number) => boolean = () => false): void {
    const { stepped } = this;
    let began: number | undefined;
    const pause = (): boolean => {
      if (began !== undefined) this.compiledMs += this.now() - began;
      this.compiled = Math.min(stepped.nextGroup, stepped.groupCount - 1);
      const pauses = stepped.nextGroup < end && wanted(stepped.nextGroup);
      began = this.now();
      return pauses;
    };
    this.close();
    try {
      if (!pause() && stepped.runUntil(end, pause) === 'faulted')
        throw new Detour(stepped.nextGroup - 1, stepped.faultedAside);
    } finally {
      this.compiled = undefined;
    }
  }

  /** Runs groups in some way, and returns the last of them that wrote any of these bytes. The launch must publish writes. */
  findWriter(ranges: readonly ByteRange[], run: (scan: WriterScan) => void): number | undefined {
    const scan = (this.scan = new WriterScan(this.stepped.view, ranges));
    try {
      run(scan);
      return scan.group;
    } finally {
      this.scan = undefined;
    }
  }

  /** Puts the next group on the interpreter. */
  open(): GroupRunner {
    this.close();
    if (!this.stepped.makeRoom()) throw new Detour(this.nextGroup - 1, true);
    this.runner = new GroupRunner(this.stepped, this.stepped.stepNextGroup(), this.breakpoints, this.now);
    this.runner.preferred = this.preferred;
    return this.runner;
  }

  /** Goes back to the start of a group that has been started. */
  reopen(group: number): GroupRunner {
    if (this.runner?.index !== group) return this.replayTo(group);
    this.runner.rewind(0);
    return this.runner;
  }

  restart(): void {
    this.runner = undefined;
    this.compiledMs = 0;
    this.stepped.restart();
  }

  /** Starts the launch again, and runs the groups before this one. */
  replayTo(group: number): GroupRunner {
    this.replaying = true;
    try {
      this.restart();
      this.breakpoints.forgetHitsAfter(group, -1);
      for (const [index, entries] of [...this.schedules].sort(([one], [other]) => one - other)) {
        if (index >= group) break;
        this.skipTo(index);
        this.finish(this.open(), entries);
      }
      this.skipTo(group);
      return this.open();
    } finally {
      this.replaying = false;
    }
  }

  /** Runs a group from its start to its end, as it ran before. */
  finish(runner: GroupRunner, entries = this.schedules.get(runner.index) ?? []): void {
    runner.timeline.replay(entries);
    while (runner.advance({ breakpoints: 'ignore' }) !== 'finished') if (runner.broken) throw new Detour(runner.index);
  }

  /** The past of these groups is about to be made anew. */
  forgetSchedulesFrom(group: number): void {
    for (const index of this.schedules.keys()) if (index >= group) this.schedules.delete(index);
  }

  /**
   * The last group before `end` in which `finds` finds something. It is given each group at its start, and runs it
   * to its end. Every stretch needs a replay of the launch, so the stretches double in length.
   */
  findLastGroup(
    end: number,
    mayHave: (group: number) => boolean,
    finds: (runner: GroupRunner) => boolean,
  ): number | undefined {
    for (let length = 1, next = end; next > 0; length *= 2) {
      const candidates: number[] = [];
      while (next > 0 && candidates.length < length) if (mayHave(--next)) candidates.unshift(next);
      let found: number | undefined;
      for (const group of candidates) {
        if (group !== candidates[0]) this.skipTo(group);
        if (finds(group === candidates[0] ? this.reopen(group) : this.open())) found = group;
      }
      if (found !== undefined) return found;
    }
    return undefined;
  }

  private close(): void {
    const { runner } = this;
    this.runner = undefined;
    if (!runner || !(runner.group.givingWay || runner.items.some(({ state }) => state === 'spinning'))) return;
    const why =
      runner.group.givingWay === 'busy'
        ? 'gives way to others between two atomics'
        : 'waits on an atomic for a later group';
    this.stepped.setAside();
    if (this.replaying) return;
    const group = bracedIdText(runner.idsOf(runner.items[0]).groupId);
    this.breakpoints.log(`Work-group ${group} ${why}. It will finish without stopping.`);
  }
}
