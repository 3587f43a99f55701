// An integer as a list of where each of its bits comes from. Masks and shifts only rearrange the list, so the code
// for a bit-field uses no limb but those that the field lies in, and the others may be unset.
import type { Builder } from '../builder';
import { typeOf, type Value, type ValueType } from '../ir';
import { BITS_OF, wrap } from '../operators';

interface CopiedBit {
  readonly source: Value;
  readonly index: number;
  /** It belongs to a neighbour of the bit-field that is being written. */
  readonly kept?: boolean;
}

export type Bit = 0 | 1 | CopiedBit;
/** The least significant bit comes first. */
export type BitString = readonly Bit[];

export function constantBits(value: bigint, width: number): BitString {
  return Array.from({ length: width }, (_, index) => ((value >> BigInt(index)) & 1n ? 1 : 0));
}

export function bitsOf(source: Value): BitString {
  const length = BITS_OF[typeOf(source)];
  if (source.kind === 'constant') return constantBits(BigInt(source.value), length);
  return Array.from({ length }, (_, index) => ({ source, index }));
}

/** The `width` bits from `start` on. Zeros lie below the string, and `above` beyond its end. */
export function sliceOf(bits: BitString, start: number, width: number, above: Bit = 0): BitString {
  return Array.from({ length: width }, (_, index) => (start + index < 0 ? 0 : (bits[start + index] ?? above)));
}

/** The bits of a result that one shift of one source gives, or that all repeat one bit, as a sign does. */
interface Term {
  readonly first: CopiedBit;
  /** To the right. Absent for a repeated bit. */
  readonly shift?: number;
  mask: bigint;
}

function termsOf(bits: BitString): Term[] {
  const terms: Term[] = [];
  bits.forEach((bit, at) => {
    if (typeof bit === 'number') return;
    const shift = bit === bits[at - 1] ? undefined : bit.index - at;
    const term = terms.find(
      ({ first, shift: other }) =>
        other === shift &&
        (shift === undefined ? first === bit : first.source === bit.source && first.kept === bit.kept),
    );
    if (term) term.mask |= 1n << BigInt(at);
    else terms.push({ first: bit, shift, mask: 1n << BigInt(at) });
  });
  return terms;
}

function computeTerm(builder: Builder, { first: { source, index, kept }, shift, mask }: Term, type: ValueType): Value {
  const apply = (operator: 'and' | 'shl' | 'lshr', value: Value, number: bigint): Value =>
    builder.compute(operator, [value, builder.leaves.constant(typeOf(value), wrap(number, typeOf(value)))]);
  const by = BigInt(shift ?? index);
  const resized = builder.resize(by > 0n ? apply('lshr', source, by) : source, type, false);
  if (shift === undefined) {
    return apply('and', builder.compute('sub', [builder.leaves.constant(type, 0), apply('and', resized, 1n)]), mask);
  }
  const moved = by < 0n ? apply('shl', resized, -by) : resized;
  const reached = BigInt.asUintN(BITS_OF[type], ((1n << BigInt(BITS_OF[typeOf(source)])) - 1n) >> by);
  if (mask === reached) return moved;
  const masked = apply('and', moved, mask);
  if (kept && masked.kind === 'compute') masked.keepsOtherBits = true;
  return masked;
}

/** Computes a string that is as wide as `type`. One that is a whole value already is that value, and so only copied. */
export function valueOfBits(builder: Builder, bits: BitString, type: ValueType): Value {
  const ones = bits.reduce<bigint>((sum, bit, at) => (bit === 1 ? sum | (1n << BigInt(at)) : sum), 0n);
  const parts = termsOf(bits).map((term) => computeTerm(builder, term, type));
  if (ones !== 0n || parts.length === 0) parts.push(builder.leaves.constant(type, wrap(ones, type)));
  return parts.reduce((all, part) => builder.compute('or', [all, part]));
}
