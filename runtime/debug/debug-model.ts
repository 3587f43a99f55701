import { EXTRA_CHECKS, type FindingCode } from '../findings/finding';
import { DEVICE_CHOICES, type DeviceChoice } from '../run/devices';
import type { Run } from '../run/run';
import { COMMANDS, runCommand } from './console-commands';
import type { WatchedBytes } from './breakpoints/breakpoint';
import type { Binding, DataRequest, FunctionRequest, LineRequest } from './breakpoints/breakpoint-table';
import type { LaunchControl } from './control/launch-control';
import { goToLastWrite } from './control/launch-past';
import type { Motion, StepKind } from './places/motion';
import type { ProgramControl } from './control/program-control';
import { ID_VARIABLES } from './expressions/id-queries';
import { evaluateAcross, gridValues } from './inspection/across';
import { barrierStatus, launchStatus, workItemStatuses } from './inspection/group-status';
import { type FrameSummary, type Inspector, type Page, type Shown } from './inspection/inspector';
import { type MemoryWindow, listMemories, locateElement, readMemoryPicture } from './inspection/memory-picture';
import type { TaskGraphRecorder } from './inspection/task-graph';
import { bytesOf } from './inspection/watched-bytes';
import type * as protocol from './protocol';
import { Refusal } from './refusal';
import { spaceOfAllocation } from './values/program-memory';
import { checkAddress } from './values/value';

const MAX_READ = 1 << 22;

function oneOf<Choice extends string>(what: string, choice: Choice, choices: readonly Choice[]): Choice {
  if (!choices.includes(choice)) throw new Refusal(`The ${what} is one of ${choices.join(', ')}, not ${choice}.`);
  return choice;
}

/** The program that the model answers for. */
interface Debugged {
  readonly run: Run;
  readonly control: ProgramControl;
  readonly tasks: TaskGraphRecorder;
  readonly inspector?: Inspector;
  move(motion: Motion): void;
  announce(changed?: boolean): void;
}

/** Everything that a debugger can ask of the program. Operands and results are plain data. */
export class DebugModel {
  /** Those that the launch configuration switched on. */
  private readonly enabledChecks: readonly FindingCode[];

  constructor(private readonly debuggee: Debugged) {
    this.enabledChecks = debuggee.run.settings.enabledChecks;
  }

  setLineBreakpoints(file: string, requests: readonly LineRequest[]): Binding[] {
    return this.debuggee.control.breakpoints.setLines(file, requests);
  }

  setFunctionBreakpoints(requests: readonly FunctionRequest[]): Binding[] {
    return this.debuggee.control.breakpoints.setFunctions(requests);
  }

  setDataBreakpoints(requests: readonly DataRequest[]): Binding[] {
    return this.debuggee.control.breakpoints.setData(requests);
  }

  setStoppingFindings(codes: readonly FindingCode[]): void {
    this.debuggee.control.stoppingFindings = codes;
    // To stop at a check that is off by default, it has to be on. Launches that start from now on have it.
    const enabledChecks = EXTRA_CHECKS.filter((code) => codes.includes(code) || this.enabledChecks.includes(code));
    this.debuggee.run.settings.enabledChecks = enabledChecks;
  }

  setStepMode(mode: protocol.StepMode): void {
    this.debuggee.control.stepMode = oneOf('step mode', mode, ['group', 'work-item']);
    this.debuggee.announce();
  }

  setDevice(device: DeviceChoice): void {
    this.debuggee.run.settings.device = oneOf('device', device, DEVICE_CHOICES);
    this.debuggee.announce();
  }

  start(stopOnEntry: boolean, place?: protocol.Place): void {
    const { control } = this.debuggee;
    control.start(stopOnEntry, place && control.resolve(place));
    this.debuggee.move({ kind: 'continue' });
  }

  pause(): void {
    if (!this.debuggee.inspector) this.debuggee.control.pauseWanted = true;
  }

  resume(): void {
    if (this.debuggee.inspector) this.debuggee.move({ kind: 'continue' });
  }

  step(thread: number, how: StepKind, alone?: boolean): void {
    this.debuggee.move({ kind: 'step', how, item: this.stop.itemOf(thread)?.index, alone });
  }

  stepBack(thread: number): void {
    this.inKernel('Stepping back');
    this.debuggee.move({ kind: 'step-back', item: this.stop.itemOf(thread)?.index });
  }

  reverseContinue(): void {
    this.inKernel('Running backwards');
    this.debuggee.move({ kind: 'reverse-continue' });
  }

  runTo(target: 'barrier' | 'group' | 'kernel'): void {
    oneOf('target', target, ['barrier', 'group', 'kernel']);
    if (target !== 'kernel' || !this.debuggee.inspector) this.inKernel(`Running to the next ${target}`);
    this.refuseAtDeadEnd();
    this.debuggee.move({ kind: 'run-to', target });
  }

  focus(choice: protocol.WorkItemChoice): void {
    const { runner, focus } = this.inKernel('Moving the focus');
    const { group, item } = runner.idsOf(focus).choose(choice);
    if (group > runner.index) this.refuseAtDeadEnd('So later work-groups never start.');
    this.debuggee.move({ kind: 'focus', group, item });
  }

  /** Whatever takes no frame then answers for this one, and its work-item has the focus. Nothing runs. */
  selectFrame(frame: number): void {
    if (this.stop.select(frame)) this.debuggee.announce();
  }

  /** False where the place is past, so that only another run can get there. */
  goTo(wanted: protocol.Place): boolean {
    const { control } = this.debuggee;
    const place = control.resolve(wanted);
    const { halt, launch } = this.stop;
    if (launch?.deadEnd && control.isAhead(place)) this.refuseAtDeadEnd('So that place is never reached.');
    if (!control.canReach(place, halt.reason === 'entry' && !launch)) return false;
    this.debuggee.move({ kind: 'go-to', place });
    return true;
  }

  lastWrite(expression: string, frame?: number): protocol.LastWrite {
    const launch = this.inKernel('Finding the last write');
    const { address, size } = bytesOf(this.stop.find(expression, undefined, frame), launch);
    const { memory } = launch.scope;
    const allocation = memory.allocationAt(address)!;
    const global = spaceOfAllocation(allocation) === 'global';
    const unwritten = memory.isUninitialized(address, size) && memory.isUninitialized(address, 1);
    const possible = !unwritten && (!global || launch.stepped.view.mayWrite(allocation));
    const writer = possible
      ? goToLastWrite(launch.cursor, launch.publishesWrites, { address, size }, global)
      : undefined;
    if (!writer) {
      const description = unwritten
        ? `Nothing has written ${expression} yet.`
        : `No work-item of this launch has written ${expression}. It has the value that it had when the kernel started.`;
      return { description };
    }
    const ids = launch.runner.idsOf(writer);
    const { file, line } = writer.position!;
    const description = `${expression} was last written by ${ids.name} at line ${line}.`;
    this.debuggee.move({ kind: 'halt', halt: { reason: 'goto', item: writer.index, remark: description } });
    return { description, writer: { globalId: ids.globalId, file, line } };
  }

  status(): protocol.DebugStatus {
    const { inspector, run, control } = this.debuggee;
    const launch = inspector?.launch && launchStatus(inspector.launch);
    const { stepMode } = control;
    return {
      stopped: inspector !== undefined,
      device: run.settings.device,
      stepMode,
      launch,
      remark: inspector?.halt.remark,
    };
  }

  place(): protocol.Place {
    return this.debuggee.control.place(this.stop.launch !== undefined);
  }

  threads(): protocol.Thread[] {
    return this.stop.threads();
  }

  stack(thread: number): FrameSummary[] {
    return this.stop.stack(thread);
  }

  scopes(frame: number): { name: string; reference: number }[] {
    return this.stop.scopes(frame);
  }

  variables(reference: number, page: Page): Shown[] {
    return this.stop.variables(reference, page);
  }

  evaluate(expression: string, frame?: number, hex?: boolean): Shown {
    return this.stop.evaluate(expression, frame, false, hex);
  }

  /** A line of the console: a command, an assignment or an expression. */
  execute(line: string, frame?: number): Shown {
    const { inspector } = this.debuggee;
    const text = runCommand(this, line, frame, (name) => inspector?.frame(frame).context.lookUp(name) !== undefined);
    if (text !== undefined) return { name: line, text, reference: 0, readOnly: true };
    const shown = this.stop.evaluate(line, frame, true);
    if (shown.expression === undefined) this.debuggee.announce(true);
    return shown;
  }

  /** The words that the console knows in this frame. */
  names(frame?: number): string[] {
    const { context } = this.stop.frame(frame);
    const ids = context.workItem ? ID_VARIABLES.keys() : [];
    return [...new Set([...context.visible().map(({ name }) => name), ...ids, ...Object.keys(COMMANDS)])];
  }

  /** `name` is a child of `reference` or, without one, an expression. */
  set(name: string, text: string, reference?: number, frame?: number): Shown {
    const shown = this.stop.set(this.stop.find(name, reference, frame), text);
    this.debuggee.announce(true);
    return shown;
  }

  bytesOf(name: string, reference?: number, frame?: number): WatchedBytes {
    return bytesOf(this.stop.find(name, reference, frame), this.stop.launch);
  }

  /** Gives fewer bytes where memory ends. */
  readMemory(address: number, count: number): Uint8Array {
    const { bytes } = this.stop.frame().context.memory.linear;
    return address < 0 ? new Uint8Array() : bytes.slice(address, address + Math.min(Math.max(0, count), MAX_READ));
  }

  writeMemory(address: number, bytes: Uint8Array): void {
    const { memory } = this.stop.frame().context;
    checkAddress(memory, address, bytes.length);
    memory.write(address, bytes);
    this.debuggee.announce(true);
  }

  workItems(): protocol.WorkItemStatus[] {
    const { launch } = this.stop;
    return launch ? workItemStatuses(launch) : [];
  }

  evaluateAcross(expression: string, frame?: number): { globalId: number[]; value: string }[] {
    return evaluateAcross(this.inKernel('Evaluating across work-items'), this.stop.frame(frame), expression);
  }

  barriers(): protocol.BarrierStatus {
    return barrierStatus(this.inKernel('Showing barriers'));
  }

  gridValues(expression: string, limit?: number): protocol.GridValues {
    return gridValues(this.inKernel('Evaluating across work-items'), this.stop.frame(), expression, limit);
  }

  memories(): protocol.MemoryDescription[] {
    return listMemories(this.stop);
  }

  memory(window: MemoryWindow): protocol.MemoryContents {
    return readMemoryPicture(this.stop, window);
  }

  locate(expression: string, among: readonly string[]): protocol.ElementPlace | undefined {
    return locateElement(this.stop, expression, among);
  }

  taskGraph(): protocol.TaskGraph {
    return this.debuggee.tasks.graph();
  }

  private get stop(): Inspector {
    if (!this.debuggee.inspector) throw new Refusal('The program is running. Pause it first.');
    return this.debuggee.inspector;
  }

  private refuseAtDeadEnd(consequence?: string): void {
    const reason = this.debuggee.inspector?.launch?.deadEnd;
    const advice = 'You can look around, go back, or mend it and start again.';
    if (reason) throw new Refusal([reason, consequence, advice].filter(Boolean).join(' '));
  }

  private inKernel(action: string): LaunchControl {
    const { launch } = this.stop;
    if (!launch) throw new Refusal(`${action} works inside a kernel, but the program is stopped in host code.`);
    return launch;
  }
}
