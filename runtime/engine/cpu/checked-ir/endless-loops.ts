// Brent's search for a cycle: now and then a loop's state is compared with a landmark, which moves on ever more rarely.
import type { Instruction, Value, Variable } from '../../../compiler/kernel/ir';
import { constantOffset, variableOf } from '../../../compiler/kernel/leaves';
import { MAX_CALLOUT_OPERANDS } from '../control-block';
import type { Accesses } from './accesses';
import type { Companions } from './companions';
import { ALWAYS, constant, type Emitter, word } from './emitter';
import type { LoopState } from './loop-state';
import type { Operand, Register } from './program';

/** A power of two. */
const ROUNDS_BETWEEN_LOOKS = 1024;

/** What a loop does on its edges. */
export interface LoopWatch {
  enter(): void;
  goRound(): void;
}

export interface Surroundings {
  readonly emitter: Emitter;
  readonly parts: Companions;
  readonly memory: Accesses;
  /** What a phi is about to become. */
  nextOf(phi: Value): Operand;
  addressOf(variable: Variable): Operand;
}

export class EndlessLoopWatch implements LoopWatch {
  private readonly rounds: Register;
  private readonly repeats?: Register;
  private readonly landmark: readonly Register[];

  /** With `mayProgress`, code around the loop writes memory, and so may get somewhere between two waits. */
  constructor(
    private readonly around: Surroundings,
    private readonly state: LoopState,
    private readonly mayProgress: boolean,
  ) {
    const { emitter, parts } = around;
    this.rounds = emitter.register('i32');
    this.repeats = state.withMemory && emitter.register('i32');
    this.landmark = state.values.map((value) => emitter.register(parts.typeOf('value', value)));
  }

  enter(): void {
    for (const register of [this.rounds, ...(this.repeats ? [this.repeats] : []), ...this.landmark])
      this.around.emitter.move(register, constant(register.type, 0));
  }

  goRound(): void {
    const { emitter } = this.around;
    const { rounds, landmark } = this;
    emitter.position = this.state.position;
    emitter.move(rounds, emitter.compute('add', [rounds, word(1)]));
    const isZero = (bits: Operand): Operand => emitter.compute('icmp.eq', [bits, word(0)]);
    emitter.when(isZero(emitter.compute('and', [rounds, word(ROUNDS_BETWEEN_LOOKS - 1)])), () => {
      const before = emitter.compute('sub', [rounds, word(1)]);
      const now = this.state.values.map((value) => this.read(value));
      const hasLandmark = emitter.compute('icmp.ugt', [rounds, word(ROUNDS_BETWEEN_LOOKS)]);
      const repeats = now.reduce<Operand>(
        (all, value, at) => emitter.compute('and', [all, emitter.sameBits(value, landmark[at])]),
        hasLandmark,
      );
      emitter.when(isZero(emitter.compute('and', [rounds, before])), () =>
        now.forEach((value, at) => emitter.move(landmark[at], value)),
      );
      emitter.when(repeats, () => {
        // The count goes back to where the landmark was set, or a group that spins would never be seen to repeat.
        emitter.move(rounds, emitter.compute('lshr', [word(1 << 31), emitter.compute('ctlz', [before])]));
        this.repeated(now);
      });
    });
  }

  private read(value: Instruction): Operand {
    const { emitter, parts } = this.around;
    if (value.kind === 'phi') return this.around.nextOf(value);
    const { base, offset } = constantOffset(value.operands[0]);
    const result = emitter.register(parts.typeOf('value', value));
    emitter.add({ kind: 'load', operands: [parts.get('value', base)], offset, result });
    return result;
  }

  private repeated(now: readonly Operand[]): void {
    const { emitter, parts, memory } = this.around;
    const { unlessWritten, withMemory, waits, values } = this.state;
    const names = [...new Set(values.flatMap((each) => nameOf(each) ?? []))];
    const regions = unlessWritten?.map((root) => parts.get('region', root));
    if (regions) emitter.callout(ALWAYS, { kind: 'endless-loop', names }, regions);
    if (withMemory && withMemory.privates.length + now.length < MAX_CALLOUT_OPERANDS) {
      const { company, privates } = withMemory;
      const addresses = privates.map((variable) => this.around.addressOf(variable));
      const repeats = emitter.move(this.repeats!, emitter.compute('add', [this.repeats!, word(1)]));
      const stuck = emitter.register('i32');
      emitter.callout(
        ALWAYS,
        { kind: 'compare-memory', company, sizes: privates.map(({ size }) => size) },
        [repeats, ...addresses, ...now],
        stuck,
      );
      emitter.callout(stuck, { kind: 'endless-loop', names, withMemory: true });
    }
    if (!waits) return;
    // The other work-item's write is a race, which is found once it has run. A fence among the sites makes the race
    // detector ready for groups that take turns.
    emitter.site({ kind: 'fence' });
    memory.giveWay(this.mayProgress);
  }
}

function nameOf(value: Instruction): string | undefined {
  return value.kind === 'phi' ? value.name : variableOf(value.operands[0])?.name;
}
