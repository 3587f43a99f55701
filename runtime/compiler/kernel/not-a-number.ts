// A JavaScript number cannot be trusted with a NaN's sign or payload, so only the usual NaN is ever a constant. Any
// other is an integer constant, reinterpreted.
import type { Builder } from './builder';
import type { Value, ValueType } from './ir';
import { wrap } from './operators';

const USUAL = 0x7ff8_0000_0000_0000n;
const PAYLOAD = (1n << 52n) - 1n;

/** The integer with the bits of a NaN of this type. LLVM spells a `float`, like a `double`, with 64 bits. */
export function nanBits(spelled: bigint, type: ValueType): bigint {
  return type === 'f64' ? spelled : ((spelled >> 63n) << 31n) | 0x7f80_0000n | ((spelled & PAYLOAD) >> 29n);
}

export function nanConstant(builder: Builder, spelled: bigint, type: ValueType): Value {
  if (spelled === USUAL) return builder.leaves.constant(type, NaN);
  const integer = type === 'f64' ? 'i64' : 'i32';
  return builder.reinterpret(builder.leaves.constant(integer, wrap(nanBits(spelled, type), integer)), type);
}

/** What converting a `double` to a `float` gives, if it is an unusual constant NaN. That makes it quiet. */
export function narrowedNan(builder: Builder, value: Value): Value | undefined {
  const bits = value.kind === 'compute' && value.operator === 'bitcast' ? value.operands[0] : undefined;
  if (bits?.kind !== 'constant') return undefined;
  return nanConstant(builder, BigInt.asUintN(64, BigInt(bits.value)) | USUAL, 'f32');
}
