import type { HostAccess } from '../../host/host-process';
import type { Run } from '../../run';
import type { Command } from '../../scheduler/command';
import type { SourceLocation } from '../../source-location';
import type { StackFrame, Statement } from '../../stack-frame';
import type { Place } from '../pictures';
import { hostScope } from '../names/scope';
import type { DebugMemory } from '../values/value';
import { Breakpoint } from './breakpoint';
import type { BreakpointTable } from './breakpoint-table';
import type { Halt, StepKind } from './motion';

/** What host code is running towards, apart from breakpoints. */
export type HostGoal =
  | { readonly kind: 'entry' }
  /** With no `origin`, any statement ends it. */
  | { readonly kind: 'step'; readonly how: StepKind; readonly origin: readonly StackFrame[] }
  /** Breakpoints are ignored on the way to a place, which may be in a kernel. */
  | { readonly kind: 'place'; readonly place: Place; readonly onHost: boolean };

function lineKey({ file, line }: Pick<SourceLocation, 'file' | 'line'>): string {
  return `${line} ${file}`;
}

/** Decides at which statements host code stops. */
export class HostControl {
  private goal?: HostGoal;
  /** Statements of functions that a step goes over. Not hearing of them again lets those run at full speed. */
  private readonly passedOver = new Set<Statement>();
  private readonly visits = new Map<string, number>();
  private pendingData?: { readonly breakpoint: Breakpoint; readonly remark: string };
  private unwatch: (() => void)[] = [];

  constructor(
    private readonly run: Run,
    private readonly memory: DebugMemory,
    private readonly table: BreakpointTable,
    private readonly log: (text: string) => void,
  ) {}

  aimAt(goal: HostGoal | undefined): void {
    this.goal = goal;
    this.passedOver.clear();
    this.listen();
  }

  onBreakpointsChanged(): void {
    for (const end of this.unwatch) end();
    this.unwatch = this.table.all.flatMap(({ trigger }) =>
      trigger.kind === 'data' && !trigger.local ? [this.run.host.watch(trigger.address, trigger.size)] : [],
    );
    this.listen();
  }

  /** How often the host has been seen to come to this line. */
  visitsTo(location: SourceLocation): number {
    return this.visits.get(lineKey(location)) ?? 1;
  }

  onStatement(statement: Statement): Halt | undefined {
    const { goal } = this;
    if (statement.first) this.visits.set(lineKey(statement), (this.visits.get(lineKey(statement)) ?? 0) + 1);
    if (goal?.kind === 'place') {
      return this.visitsTo(statement) >= (goal.place.visit ?? 1) ? { reason: 'goto' } : undefined;
    }
    const stopping = this.table.at(statement, false).filter((breakpoint) => this.acts(breakpoint));
    const data = this.pendingData;
    if (data) {
      this.pendingData = undefined;
      this.listen();
      if (this.acts(data.breakpoint)) return Breakpoint.halt([data.breakpoint, ...stopping], undefined, data.remark);
    }
    if (stopping.length > 0) return Breakpoint.halt(stopping);
    if (goal?.kind === 'entry') return statement.entryOf === 'main' ? { reason: 'entry' } : undefined;
    return goal && this.endsStep(goal.how, goal.origin, statement) ? { reason: 'step' } : undefined;
  }

  onAccess({ kind, address, size }: HostAccess): void {
    if (kind === 'free') return;
    this.touched(address, size, kind === 'write', () => `host code at line ${this.run.host.location().line}`);
  }

  onCommandCompleted({ action, label, submittedAt }: Command): void {
    if (action.kind !== 'copy' && action.kind !== 'fill') return;
    for (const { address, size } of action.targets) {
      this.touched(address, size, true, () => `the ${label} of line ${submittedAt.line}`);
    }
  }

  /** Host code is told of before it writes, so the stop is at its next statement, where the new value is there. */
  private touched(address: number, size: number, write: boolean, by: () => string): void {
    if (this.goal?.kind === 'place') return;
    for (const breakpoint of this.table.all) {
      const { trigger } = breakpoint;
      if (trigger.kind !== 'data' || trigger.local || !(write ? trigger.writes : trigger.reads)) continue;
      if (address >= trigger.address + trigger.size || trigger.address >= address + size) continue;
      if (this.run.allocations.find(trigger.address)?.id !== trigger.allocation) continue;
      this.pendingData ??= { breakpoint, remark: `${trigger.name} was ${write ? 'written' : 'read'} by ${by()}.` };
      this.listen();
    }
  }

  private acts(breakpoint: Breakpoint): boolean {
    const scope = hostScope(this.run, this.memory, this.run.host.stack()[0]);
    if (!breakpoint.isMet(scope, this.log) || !breakpoint.hit()) return false;
    if (!breakpoint.stops) this.log(breakpoint.message!(scope));
    return breakpoint.stops;
  }

  private endsStep(how: StepKind, origin: readonly StackFrame[], statement: Statement): boolean {
    if (origin.length === 0) return true;
    const stack = this.run.host.stack();
    const open = how === 'out' ? origin.slice(1) : origin;
    const returned = stack.length <= open.length && open[open.length - stack.length]?.name === stack[0]?.name;
    if (how !== 'in' && !returned) {
      if (!open.some(({ name }) => name === stack[0]?.name)) {
        this.passedOver.add(statement);
        this.listen();
      }
      return false;
    }
    return statement.first || stack.length !== origin.length || lineKey(origin[0].location) !== lineKey(statement);
  }

  private listen(): void {
    const { goal } = this;
    this.run.host.stopAt((statement) => {
      if (goal?.kind === 'place') return goal.onHost && statement.first && lineKey(statement) === lineKey(goal.place);
      if (this.pendingData || this.table.at(statement, false).length > 0) return true;
      return goal?.kind === 'entry'
        ? statement.entryOf === 'main'
        : goal !== undefined && !this.passedOver.has(statement);
    });
  }
}
