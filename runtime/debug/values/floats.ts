// The floating-point formats that JavaScript has no type for, and the shortest text for each.

export function halfFromBits(bits: number): number {
  const sign = bits & 0x8000 ? -1 : 1;
  const [exponent, fraction] = [(bits >> 10) & 0x1f, bits & 0x3ff];
  if (exponent === 0x1f) return fraction ? NaN : sign * Infinity;
  return sign * (exponent ? 1024 + fraction : 2 * fraction) * 2 ** (exponent - 25);
}

/** Rounds to the nearest half, ties to even. */
export function halfToBits(value: number): number {
  if (Number.isNaN(value)) return 0x7e00;
  const sign = value < 0 || Object.is(value, -0) ? 0x8000 : 0;
  const size = Math.abs(value);
  if (size >= 65520) return sign | 0x7c00;
  const exponent = Math.max(-14, Math.floor(Math.log2(size)));
  const units = size / 2 ** (exponent - 10);
  const rounded = units % 1 === 0.5 ? 2 * Math.round(units / 2) : Math.round(units);
  return sign | (((exponent + 14) << 10) + rounded);
}

/** The nearest double to a `long double`, which is IEEE binary128 on wasm32, from its upper 64 bits and the rest. */
export function quadFromBits(high: bigint, low: bigint): number {
  const sign = high >> 63n ? -1 : 1;
  const exponent = Number((high >> 48n) & 0x7fffn);
  const fraction = Number(((high & 0xffffffffffffn) << 64n) | low) / 2 ** 112;
  if (exponent === 0x7fff) return fraction ? NaN : sign * Infinity;
  return exponent === 0 ? sign * 0 : sign * (1 + fraction) * 2 ** (exponent - 16383);
}

export type FloatFormat = 'bfloat' | 'half' | 'single' | 'double' | 'quad';

const scratch = new DataView(new ArrayBuffer(4));

/** A `bfloat16` is the upper half of a `float`. */
export function bfloatFromBits(bits: number): number {
  scratch.setUint32(0, bits << 16);
  return scratch.getFloat32(0);
}

export function bfloatToBits(value: number): number {
  if (Number.isNaN(value)) return 0x7fc0;
  scratch.setFloat32(0, value);
  const bits = scratch.getUint32(0);
  return (bits + 0x7fff + ((bits >>> 16) & 1)) >>> 16;
}

export function roundTo(value: number, format: FloatFormat): number {
  if (format === 'bfloat') return bfloatFromBits(bfloatToBits(value));
  return format === 'half' ? halfFromBits(halfToBits(value)) : format === 'single' ? Math.fround(value) : value;
}

/** The fewest digits that give `value` back in this format. */
export function floatText(value: number, format: FloatFormat): string {
  if (Number.isNaN(value)) return 'nan';
  if (!Number.isFinite(value)) return value < 0 ? '-inf' : 'inf';
  if (Object.is(value, -0)) return '-0';
  const wide = format === 'double' || format === 'quad';
  if (wide || (Number.isInteger(value) && Math.abs(value) < 2 ** 32)) return String(value);
  for (let digits = 1; digits < 9; digits++) {
    const shorter = Number(value.toPrecision(digits));
    if (roundTo(shorter, format) === value) return String(shorter);
  }
  return String(Number(value.toPrecision(9)));
}
