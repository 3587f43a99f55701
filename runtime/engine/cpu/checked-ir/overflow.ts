import type { Instruction } from '../../../compiler/kernel/ir';
import type { ControlBlock } from '../control-block';
import { constant, type Emitter, word } from './emitter';
import type { Operand } from './program';

/** An unsigned addend below this, read as unsigned, is taken for a large number and not a negative one. */
const LOWEST_NEGATIVE = -(1 << 28);

/** Makes a callout the first time that a sum, a product or a shift does not fit in 32 bits. */
export function checkOverflow(
  emitter: Emitter,
  control: ControlBlock,
  { operator, overflow }: Pick<Instruction & { kind: 'compute' }, 'operator' | 'overflow'>,
  operands: readonly Operand[],
  result: Operand,
): void {
  const widen = (cast: 'sext' | 'zext', value: Operand): Operand => emitter.compute(cast, [value], 'i64');
  const exactly = (left: 'sext' | 'zext', right: 'sext' | 'zext'): Operand =>
    emitter.compute(operator, [widen(left, operands[0]), widen(right, operands[1])]);
  const unlessSigned = (exact: Operand): Operand => emitter.compute('icmp.ne', [exact, widen('sext', result)]);

  // An unsigned operand may stand for a negative number, as `index - 1` does, and then it wraps with 64 bits too.
  const exact = overflow === 'signed' ? exactly('sext', 'sext') : exactly('zext', 'zext');
  const isPositive = (operand: Operand): Operand => emitter.compute('icmp.ult', [operand, word(LOWEST_NEGATIVE)]);
  const conditions =
    overflow === 'signed' ? [unlessSigned(exact)] : [emitter.compute('icmp.ugt', [exact, constant('i64', 0xffffffff)])];
  if (overflow === 'total') conditions.push(isPositive(operands[1]));
  if (overflow === 'unsigned')
    conditions.push(...(operator === 'add' ? operands.map(isPositive) : [unlessSigned(exactly('sext', 'sext'))]));
  // A hash overflows all the time.
  const reported = control.reserve(4);
  conditions.push(emitter.compute('icmp.eq', [emitter.produce('load', 'i32', [word(reported)]), word(0)]));
  const all = conditions.reduce((left, right) => emitter.compute('and', [left, right]));
  emitter.callout(all, { kind: 'overflow', signed: overflow === 'signed', once: reported }, [exact]);
}
