// Reads and spells the numbers in a program's memory.
import type { NumberType } from '../../run/command';

interface NumberRow {
  readonly name: string;
  read(view: DataView, at: number): number | bigint;
}

function readHalf(view: DataView, at: number): number {
  const bits = view.getUint16(at, true);
  const [sign, exponent, fraction] = [bits & 0x8000 ? -1 : 1, (bits >> 10) & 31, bits & 1023];
  if (exponent === 31) return fraction ? NaN : sign * Infinity;
  return sign * (exponent ? 1024 + fraction : 2 * fraction) * 2 ** (exponent - 25);
}

export const NUMBERS: Readonly<Record<NumberType, NumberRow>> = {
  other: { name: 'std::byte', read: (view, at) => view.getUint8(at) },
  bool: { name: 'bool', read: (view, at) => view.getUint8(at) },
  i8: { name: 'char', read: (view, at) => view.getInt8(at) },
  i16: { name: 'short', read: (view, at) => view.getInt16(at, true) },
  i32: { name: 'int', read: (view, at) => view.getInt32(at, true) },
  i64: { name: 'long', read: (view, at) => view.getBigInt64(at, true) },
  u8: { name: 'unsigned char', read: (view, at) => view.getUint8(at) },
  u16: { name: 'unsigned short', read: (view, at) => view.getUint16(at, true) },
  u32: { name: 'unsigned', read: (view, at) => view.getUint32(at, true) },
  u64: { name: 'unsigned long', read: (view, at) => view.getBigUint64(at, true) },
  f16: { name: 'sycl::half', read: readHalf },
  f32: { name: 'float', read: (view, at) => view.getFloat32(at, true) },
  f64: { name: 'double', read: (view, at) => view.getFloat64(at, true) },
};

/** Whole numbers in full, and others with the six digits that a stream prints. */
export function numberText(value: number | bigint): string {
  if (typeof value === 'bigint' || Number.isSafeInteger(value)) return String(value);
  if (Number.isFinite(value)) return String(Number(value.toPrecision(6)));
  return Number.isNaN(value) ? 'nan' : value > 0 ? 'inf' : '-inf';
}
