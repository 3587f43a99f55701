// What the checked forms ask of values. A check is an instruction of its own, so that folding or sharing the operation
// that it goes with cannot hide a fault.
import type { Scalar, ValueType } from '../../base/value-type';
import type { FindingCode } from '../../findings/finding';
import { BITS_OF } from './operators';

export type SignedOperator = 'add' | 'sub' | 'mul' | 'sdiv' | 'srem' | 'abs';
export type NumberFormat = 'signed' | 'unsigned' | 'float' | 'double';

/** Each comment lists the operands. */
export type ValueCheck =
  /** those of the operator, each an `i32` or an `i64` */
  | { readonly kind: 'overflow'; readonly operator: SignedOperator; readonly bits: number }
  /** the count. `bits` is the width of what is shifted. */
  | { readonly kind: 'shift'; readonly bits: number }
  /** the float */
  | { readonly kind: 'conversion'; readonly from: ValueType; readonly bits: number; readonly signed: boolean }
  /** the result, and then what it was made from. `formats` are for those. */
  | { readonly kind: 'non-finite'; readonly operation: string; readonly formats: readonly NumberFormat[] }
  /** whether it holds, and then a number for each `{}` of `deed` */
  | {
      readonly kind: 'precondition';
      readonly code: FindingCode;
      readonly suspect: boolean;
      readonly deed: string;
      readonly hint: string;
      readonly formats: readonly NumberFormat[];
    };

export type ValueCheckOf<Kind extends ValueCheck['kind']> = ValueCheck & { readonly kind: Kind };

const CODES = {
  overflow: 'integer-overflow',
  shift: 'invalid-shift',
  conversion: 'invalid-conversion',
  'non-finite': 'non-finite',
} as const;

export function codeOf(check: ValueCheck): FindingCode {
  return check.kind === 'precondition' ? check.code : CODES[check.kind];
}

export function formatOf(type: ValueType): NumberFormat {
  return type === 'f32' ? 'float' : type === 'f64' ? 'double' : 'signed';
}

export function limitsOf(bits: number, signed = true): readonly [least: bigint, most: bigint] {
  const span = 1n << BigInt(bits);
  return signed ? [-span / 2n, span / 2n - 1n] : [0n, span - 1n];
}

/** What must fit the type. For a remainder that is the quotient. */
export function exactResult(operator: SignedOperator, operands: readonly Scalar[]): bigint {
  const [left, right] = operands.map(BigInt);
  switch (operator) {
    case 'add':
      return left + right;
    case 'sub':
      return left - right;
    case 'mul':
      return left * right;
    case 'sdiv':
    case 'srem':
      return right && left / right;
    case 'abs':
      return left < 0n ? -left : left;
  }
}

/** Finite numbers come first, then the infinities, then NaN. */
const rankOf = (value: Scalar): number => Number(!Number.isFinite(Number(value))) + Number(Number.isNaN(value));

/** Kernel code may make a rougher test first. This one decides. */
export function passes(check: ValueCheck, operands: readonly Scalar[]): boolean {
  const [first] = operands;
  const fits = (value: bigint, [least, most]: readonly bigint[]): boolean => value >= least && value <= most;
  switch (check.kind) {
    case 'overflow':
      return fits(exactResult(check.operator, operands), limitsOf(check.bits));
    case 'shift':
      return first >= 0 && first < check.bits;
    case 'conversion':
      return rankOf(first) === 0 && fits(BigInt(Math.trunc(first as number)), limitsOf(check.bits, check.signed));
    case 'non-finite':
      return rankOf(first) <= Math.max(...operands.slice(1).map(rankOf));
    case 'precondition':
      return first !== 0;
  }
}

/** Whether the operands that are constants show that it passes. The others are `undefined` here. */
export function certainlyPasses(check: ValueCheck, operands: readonly (Scalar | undefined)[]): boolean {
  const [first, second] = operands;
  if (operands.every((each) => each !== undefined)) return passes(check, operands);
  if (check.kind === 'precondition') return first === 1;
  const divides = check.kind === 'overflow' && (check.operator === 'sdiv' || check.operator === 'srem');
  return divides && second !== undefined && Number(second) !== -1;
}

export function overflowCheck(operator: SignedOperator, type: ValueType): ValueCheck {
  return { kind: 'overflow', operator, bits: BITS_OF[type] };
}
