import type { Block, Instruction, KernelFunction } from '../../../compiler/kernel/ir';
import { BITS_OF, type Operator } from '../../../compiler/kernel/operators';
import { everything, type Interval, isWithin, readAs, resultOf } from '../../../compiler/kernel/passes/intervals';
import { Ranges } from '../../../compiler/kernel/passes/ranges';
import { limitsOf, type ValueCheck, type ValueCheckOf } from '../../../compiler/kernel/value-checks';
import { type Companions, INITIALIZED } from './companions';
import { constant, type Emitter } from './emitter';
import type { Operand } from './program';
import type { UnspecifiedValues } from './unspecified';

/** Doubles are not exact near the limits of 64 bits, so an interval has to keep clear of those. */
const SURELY_FITS: Readonly<Record<number, Interval>> = { 32: everything(32), 64: everything(62) };

function cannotFail(check: ValueCheck, [left, right]: readonly Interval[]): boolean {
  if (check.kind === 'shift') return isWithin(left, [0, check.bits - 1]);
  if (check.kind !== 'overflow') return false;
  const { operator, bits } = check;
  const avoidsLeast = left[0] > SURELY_FITS[bits][0];
  if (operator === 'abs') return avoidsLeast;
  if (operator === 'sdiv' || operator === 'srem') return avoidsLeast || right[0] > -1 || right[1] < -1;
  return isWithin(resultOf(operator, left, right, bits)!, SURELY_FITS[bits]);
}

/** Emits the tests for a kernel's `check` instructions, but for those that the ranges of their operands settle. */
export class ValueTests {
  private ranges?: Ranges;

  constructor(
    private readonly emitter: Emitter,
    private readonly parts: Companions,
    private readonly unspecified: UnspecifiedValues,
    private readonly kernel: KernelFunction,
  ) {}

  test(instruction: Instruction & { kind: 'check' }, block: Block): void {
    const { check, operands } = instruction;
    const values = operands.map((operand) => this.parts.get('value', operand));
    if (check.kind === 'overflow' || check.kind === 'shift') {
      const ranges = (this.ranges ??= new Ranges(this.kernel, () => undefined));
      const intervals = operands.map((each, at) => readAs(ranges.at(each, block), BITS_OF[values[at].type], true));
      if (cannotFail(check, intervals)) return;
    }
    let fails = this.mayFail(check, values);
    // What a shuffle leaves unspecified is here one value of many that it might be.
    const shadow = this.unspecified.passOn(instruction);
    if (shadow !== INITIALIZED) fails = this.emitter.compute('and', [fails, this.with('icmp.eq', shadow, 0)]);
    this.emitter.callout(fails, { kind: 'value', check }, values);
  }

  private mayFail(check: ValueCheck, values: Operand[]): Operand {
    const [first] = values;
    switch (check.kind) {
      case 'overflow':
        return this.mayOverflow(check, values);
      case 'shift':
        return this.with('icmp.uge', first, check.bits);
      case 'conversion': {
        // One less than the least integer may be no float. It then rounds up, and the callout lets that one pass.
        const [least, most] = limitsOf(check.bits, check.signed);
        const above = this.with('fcmp.ogt', first, Math.fround(Number(least - 1n)));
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
    if (operator === 'abs' || operator === 'sdiv' || operator === 'srem') return this.with('icmp.eq', values[0], least);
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
    if (bits === 64) return this.with('fcmp.oge', emitter.compute('fabs', [product('sitofp', 'fmul', 'f64')]), 9.2e18);
    const wide = product('sext', 'mul', 'i64');
    return emitter.compute('icmp.ne', [wide, emitter.compute('sext', [emitter.lowHalf(wide)], 'i64')]);
  }

  private with(operator: Operator, left: Operand, right: number | bigint): Operand {
    return this.emitter.compute(operator, [left, constant(left.type, left.type === 'i64' ? right : Number(right))]);
  }
}
