// Most loops are seen at a glance never to repeat their state.
import type { Block, Instruction, Value } from '../../../compiler/kernel/ir';
import { numberOf } from '../../../compiler/kernel/leaves';
import type { Operator } from '../../../compiler/kernel/operators';

type LeastConstants = Partial<Record<Operator, number>>;

/** Operators that do so when their right operand is at least this constant. */
const SHRINKS: LeastConstants = { udiv: 2, sdiv: 2, lshr: 1, ashr: 1 };
const STOPS_AT_ZERO: LeastConstants = { 'icmp.ugt': 0, 'icmp.sgt': 0, 'icmp.uge': 1, 'icmp.sge': 1 };

export function nextValuesOf(phi: Instruction, header: Block, body: ReadonlySet<Block>): Value[] {
  return phi.operands.filter((_, edge) => body.has(header.predecessors[edge]));
}

/** A wide counter with a constant step takes too long to come round. */
export function counts(value: Instruction, header: Block, body: ReadonlySet<Block>): boolean {
  const isStep = (next: Value): boolean =>
    (next.kind === 'offset' || (next.kind === 'compute' && (next.operator === 'add' || next.operator === 'sub'))) &&
    next.operands[0] === value &&
    Boolean(numberOf(next.operands[1]));
  const isWide = value.type === 'i32' || value.type === 'i64' || value.type === 'ptr';
  return value.kind === 'phi' && isWide && nextValuesOf(value, header, body).every(isStep);
}

/** Whether the loop's own test is of a counter, or of a value that halves until it is 0, as in a tree reduction. */
export function plainlyMovesOn(header: Block, body: ReadonlySet<Block>): boolean {
  const [test] = header.terminator.operands;
  const value = test?.kind === 'compute' && header.instructions.find((each) => each === test.operands[0]);
  if (!value || value.kind !== 'phi' || body.has(header.successors[1])) return false;
  const applies = (operators: LeastConstants, each: Value): boolean => {
    const least = each.kind === 'compute' && each.operands[0] === value ? operators[each.operator] : undefined;
    return least !== undefined && (numberOf(each.operands[1]) ?? -1) >= least;
  };
  // An unsigned counter is never below 0.
  if (test.operator !== 'icmp.uge' && counts(value, header, body)) return true;
  return applies(STOPS_AT_ZERO, test) && nextValuesOf(value, header, body).every((next) => applies(SHRINKS, next));
}
