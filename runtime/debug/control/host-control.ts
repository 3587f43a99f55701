import { lineKey } from '../../observers/checks/subjects';
import type { HostAccess } from '../../run/host-process';
import type { Run } from '../../run/run';
import type { ByteRange, Command } from '../../run/command';
import type { StackFrame, Statement } from '../../compiler/llvm/stack-frame';
import type { Place } from '../protocol';
import { hostScope } from '../expressions/names/scope';
import type { DebugMemory } from '../values/value';
import { Breakpoint, isTriggeredBy } from '../breakpoints/breakpoint';
import type { BreakpointTable } from '../breakpoints/breakpoint-table';
import type { Halt, StepKind } from '../places/motion';

/** What host code is running towards, apart from breakpoints. */
export type HostGoal =
  | { readonly kind: 'entry' }
  /** With no `origin`, any statement ends it. */
  | { readonly kind: 'step'; readonly how: StepKind; readonly origin: readonly StackFrame[] }
  /** Breakpoints are ignored on the way to a place, which may be in a kernel. */
  | { readonly kind: 'place'; readonly place: Place; readonly onHost: boolean };

/** Decides at which statements host code stops. */
export class HostControl {
  private goal?: HostGoal;
  /** Statements of functions that a step goes over. Not hearing of them again lets those run at full speed. */
  private readonly passedOver = new Set<Statement>();
  /** Those that count towards the place that it aims at. */
  private counted: readonly Statement[] = [];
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
    this.counted = goal?.kind === 'place' && goal.onHost ? this.statementsOn(goal.place, !goal.place.reentry) : [];
    this.listen();
  }

  onBreakpointsChanged(): void {
    for (const end of this.unwatch) end();
    this.unwatch = this.table.all.flatMap(({ trigger }) =>
      trigger.kind === 'data' && !trigger.local ? [this.run.host.watch(trigger.address, trigger.size)] : [],
    );
    this.listen();
  }

  /** The start of the statement that host code is in. */
  place(): Place {
    const { file, line } = this.run.host.location();
    const statement = this.run.host.currentStatement();
    const [visit, reentry] = [true, false].map((first) => this.visitsOf(this.statementsOn({ file, line }, first)));
    return { file, line, visit: Math.max(visit, 1), ...(statement?.first === false && { reentry }) };
  }

  onStatement(statement: Statement): Halt | undefined {
    const { goal } = this;
    if (goal?.kind === 'place') {
      const { reentry, visit = 1 } = goal.place;
      return this.visitsOf(this.counted) >= (reentry ?? visit) ? { reason: 'goto' } : undefined;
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

  onAccess(access: HostAccess): void {
    if (access.kind === 'free') return;
    this.touched(access, access.kind === 'write', () => `host code at line ${this.run.host.location().line}`);
  }

  onCommandCompleted({ action, label, submittedAt }: Command): void {
    if (action.kind !== 'copy' && action.kind !== 'fill') return;
    for (const target of action.targets) this.touched(target, true, () => `the ${label} of line ${submittedAt.line}`);
  }

  private statementsOn({ file, line }: Pick<Place, 'file' | 'line'>, first: boolean): Statement[] {
    return this.run.host.statements.filter((each) => each.line === line && each.file === file && each.first === first);
  }

  private visitsOf(statements: readonly Statement[]): number {
    return statements.reduce((sum, statement) => sum + this.run.host.visitsOf(statement), 0);
  }

  /** Host code is told of before it writes, so the stop is at its next statement, where the new value is there. */
  private touched(bytes: ByteRange, write: boolean, by: () => string): void {
    if (this.goal?.kind === 'place') return;
    for (const breakpoint of this.table.all) {
      const { trigger } = breakpoint;
      if (trigger.kind !== 'data' || trigger.local || !isTriggeredBy(trigger, bytes, write)) continue;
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
      if (goal?.kind === 'place') return this.counted.includes(statement);
      if (this.pendingData || this.table.at(statement, false).length > 0) return true;
      return goal?.kind === 'entry'
        ? statement.entryOf === 'main'
        : goal !== undefined && !this.passedOver.has(statement);
    });
  }
}
