import type { HostProcess } from '../../../run/host-process';
import type { Position, Scalar } from '../../../compiler/kernel/ir';
import { UNWRITTEN } from '../../../base/allocation';
import { allFinished, completeBarriers, RUNNABLE, divergenceOf } from '../barriers';
import { KernelHalt, makeCallout } from '../callouts';
import { FINISHED } from '../control-block';
import type { LaunchState } from '../launch-state';
import { blocksOf, type CpuProgram, operandsIn } from '../checked-ir/program';
import type { Settlement, SteppedGroup, SteppingHooks, WorkItem } from '../stepping';
import { type GivingWay, type SavedGroup, saveMemory, type Spinner, type Tier } from '../tier';
import { Turns } from '../turns';
import { Journal } from './journal';
import { type ListingEntry, listingOf } from './listing';
import { RegisterFile } from './registers';
import type { Machine } from './steps';
import { WorkItemStacks } from './work-item-stacks';

const JUMPS_BETWEEN_TICKS = 4096;
const NO_STOPS: SteppingHooks = { atStatement: () => false };

/** The part of a work-item that a checkpoint restores, besides its registers and memory. */
interface Progress {
  state: WorkItem['state'];
  position: Position | undefined;
  latestStatement: Position | undefined;
  cameFrom: Position | undefined;
  statementsReached: number;
  barriersPassed: number;
  turnsGiven: number;
  hasTurn: boolean;
  next: number;
  /** How many events, faults and prints it has come to. */
  effects: number;
}

const notStarted = (): Progress => ({
  state: 'not-started',
  position: undefined,
  latestStatement: undefined,
  cameFrom: undefined,
  statementsReached: 0,
  barriersPassed: 0,
  turnsGiven: 0,
  hasTurn: false,
  next: 0,
  effects: 0,
});

type Item = Progress & Pick<WorkItem, 'index' | 'stack'>;

/** The interpreter: it holds one work-group at a time, and can stop any of its work-items anywhere. */
export class InterpretedGroup implements SteppedGroup, Tier, Machine {
  index = 0;
  runningItem = 0;
  readonly items: readonly Item[];
  readonly inOrder: readonly Item[];
  readonly host: HostProcess;
  readonly registers: RegisterFile;
  readonly journal: Journal;
  private readonly listing: readonly ListingEntry[];
  /** Each work-item's resume point, `RUNNABLE` or `FINISHED`. */
  private readonly states: Int32Array;
  /** The most effects that each work-item has ever had. Those up to here are being replayed. */
  private readonly published: Float64Array;
  private readonly turns?: Turns;
  private hooks = NO_STOPS;
  private interrupted = false;
  private jumps = 0;

  constructor(
    private readonly state: LaunchState,
    private readonly program: CpuProgram,
  ) {
    const blocks = blocksOf(program);
    this.host = state.run.host;
    this.journal = new Journal(this.host.memory);
    this.registers = new RegisterFile(blocks.flatMap(operandsIn), program.registerCount, state.groupSize);
    this.listing = listingOf(blocks, this);
    this.states = new Int32Array(state.groupSize);
    this.published = new Float64Array(state.groupSize);
    const stacks = new WorkItemStacks(state, program);
    this.items = Array.from(this.states, (_, index) => ({
      ...notStarted(),
      index,
      stack: () => stacks.of(this.items[index]),
    }));
    this.turns = state.launch.order && new Turns(state, program, state.launch.order);
    this.inOrder = this.turns?.items.map((item) => this.items[item]) ?? this.items;
    this.activate();
  }

  get progress(): number {
    return this.state.control.read(this.state.control.progress);
  }

  get givingWay(): GivingWay | undefined {
    return this.turns?.givingWay;
  }

  /** Where the closure holds the pointers that the kernel uses. */
  get pointerOffsets(): number[] {
    return [...this.program.layout.argumentRegions.keys()];
  }

  start(group: number): void {
    const { address, size } = this.activate();
    this.index = group;
    this.state.startGroup(group);
    this.host.memory.bytes.fill(0, address, address + size).fill(UNWRITTEN, address + size, address + 2 * size);
    this.registers.loadInputs(this.host.memory);
    this.journal.clear();
    this.states.fill(RUNNABLE);
    this.published.fill(0);
    this.turns?.start();
    const fresh = notStarted();
    for (const item of this.items) Object.assign(item, fresh);
  }

  run({ index }: WorkItem, hooks: SteppingHooks): void {
    const item = this.items[index];
    if (item.state !== 'not-started' && item.state !== 'paused' && item.state !== 'spinning') return;
    this.runningItem = index;
    this.hooks = hooks;
    this.interrupted = false;
    this.states[index] = RUNNABLE;
    item.state = 'paused';
    item.hasTurn = false;
    try {
      this.execute(item);
    } catch (error) {
      if (!(error instanceof KernelHalt)) throw error;
      item.state = 'faulted';
      item.position = this.listing[item.next - 1].position ?? item.position;
    }
    if (hooks !== NO_STOPS) this.state.output.send();
  }

  interrupt(): void {
    this.interrupted = true;
  }

  settle(): Settlement {
    const { state, states, items, program } = this;
    const releases = completeBarriers(states, program.points, state.launch.subGroupSize);
    for (const release of releases) {
      if (this.isNew(items[release.first])) state.logBarrier(program, release);
      states.fill(RUNNABLE, release.first, release.first + release.count);
      for (const item of items.slice(release.first, release.first + release.count)) {
        item.state = 'paused';
        item.barriersPassed++;
      }
    }
    state.log.flush();
    state.tick(this.runningItem, items[this.runningItem].position);
    if (releases.length > 0) return 'released';
    if (states.includes(RUNNABLE)) return 'waiting';
    if (items.some((item) => item.state === 'spinning')) return 'spinning';
    if (allFinished(states)) {
      state.finishGroup();
      state.output.send();
      return 'finished';
    }
    const round = this.turns?.nextRound(states) ?? [];
    for (const index of round) {
      states[index] = RUNNABLE;
      Object.assign(items[index], { state: 'paused', hasTurn: true, turnsGiven: items[index].turnsGiven + 1 });
    }
    if (round.length > 0) return 'released';
    if (this.givingWay) return 'gives-way';
    const fault = divergenceOf(this.index, states, program.points);
    if (this.isNew(items[fault.item])) state.publishFault(fault);
    return 'diverged';
  }

  advance(): 'finished' | 'spinning' | GivingWay {
    this.turns?.resume();
    for (;;) {
      for (const item of this.inOrder) {
        this.run(item, NO_STOPS);
        if (item.state === 'faulted') throw new KernelHalt();
      }
      const outcome = this.settle();
      if (outcome === 'diverged') throw new KernelHalt();
      if (outcome === 'gives-way') return this.givingWay!;
      if (outcome === 'finished' || outcome === 'spinning') return outcome;
    }
  }

  spinner(): Spinner {
    const spinning = this.items.find((item) => item.state === 'spinning');
    return spinning ? { item: spinning.index, position: spinning.position } : this.turns!.spinner(this.states)!;
  }

  save(): SavedGroup {
    const memory = saveMemory(this.host.memory, this.state.groupMemory(this.program));
    const [words, states, items] = [
      this.registers.words.slice(),
      this.states.slice(),
      this.items.map((item) => ({ ...item })),
    ];
    const { index } = this;
    const restoreTurns = this.turns?.save();
    return {
      parts: [...memory.parts, new Uint8Array(words.buffer), new Uint8Array(states.buffer)],
      restore: () => {
        if (this.index !== index) this.published.fill(0);
        this.index = index;
        memory.restore();
        restoreTurns?.();
        this.registers.words.set(words);
        this.states.set(states);
        items.forEach((item, at) => Object.assign(this.items[at], item));
      },
    };
  }

  checkpoint(): () => void {
    const [own, restoreMemory] = [this.save(), this.journal.checkpoint()];
    return () => {
      restoreMemory();
      own.restore();
    };
  }

  /** Writes for the user. A capture that changes is seen by every work-item. */
  overwrite(address: number, bytes: Uint8Array): void {
    this.journal.beforeWrite(address, bytes.length);
    this.host.memory.bytes.set(bytes, address);
    this.registers.loadInputs(this.host.memory);
  }

  publish(site: number, region: number, address: number, detail: number): void {
    if (!this.isNew(this.items[this.runningItem])) return;
    const { log } = this.state;
    log.add(site, region | this.runningItem, address, detail);
    // A debugger must hear of a finding while the work-item is still at the guilty access.
    if (this.hooks === NO_STOPS) log.makeRoom();
    else log.flush();
  }

  callout(index: number, operands: readonly Scalar[]): number {
    const callout = this.program.callouts[index];
    // Whether these are needed depends on what earlier ones left, so a replay may not make them.
    const isEffect = callout.kind !== 'find-region' && callout.kind !== 'keep-region';
    const replayed = isEffect && !this.isNew(this.items[this.runningItem]);
    return makeCallout(this.state, this.program, callout, this.runningItem, operands, replayed);
  }

  accessed(address: number, size: number, region: number, write: boolean): void {
    if (!this.hooks.afterAccess) return;
    const kind = this.state.regions.allocationOf(region)?.kind;
    if (kind === 'private' || kind === 'constant' || kind === 'temporary') return;
    const item = this.items[this.runningItem];
    item.position = this.listing[item.next - 1].position ?? item.position;
    if (this.hooks.afterAccess(item, address, size, write)) this.interrupt();
  }

  private activate(): { address: number; size: number } {
    return this.state.activate(this.program, this.state.workspace.interpretedFrames, true);
  }

  private isNew(item: Item): boolean {
    if (++item.effects <= this.published[item.index]) return false;
    this.published[item.index] = item.effects;
    return true;
  }

  private execute(item: Item): void {
    const { listing } = this;
    const { words, width } = this.registers;
    const base = item.index * width;
    for (;;) {
      const entry = listing[item.next++];
      switch (entry.kind) {
        case 'step':
          entry.step!(base);
          if (!this.interrupted) break;
          item.position = entry.position ?? item.position;
          return;
        case 'statement':
          item.statementsReached++;
          item.cameFrom = item.latestStatement;
          item.latestStatement = entry.position;
          item.position = entry.position;
          if (this.hooks.atStatement(item, entry.statement!, entry.position!)) return;
          break;
        case 'jump':
        case 'branch':
          item.next = entry.kind === 'jump' || words[base + entry.detail] ? entry.target : entry.otherwise;
          if (++this.jumps % JUMPS_BETWEEN_TICKS === 0) this.state.tick(item.index, item.position);
          if (this.interrupted) return;
          break;
        case 'suspend': {
          const { kind, position } = this.program.points[entry.detail];
          item.next = entry.target;
          item.state = kind === 'spin' ? 'spinning' : kind === 'turn' ? 'awaiting-turn' : 'at-barrier';
          item.position = position ?? item.position;
          this.states[item.index] = entry.detail;
          return;
        }
        case 'return':
          item.state = 'finished';
          item.position = undefined;
          this.states[item.index] = FINISHED;
          return;
      }
    }
  }
}
