import type { LaunchOrder } from '../../base/launch-order';
import type { Position } from '../../compiler/kernel/ir';
import type { CpuProgram } from './checked-ir/program';
import type { LaunchState } from './launch-state';
import { Reconvergence } from './reconvergence';
import type { GivingWay, Spinner } from './tier';

/** A group gives way after this many rounds in which its atomics changed nothing, and sooner once it has done so. */
const PATIENCE = { first: 256, later: 8 };
/** Each time costs a copy of the group's memory. */
const MAX_OVERLAPS = 32;

const reconvergences = new WeakMap<CpuProgram, Reconvergence>();

/** What the rounds of one group have been so far. */
interface Past {
  patience: number;
  idleRounds: number;
  overlaps: number;
  resumed: boolean;
  /** The first atomic of the last round. */
  last?: Position;
  givingWay?: GivingWay;
}

const fresh = (): Past => ({ patience: PATIENCE.first, idleRounds: 0, overlaps: 0, resumed: false });

/**
 * Decides who does the next atomics, for both tiers. A round begins only when no work-item can do anything else, so
 * the atomics come in the same order wherever a debugger pauses.
 */
export class Turns {
  /** The group's work-items, in the order in which they run. */
  readonly items: readonly number[];
  private past = fresh();
  /** The launch's progress when the last round began. */
  private seen = 0;

  constructor(
    private readonly state: LaunchState,
    private readonly program: CpuProgram,
    private readonly order: LaunchOrder,
  ) {
    this.items = Array.from({ length: state.groupSize }, (_, place) => order.items.at(place));
  }

  get givingWay(): GivingWay | undefined {
    return this.past.givingWay;
  }

  start(): void {
    this.past = fresh();
    this.seen = this.progress;
  }

  /** The work-items of the next round, in order. There are none if none waits for a turn, or the group gives way. */
  nextRound(states: Int32Array): readonly number[] {
    const { past, progress } = this;
    const takers = past.givingWay ? [] : this.takersAmong(states);
    if (takers.length === 0) return takers;
    const [{ points }, { control }] = [this.program, this.state];
    const { position } = points[states[takers[0]]];
    if (!past.resumed) {
      past.idleRounds = progress === this.seen ? past.idleRounds + 1 : 0;
      if (past.idleRounds >= past.patience) past.givingWay = 'idle';
      else if (this.overlapsAt(position)) past.givingWay = 'busy';
      if (past.givingWay) {
        // Such a group must give way like any other, but must not be taken for stuck.
        if (takers.some((item) => points[states[item]].writesMemory)) control.write(control.progress, progress + 1);
        return [];
      }
    }
    [past.resumed, past.last, this.seen] = [false, position, progress];
    return takers;
  }

  /** Lets a group that gave way go on. */
  resume(): void {
    const { past } = this;
    if (!past.givingWay) return;
    if (past.givingWay === 'idle') [past.patience, past.idleRounds] = [PATIENCE.later, 0];
    else past.overlaps++;
    [past.givingWay, past.resumed] = [undefined, true];
  }

  /** Returns a function that comes back to now. The launch's progress is only ever counted up. */
  save(): () => void {
    const [past, unseen] = [{ ...this.past }, this.progress - this.seen];
    return () => void ([this.past, this.seen] = [{ ...past }, this.progress - unseen]);
  }

  /** For a group that gets nowhere: a work-item that spins, and what keeps others from their turns, if anything. */
  spinner(states: Int32Array): Spinner | undefined {
    const { points } = this.program;
    const takers = this.takersAmong(states);
    if (takers.length === 0) return undefined;
    const held = this.waiting(states).find((item) => !takers.includes(item));
    const near = (item: number): boolean => held !== undefined && this.subGroupOf(item) === this.subGroupOf(held);
    const item = takers.find(near) ?? takers[0];
    const { position } = points[states[item]];
    if (held === undefined) return { item, position };
    return {
      item,
      position,
      by: { kind: near(item) ? 'lockstep' : 'serial-sub-groups', heldAt: points[states[held]].position },
    };
  }

  private get progress(): number {
    return this.state.control.read(this.state.control.progress);
  }

  /** Between two different atomics is where another group can spoil something. */
  private overlapsAt(position: Position | undefined): boolean {
    const { last, overlaps } = this.past;
    const { groupCount, launch } = this.state;
    if (!this.order.overlaps || groupCount === 1 || launch.residentGroups === 1 || overlaps >= MAX_OVERLAPS)
      return false;
    return last !== undefined && (last.line !== position?.line || last.column !== position.column);
  }

  private subGroupOf(item: number): number {
    return Math.floor(item / this.state.launch.subGroupSize);
  }

  private waiting(states: Int32Array): number[] {
    const { points } = this.program;
    return this.items.filter((item) => states[item] > 0 && points[states[item]].kind === 'turn');
  }

  private takersAmong(states: Int32Array): number[] {
    const { program, order } = this;
    const waiting = this.waiting(states);
    const polls = (item: number): boolean => program.points[states[item]].polls === true;
    if (order.progress === 'work-item' || !waiting.some(polls)) return waiting;
    if (!reconvergences.has(program)) reconvergences.set(program, new Reconvergence(program));
    const reconvergence = reconvergences.get(program)!;
    const takers: number[] = [];
    // Lockstep keeps to the order of the ids, so a sub-group's work-items are neighbours here.
    for (let first = 0, end = 0; first < waiting.length; first = end) {
      while (end < waiting.length && this.subGroupOf(waiting[end]) === this.subGroupOf(waiting[first])) end++;
      const lanes = waiting.slice(first, end);
      const looping = [...new Set(lanes.filter(polls).map((item) => states[item]))];
      const free = lanes.filter((item) => !looping.some((point) => reconvergence.holds(point, states[item])));
      // Loops in two branches hold each other, and the device picks one.
      takers.push(...(free.length > 0 ? free : lanes.filter((item) => states[item] === looping[0])));
      if (order.progress === 'work-group' && looping.length > 0) break;
    }
    return takers;
  }
}
