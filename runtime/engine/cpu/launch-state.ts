import { capturedViews, type MemoryView, viewOfVariable } from '../../compiler/kernel/captures';
import type { Position, Query } from '../../compiler/kernel/ir';
import { delinearize, groupRange, type Launch, product } from '../../compiler/kernel/launch';
import { readPointer } from '../../compiler/llvm/data-layout';
import { viewOf } from '../../base/bytes';
import type { Allocation } from '../../base/allocation';
import { TICK_MILLISECONDS } from '../../run/observers';
import type { Run } from '../../run/run';
import type { Release } from './barriers';
import { ARRIVAL, type ControlBlock } from './control-block';
import { EventLog } from './event-log';
import type { LaunchView, Site } from '../../run/kernel-events';
import type { FaultOf, KernelFault } from '../../run/kernel-faults';
import { Origins } from './origins';
import { KernelOutput } from './output/kernel-output';
import type { Pointers, Reach } from './checked-ir/analysis';
import { queryAddress } from './checked-ir/placement';
import type { CpuProgram, EarlyReturn } from './checked-ir/program';
import { type Frames, type RegionPolicy, Regions } from './regions';
import { Repeats } from './repeats';
import { Stagnation } from './stagnation';
import { Windows } from './windows';
import type { Workspace } from './workspace';

/** A launch shows its progress once it has run for this long. */
const QUIET_MS = 1000;
/** Reading this much shadow for each work-item is cheap beside the launch. */
const SCANNED_BYTES_PER_ITEM = 1024;

/** What both tiers share while a launch runs. It is also the observers' view of the launch. */
export class LaunchState implements RegionPolicy {
  readonly view: LaunchView & {
    atomicsAreInert: boolean;
    running?: LaunchView['running'];
  };
  readonly control: ControlBlock;
  readonly regions: Regions;
  readonly origins: Origins;
  readonly log: EventLog;
  readonly output: KernelOutput;
  readonly stagnation: Stagnation;
  /** Absent under a debugger, which may run a group again. */
  readonly repeats?: Repeats;
  readonly groupSize: number;
  readonly groupCount: number;
  /** Called when the launch first reaches memory that it may write. */
  onWritable?: (allocation: Allocation) => void;
  private readonly groupRange: readonly number[];
  private readonly locals: Allocation[] = [];
  private readonly written: readonly Allocation[];
  private readonly tainted: readonly Allocation[];
  private readonly frames = new Map<CpuProgram, Frames>();
  private captures?: MemoryView[];
  private active?: CpuProgram;
  private readonly started: number;

  constructor(
    readonly run: Run,
    readonly workspace: Workspace,
    readonly launch: Launch,
    private readonly reach: Reach,
    sites: readonly Site[],
    /** The interpreter has its checks even in a launch that is not `checked`. */
    private readonly mode: { readonly checked: boolean; readonly interpreted: boolean; readonly replayable: boolean },
  ) {
    const control = (this.control = workspace.control);
    this.started = run.platform.now();
    this.groupRange = groupRange(launch);
    this.groupSize = product(launch.localRange);
    this.groupCount = product(this.groupRange);
    this.log = new EventLog(control, run.host.memory, run.observers, sites.length, workspace.log);
    this.output = new KernelOutput(run, mode.replayable);
    this.repeats = mode.replayable ? undefined : new Repeats(run.host.memory);
    this.stagnation = new Stagnation(run, launch, this.groupSize, () =>
      this.regions.allocations.filter((each) => each.kind !== 'private' && this.mayWrite(each)),
    );
    this.written = this.argumentsAmong(reach.written);
    this.tainted = this.argumentsAmong(reach.tainted);
    const windows = new Windows(launch, (at) => run.allocations.find(at));
    this.regions = new Regions(run, control, this, workspace.spareRecords, windows);
    this.origins = new Origins(this.regions);
    this.view = {
      launch,
      sites,
      regions: this.regions.allocations,
      mayWrite: (allocation) => this.mayWrite(allocation),
      atomicsAreInert: false,
      viewOf: (allocation, address) => this.viewOf(allocation, address),
    };
    this.writeRanges();
  }

  get group(): number {
    return this.log.group;
  }

  /** Where each program that has been activated has its copy of the captures. */
  get closures(): number[] {
    return [...this.frames.keys()].map(({ layout }) => layout.closure.address);
  }

  /** Gets a program ready to run groups of this launch, and returns where its private memory is. */
  activate(program: CpuProgram, allocateFrames: (size: number) => number, framePerItem: boolean): Frames {
    const { control } = this;
    const { layout } = program;
    let frames = this.frames.get(program);
    if (!frames) {
      const size = layout.frameSize * (framePerItem ? this.groupSize : 1);
      frames = { address: allocateFrames(2 * size), stride: framePerItem ? layout.frameSize : 0, size };
      this.frames.set(program, frames);
      this.run.host.memory.bytes.set(this.launch.closure.subarray(0, layout.closure.size), layout.closure.address);
      this.regions.bind(layout, frames);
      if (!program.checked) this.reachWithoutChecks();
    }
    if (this.active !== program && frames.size > 0) {
      for (let item = 0; item < this.groupSize; item++)
        control.write(control.frames + 4 * item, frames.address + item * frames.stride);
    }
    this.active = program;
    return frames;
  }

  /** Makes `group` the one whose ids the kernel sees and whose events are logged. */
  selectGroup(group: number): void {
    this.log.flush();
    this.log.group = group;
    const linearId = this.launch.order?.groups.at(group) ?? group;
    for (let dimension = this.groupRange.length - 1, rest = linearId; dimension >= 0; dimension--) {
      this.control.write(queryAddress(this.control, 'group-id', dimension), rest % this.groupRange[dimension]);
      rest = Math.floor(rest / this.groupRange[dimension]);
    }
  }

  startGroup(group: number): void {
    this.selectGroup(group);
    this.control.write(this.control.spins, 0);
    for (const local of this.locals) this.clear(local);
    for (const [start, size] of this.barrierNotes(this.active!))
      this.run.host.memory.bytes.fill(0, start, start + size);
  }

  finishGroup(): void {
    this.log.flush();
    this.output.finishGroup(this.group);
  }

  /** The memory that belongs to the running group of a program: start and size. */
  groupMemory(program: CpuProgram): [number, number][] {
    const frames = this.frames.get(program)!;
    const scratch = this.regions.allocations.filter((each) => this.regions.variables.get(each)?.perWorkItem);
    const shared = [...this.locals, ...scratch].flatMap((each) =>
      [each.address, each.shadow].filter(Boolean).map((start): [number, number] => [start, each.size]),
    );
    return [[frames.address, 2 * frames.size], [this.control.spins, 4], ...shared, ...this.barrierNotes(program)];
  }

  logBarrier(program: CpuProgram, { point, first, count }: Release): void {
    const { site, fence = this.control.read(this.control.fence) } = program.points[point];
    if (site !== undefined) this.log.add(site, first, count, fence);
  }

  publishFault(fault: KernelFault): void {
    this.log.flush();
    this.output.send();
    this.run.observers.publish('kernelFault', fault.kind === 'barrier-divergence' ? this.withReturns(fault) : fault);
  }

  /** Call often: it does something only now and then. The arguments say who is running, and where. */
  tick(item = 0, position?: Position): void {
    const now = this.run.platform.now();
    if (now - this.workspace.lastTick < TICK_MILLISECONDS) return;
    this.workspace.lastTick = now;
    this.view.running = { group: this.group, item, position };
    this.output.send();
    if (now - this.started > QUIET_MS) this.run.output.progress(this.launch.kernel.name, this.group / this.groupCount);
    this.run.observers.publish('tick');
  }

  finish(): void {
    for (const fault of this.repeats?.collect() ?? [])
      if (!this.run.observers.tolerate(fault)) this.publishFault(fault);
    this.regions.release();
    for (const { address, size } of this.frames.values()) this.workspace.formerFrames.set(address, size);
    this.output.send();
    if (this.run.platform.now() - this.started > QUIET_MS) this.run.output.progress(this.launch.kernel.name, 1);
  }

  mayWrite(allocation: Allocation): boolean {
    if (allocation.kind === 'constant') return false;
    if (this.regions.variables.has(allocation) || this.written.includes(allocation)) return true;
    return this.reach.written.others && !this.isReadOnly(allocation);
  }

  isReadOnly(allocation: Allocation): boolean {
    return this.launch.readOnly.includes(allocation);
  }

  isTraced(allocation: Allocation): boolean {
    const { observers } = this.run;
    if (!observers.listensTo('kernelAccesses') || !/^(usm|buffer|local)/.test(allocation.kind)) return false;
    return this.mayWrite(allocation) || observers.wantAccesses(allocation, false);
  }

  reached(allocation: Allocation): void {
    const writable = this.mayWrite(allocation);
    allocation.remote?.fetch(writable);
    if (allocation.kind === 'local') {
      this.locals.push(allocation);
      this.clear(allocation);
    } else if (!this.regions.variables.has(allocation)) {
      this.prepareShadow(allocation, writable);
      if (writable) this.onWritable?.(allocation);
    }
  }

  /** What a program keeps in the control block of how the group came to its barriers: start and size. */
  private barrierNotes({ comparesRounds, earlyReturns }: CpuProgram): [number, number][] {
    const { control, groupSize, launch } = this;
    const notes: [number, number][] = [];
    if (comparesRounds)
      notes.push([control.arrivals, ARRIVAL.bytes * (1 + Math.ceil(groupSize / launch.subGroupSize))]);
    if (earlyReturns.length > 0) notes.push([control.earlyReturns, 4 * groupSize]);
    return notes;
  }

  private withReturns(fault: FaultOf<'barrier-divergence'>): KernelFault {
    const { control } = this;
    const parties = fault.parties.map((party) => {
      const taken: EarlyReturn | undefined =
        this.active!.earlyReturns[control.read(control.earlyReturns + 4 * party.items[0]) - 1];
      const matters = fault.parties.some(
        (other) => other !== party && other.position && taken?.skips.includes(other.position),
      );
      return matters ? { ...party, returnedAt: taken.position } : party;
    });
    return { ...fault, parties };
  }

  /** Memory that is all written, and stays so, is used without its shadow. */
  private prepareShadow(allocation: Allocation, writable: boolean): void {
    const { allocations } = this.run;
    const { checked, interpreted } = this.mode;
    // Unchecked code does not say what it writes.
    if (writable && !checked) allocations.setWritten(allocation, allocation.address, allocation.size, true);
    if (!checked && !interpreted) return;
    const mayTaint = writable && (this.reach.tainted.others || this.tainted.includes(allocation));
    if (!mayTaint && allocation.size <= SCANNED_BYTES_PER_ITEM * this.groupSize * this.groupCount)
      allocations.noticeIfAllWritten(allocation);
    if (mayTaint || allocation.uniformly !== 'written') allocations.updateShadow(allocation);
  }

  private argumentsAmong({ offsets }: Pointers): Allocation[] {
    const closure = viewOf(this.launch.closure);
    return [...offsets].flatMap((offset) => this.run.allocations.find(readPointer(closure, offset)) ?? []);
  }

  /** Unchecked code does not say where it goes. */
  private reachWithoutChecks(): void {
    const { used } = this.reach;
    for (const allocation of used.others ? this.run.allocations.live() : this.argumentsAmong(used))
      if (!allocation.freed) this.regions.reach(allocation);
  }

  /** Zeroing local memory too makes a replay see the same garbage. */
  private clear(local: Allocation): void {
    this.run.host.memory.bytes.fill(0, local.address, local.address + local.size);
    this.run.allocations.setWritten(local, local.address, local.size, false);
    this.run.allocations.updateShadow(local);
  }

  private viewOf(allocation: Allocation, address: number): MemoryView | undefined {
    const variable = this.regions.variables.get(allocation);
    if (variable) {
      const item =
        allocation.stride > 0 ? Math.max(0, Math.floor((address - allocation.address) / allocation.stride)) : 0;
      const start = allocation.address + Math.min(item, this.groupSize - 1) * allocation.stride;
      return variable.name && variable.type
        ? viewOfVariable(variable.name, variable.type, start, allocation)
        : undefined;
    }
    this.captures ??= capturedViews(this.launch, (at) => this.run.allocations.find(at));
    const views = this.captures.filter((view) => view.allocation === allocation);
    // Of several pointers into one allocation, the nearest one before the address most likely led there.
    return (
      views.filter((view) => view.address <= address).sort((left, right) => right.address - left.address)[0] ?? views[0]
    );
  }

  private writeRanges(): void {
    const { control, launch, workspace } = this;
    const write = (query: Query, values: readonly number[], absent: number): void => {
      for (let dimension = 0; dimension < 3; dimension++)
        control.write(queryAddress(control, query, dimension), values[dimension] ?? absent);
    };
    write('group-id', [], 0);
    write('local-range', launch.localRange, 1);
    write('group-range', this.groupRange, 1);
    write('global-range', launch.globalRange, 1);
    write('global-offset', launch.globalOffset, 0);
    write('sub-group-size', [], launch.subGroupSize);
    if (workspace.localRange === launch.localRange.join()) return;
    workspace.localRange = launch.localRange.join();
    for (let item = 0; item < this.groupSize; item++) {
      const id = delinearize(item, launch.localRange);
      control.localIds.forEach((table, dimension) => control.write(table + 4 * item, id[dimension] ?? 0));
    }
  }
}
