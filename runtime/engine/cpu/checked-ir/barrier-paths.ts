// How work-items come to a barrier: in which round of the loops around it, or past which early `return`.
import { type Dominators, reversePostOrder } from '../../../base/graph';
import { getOrAdd } from '../../../base/maps';
import { dominatorsOf, successorsOf } from '../../../compiler/kernel/control-flow';
import type { Block, Instruction, KernelFunction, Position } from '../../../compiler/kernel/ir';
import { ARRIVAL, type ControlBlock } from '../control-block';
import { constant, type Emitter, word } from './emitter';
import type { LoopWatch } from './endless-loops';
import { queryAddress } from './placement';
import type { EarlyReturn, Operand, Register } from './program';

type Barrier = Instruction & { kind: 'barrier' };

/** A count stops here, so that a group that spins still comes back to the same state. */
const MOST_ROUNDS = 0xffff;

const barriersIn = ({ instructions }: Block): Barrier[] => instructions.filter((each) => each.kind === 'barrier');

function liesWithin(position: Position | undefined, call: Position['call']): boolean {
  return position !== undefined && (position.call === call || liesWithin(position.call.caller, call));
}

export class BarrierPaths {
  readonly earlyReturns: EarlyReturn[] = [];
  /** For each loop and scope, how often the work-item has gone round since it last compared that with its group. */
  private readonly counts = new Map<Block, Map<Barrier['scope'], Register>>();
  /** For each scope, a bit that changes at each such comparison. */
  private readonly phases = new Map<Barrier['scope'], Register>();
  private readonly compared = new Map<Barrier, Register[]>();
  private readonly hasBarriers: boolean;

  /** Emits at the kernel's start. */
  constructor(
    private readonly emitter: Emitter,
    private readonly control: ControlBlock,
    kernel: KernelFunction,
    loops: ReadonlyMap<Block, ReadonlySet<Block>>,
  ) {
    const blocks = kernel.blocks.filter((block) => barriersIn(block).length > 0);
    this.hasBarriers = blocks.length > 0;
    let dominators: Dominators<Block> | undefined;
    for (const block of blocks) {
      const headers = [...loops].flatMap(([header, body]) => (body.has(block) ? [header] : []));
      const innermost = headers.at(-1);
      if (!innermost) continue;
      // Where each round passes the barrier, nobody can get a round ahead.
      const latches = innermost.predecessors.filter((from) => loops.get(innermost)!.has(from));
      if (latches.every((latch) => (dominators ??= dominatorsOf(kernel)).dominates(block, latch))) headers.pop();
      for (const barrier of headers.length > 0 ? barriersIn(block) : []) {
        const countOf = (header: Block): Register =>
          getOrAdd(
            getOrAdd(this.counts, header, () => new Map<Barrier['scope'], Register>()),
            barrier.scope,
            () => emitter.register('i32'),
          );
        this.compared.set(barrier, headers.map(countOf));
        getOrAdd(this.phases, barrier.scope, () => emitter.move(emitter.register('i32'), word(0)));
      }
    }
  }

  get comparesRounds(): boolean {
    return this.compared.size > 0;
  }

  watchOf(header: Block): LoopWatch | undefined {
    const { emitter } = this;
    const counts = [...(this.counts.get(header)?.values() ?? [])];
    if (counts.length === 0) return undefined;
    const next = (count: Register): Operand =>
      emitter.compute('add', [
        count,
        emitter.compute('zext', [emitter.compute('icmp.ult', [count, word(MOST_ROUNDS)])], 'i32'),
      ]);
    return {
      enter: () => counts.forEach((count) => emitter.move(count, word(0))),
      goRound: () => counts.forEach((count) => emitter.move(count, next(count))),
    };
  }

  /** The first of a group to arrive leaves its rounds in the group's record, and the others compare theirs. */
  arrive(barrier: Barrier): void {
    const { emitter, control } = this;
    const counts = this.compared.get(barrier);
    if (!counts) return;
    const { scope } = barrier;
    const item = this.input(control.linearIds, true);
    let record = word(control.arrivals);
    if (scope === 'sub-group') {
      const subGroup = emitter.compute('udiv', [item, this.input(queryAddress(control, 'sub-group-size', 0), false)]);
      record = emitter.compute('add', [
        emitter.compute('mul', [subGroup, word(ARRIVAL.bytes)]),
        word(control.arrivals + ARRIVAL.bytes),
      ]);
    }
    const phase = this.phases.get(scope)!;
    emitter.move(phase, emitter.compute('xor', [phase, word(1)]));
    const meeting = emitter.compute('or', [phase, word(2 * emitter.points.length)]);
    const rounds = counts
      .map((count): Operand => emitter.compute('zext', [count], 'i64'))
      .reduce((all, count) =>
        emitter.compute('add', [emitter.compute('mul', [all, constant('i64', MOST_ROUNDS + 2)]), count]),
      );
    for (const count of counts) emitter.move(count, word(0));

    const field = (offset: number, like: Operand): Operand => {
      const result = emitter.register(like.type);
      emitter.add({ kind: 'load', operands: [record], offset, result });
      return result;
    };
    emitter.when(emitter.compute('icmp.ne', [field(ARRIVAL.meeting, meeting), meeting]), () => {
      emitter.add({ kind: 'store', operands: [record, meeting], offset: ARRIVAL.meeting });
      emitter.add({ kind: 'store', operands: [record, item], offset: ARRIVAL.first });
      emitter.add({ kind: 'store', operands: [record, rounds], offset: ARRIVAL.rounds });
    });
    const differs = emitter.compute('icmp.ne', [field(ARRIVAL.rounds, rounds), rounds]);
    emitter.callout(differs, { kind: 'other-round', scope }, [field(ARRIVAL.first, item)]);
  }

  /** Notes a `return` that takes the work-item past a barrier of its function. */
  leave(block: Block): void {
    const { terminator, predecessors } = block;
    const { position } = terminator;
    if (!this.hasBarriers || terminator.kind !== 'jump' || !terminator.returns || !position) return;
    const ahead = predecessors
      .flatMap(successorsOf)
      .filter((other) => other !== block)
      .flatMap((other) => reversePostOrder(other, successorsOf))
      .filter((other) => other !== block)
      .flatMap(barriersIn);
    const skips = ahead.flatMap((each) => (liesWithin(each.position, position.call) ? [each.position!] : []));
    if (skips.length === 0) return;
    const { emitter, control } = this;
    const place = emitter.compute('shl', [this.input(control.linearIds, true), word(2)]);
    const number = this.earlyReturns.push({ position, skips });
    emitter.add({ kind: 'store', operands: [place, word(number)], offset: control.earlyReturns });
  }

  private input(address: number, perItem: boolean): Operand {
    return { kind: 'input', type: 'i32', address, perItem, plus: 0 };
  }
}
