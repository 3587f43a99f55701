import type { Block, Instruction } from '../../../compiler/kernel/ir';
import type { Operator } from '../../../compiler/kernel/operators';
import { limitsOf, type ValueCheck, type ValueCheckOf } from '../../../compiler/kernel/value-checks';
import type { ControlBlock } from '../control-block';
import { type Companions, INITIALIZED } from './companions';
import { constant, type Emitter } from './emitter';
import type { Operand } from './program';
import type { RangeProofs } from './range-proofs';
import type { UnspecifiedValues } from './unspecified';

/** A product of 64-bit integers, worked out in doubles, that is below this certainly fits. */
const NEARLY_TOO_LARGE = 2 ** 63 - 2 ** 13;

/** Emits the tests for a kernel's `check` instructions, but for those that the ranges of their operands settle. */
export class ValueTests {
  constructor(
    private readonly emitter: Emitter,
    private readonly parts: Companions,
    private readonly unspecified: UnspecifiedValues,
    private readonly control: ControlBlock,
    readonly proofs: RangeProofs,
  ) {}

  test(instruction: Instruction & { kind: 'check' }, block: Block): void {
    const { check, operands } = instruction;
    const values = operands.map((operand) => this.parts.get('value', operand));
    if (this.proofs.holdsAlways(instruction, block)) return;
    let fails = this.mayFail(check, values);
    // What a shuffle leaves unspecified is here one value of many that it might be.
    const shadow = this.unspecified.passOn(instruction);
    if (shadow !== INITIALIZED) fails = this.emitter.compute('and', [fails, this.with('icmp.eq', shadow, 0)]);
    // The test for a NaN or an infinity is a rough one, so how often it holds says nothing.
    const tally = check.kind === 'non-finite' ? undefined : this.control.reserve(8);
    this.proofs.add(this.emitter.callouts.length, instruction, block);
    this.emitter.callout(fails, { kind: 'value', check, tally }, values);
  }

  private mayFail(check: ValueCheck, values: Operand[]): Operand {
    const [first] = values;
    switch (check.kind) {
      case 'overflow':
        return this.mayOverflow(check, values);
      case 'shift':
        return this.with('icmp.uge', first, check.bits);
      case 'conversion': {
        const [least, most] = limitsOf(check.bits, check.signed);
        // One less than the least integer may have more digits than the float.
        const isExact = !check.signed || check.bits <= (first.type === 'f32' ? 16 : 32);
        const above = isExact ? this.with('fcmp.ogt', first, least - 1n) : this.with('fcmp.oge', first, least);
        const below = this.with('fcmp.olt', first, Number(most + 1n));
        return this.with('xor', this.emitter.compute('and', [above, below]), 1);
      }
      case 'non-finite':
        return this.with('fcmp.une', this.emitter.compute('fsub', [first, first]), 0);
      case 'precondition':
        return this.with('xor', first, 1);
    }
  }

  private mayOverflow({ operator, bits }: ValueCheckOf<'overflow'>, values: Operand[]): Operand {
    const { emitter } = this;
    const [least, most] = limitsOf(bits);
    if (operator === 'abs') return this.with('icmp.eq', values[0], least);
    if (operator === 'sdiv' || operator === 'srem')
      return emitter.compute('and', [this.with('icmp.eq', values[0], least), this.with('icmp.eq', values[1], -1)]);
    const [left, right] = operator !== 'sub' && values[0].kind === 'constant' ? values.toReversed() : values;
    if (right.kind === 'constant' && operator !== 'mul') {
      const step = BigInt(right.value) * (operator === 'sub' ? -1n : 1n);
      return step > 0n ? this.with('icmp.sgt', left, most - step) : this.with('icmp.slt', left, least - step);
    }
    if (operator !== 'mul') {
      // The result lies on the wrong side of the left operand.
      const fell = emitter.compute('icmp.slt', [emitter.compute(operator, [left, right]), left]);
      return emitter.compute('xor', [fell, this.with(operator === 'add' ? 'icmp.slt' : 'icmp.sgt', right, 0)]);
    }
    const product = (cast: Operator, times: Operator, type: 'i64' | 'f64'): Operand =>
      emitter.compute(
        times,
        [left, right].map((factor) => emitter.compute(cast, [factor], type)),
      );
    if (bits === 64)
      return this.with('fcmp.oge', emitter.compute('fabs', [product('sitofp', 'fmul', 'f64')]), NEARLY_TOO_LARGE);
    const wide = product('sext', 'mul', 'i64');
    return emitter.compute('icmp.ne', [wide, emitter.compute('sext', [emitter.lowHalf(wide)], 'i64')]);
  }

  private with(operator: Operator, left: Operand, right: number | bigint): Operand {
    return this.emitter.compute(operator, [left, constant(left.type, left.type === 'i64' ? right : Number(right))]);
  }
}
