import type { SteppedLaunch, WorkItem } from '../../engine/cpu/stepping';
import type { Statement } from '../../compiler/llvm/stack-frame';
import type { Context } from '../expressions/names/context';
import type { LaunchScope } from '../expressions/names/launch-scope';
import type { Scout, Survey } from '../scouting/scout';
import { sequenceOf } from '../values/library-types';
import { Breakpoint, type DataTrigger, isTriggeredBy, type WatchedBytes } from '../breakpoints/breakpoint';
import type { BreakpointTable } from '../breakpoints/breakpoint-table';
import type { Halt } from '../places/motion';
import type { Timeline } from './timeline';

export interface Access {
  readonly item: number;
  readonly address: number;
  readonly size: number;
  readonly write: boolean;
}

interface Watch extends DataTrigger {
  readonly breakpoint: Breakpoint;
}

/** The breakpoints as they apply to one launch, and their hits in it, which a step back takes back. */
export class LaunchBreakpoints {
  private seen?: readonly Breakpoint[];
  private inCode: Breakpoint[] = [];
  private watches: Watch[] = [];
  private survey?: Survey;
  private readonly hits: { breakpoint: Breakpoint; group: number; length: number }[] = [];
  /** A breakpoint on a kernel's name is hit once in a launch. */
  private readonly spent = new Set<Breakpoint>();

  constructor(
    private readonly table: BreakpointTable,
    private readonly stepped: SteppedLaunch,
    private readonly scope: LaunchScope,
    private readonly scout: Scout,
    readonly log: (text: string) => void,
    /** Whether the writers of global memory are found from events. Otherwise each group is interpreted. */
    public scansWrites: boolean,
  ) {}

  at(statement: Statement, entry: boolean): readonly Breakpoint[] {
    const onLine = this.table.at(statement, true);
    if (!entry) return onLine;
    this.refresh();
    return [...onLine, ...this.inCode.filter((each) => each.trigger.kind === 'kernels' && !this.spent.has(each))];
  }

  contextOf(item: WorkItem, group: number): Context {
    return this.scope.topScopeOf(group, item);
  }

  hit(breakpoint: Breakpoint, { group, entries }: Timeline, unrecorded = 0): boolean {
    if (!this.table.all.includes(breakpoint)) return false;
    this.hits.push({ breakpoint, group: group.index, length: entries.length + unrecorded });
    if (breakpoint.trigger.kind === 'kernels') this.spent.add(breakpoint);
    return breakpoint.hit();
  }

  forgetHitsAfter(group: number, length: number): void {
    for (let last = this.hits.at(-1); last; last = this.hits.at(-1)) {
      if (last.group < group || (last.group === group && last.length <= length)) return;
      this.hits.pop();
      this.spent.delete(last.breakpoint);
      last.breakpoint.hits--;
    }
  }

  afterAccess(access: Access, timeline: Timeline): Halt | undefined {
    const { item, write } = access;
    const { group } = timeline;
    this.refresh();
    for (const watch of this.watches) {
      if (!isTriggeredBy(watch, access, write)) continue;
      const { breakpoint } = watch;
      const context = this.contextOf(group.items[item], group.index);
      if (!breakpoint.isMet(context, this.log) || !this.hit(breakpoint, timeline, 1)) continue;
      const line = group.items[item].position?.line;
      const remark = `${watch.name} was ${write ? 'written' : 'read'} by ${context.workItem!.name} at line ${line}.`;
      return Breakpoint.halt([breakpoint], item, remark);
    }
    return undefined;
  }

  /** Whether any breakpoint concerns this launch. */
  get apply(): boolean {
    this.refresh();
    return this.inCode.length + this.watches.length > 0;
  }

  /** False where it is certain that no breakpoint will be met in this group, which must be the next to run. */
  mayStopIn(group: number): boolean {
    this.refresh();
    if (this.watches.some((watch) => !this.isScanned(watch))) return true;
    const armed = this.inCode.filter((each) => !this.spent.has(each));
    if (armed.length === 0) return false;
    // Where the next stop is likely to be at hand, looking ahead would only delay it.
    if (group === 0 ? armed.some(({ condition }) => !condition) : this.hits.at(-1)?.group === group - 1) return true;
    if (!this.survey || group < this.survey.start || group >= this.survey.end) {
      this.survey = this.scout.survey(this.scope, armed, group);
    }
    return this.survey.found.has(group);
  }

  /** Whether this group is known to run for a long time. */
  lingersIn(group: number): boolean {
    return this.survey?.lingered === true && this.survey.end === group + 1;
  }

  /** Tells which of the groups before `end` may meet a breakpoint. The launch must be at its start. */
  surveyFromStart(end: number): (group: number) => boolean {
    this.refresh();
    if (this.watches.length > 0 || this.inCode.length === 0) return () => this.watches.length > 0;
    const survey = this.scout.survey(this.scope, this.inCode, 0, end);
    return (group) => group >= survey.end || survey.found.has(group);
  }

  /** Call this where memory may have changed in a way that running ahead did not foresee. */
  forgetSurvey(): void {
    this.survey = undefined;
  }

  /** The watched bytes that `mayStopIn` leaves out. */
  scannedBytes(): readonly WatchedBytes[] {
    this.refresh();
    return this.watches.filter((watch) => this.isScanned(watch));
  }

  private isScanned({ reads, address }: Watch): boolean {
    return this.scansWrites && !reads && this.scope.memory.allocationAt(address)?.kind !== 'local';
  }

  private refresh(): void {
    if (this.seen === this.table.all) return;
    this.seen = this.table.all;
    this.forgetSurvey();
    this.inCode = this.table.of(this.scope.launch.kernel);
    this.watches = this.table.all.flatMap((breakpoint) => {
      const { trigger } = breakpoint;
      const address = trigger.kind === 'data' && this.addressOf(trigger);
      return address ? [{ ...trigger, address, breakpoint }] : [];
    });
  }

  /** Where the bytes are, if this launch might touch them. */
  private addressOf({ address, allocation, local, reads }: DataTrigger): number | undefined {
    const { launch, memory } = this.scope;
    if (local) {
      const accessor =
        local.kernel === launch.kernel.id && this.scope.captures().find(({ name }) => name === local.accessor);
      return accessor ? sequenceOf(memory, accessor.value)!.address + local.offset : undefined;
    }
    const found = memory.allocationAt(address);
    const touched =
      found && found.id === allocation && (reads || found.kind === 'local' || this.stepped.view.mayWrite(found));
    return touched ? address : undefined;
  }
}
