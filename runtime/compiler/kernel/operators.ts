// Every pure operation of the kernel IR. Where C++ leaves a result undefined, all devices give the one written here:
// shift counts wrap at 32 or 64, division by zero gives 0, and a float saturates as it becomes a 32- or 64-bit integer.
import type { Scalar, ValueType } from '../../base/value-type';

/** The C library's functions, by their names for `double`, with their number of operands. */
export const MATH_FUNCTIONS = {
  acos: 1,
  acosh: 1,
  asin: 1,
  asinh: 1,
  atan: 1,
  atanh: 1,
  atan2: 2,
  cbrt: 1,
  cos: 1,
  cosh: 1,
  erf: 1,
  erfc: 1,
  exp: 1,
  exp2: 1,
  exp10: 1,
  expm1: 1,
  fdim: 2,
  fma: 3,
  fmax: 2,
  fmin: 2,
  fmod: 2,
  hypot: 2,
  lgamma: 1,
  log: 1,
  log10: 1,
  log1p: 1,
  log2: 1,
  logb: 1,
  nextafter: 2,
  pow: 2,
  remainder: 2,
  round: 1,
  sin: 1,
  sinh: 1,
  tan: 1,
  tanh: 1,
  tgamma: 1,
  /** Its second operand is an `i32`. */
  ldexp: 2,
  /** Its result is an `i32`. */
  ilogb: 1,
} as const;
export type MathFunction = keyof typeof MATH_FUNCTIONS;

type OnNumbers = (left: number, right: number) => number;
type OnBigInts = (left: bigint, right: bigint) => bigint;

interface IntegerRow {
  /** Operands narrower than 32 bits are sign-extended first. */
  readonly signed?: true;
  readonly narrow: OnNumbers;
  readonly wide: OnBigInts;
}

const unsigned = (value: bigint): bigint => BigInt.asUintN(64, value);
const binary = (value: bigint): string => unsigned(value).toString(2).padStart(64, '0');
const ones = (digits: string): number => digits.replaceAll('0', '').length;

const INTEGER = {
  add: { narrow: (a, b) => a + b, wide: (a, b) => a + b },
  sub: { narrow: (a, b) => a - b, wide: (a, b) => a - b },
  mul: { narrow: Math.imul, wide: (a, b) => a * b },
  udiv: { narrow: (a, b) => b && (a >>> 0) / (b >>> 0), wide: (a, b) => b && unsigned(a) / unsigned(b) },
  urem: { narrow: (a, b) => b && (a >>> 0) % (b >>> 0), wide: (a, b) => b && unsigned(a) % unsigned(b) },
  sdiv: { signed: true, narrow: (a, b) => b && a / b, wide: (a, b) => b && a / b },
  srem: { signed: true, narrow: (a, b) => b && a % b, wide: (a, b) => b && a % b },
  shl: { narrow: (a, b) => a << b, wide: (a, b) => a << (b & 63n) },
  lshr: { narrow: (a, b) => a >>> b, wide: (a, b) => unsigned(a) >> (b & 63n) },
  ashr: { signed: true, narrow: (a, b) => a >> b, wide: (a, b) => a >> (b & 63n) },
  and: { narrow: (a, b) => a & b, wide: (a, b) => a & b },
  or: { narrow: (a, b) => a | b, wide: (a, b) => a | b },
  xor: { narrow: (a, b) => a ^ b, wide: (a, b) => a ^ b },
  // The bit counts take only an `i32` or an `i64`.
  ctlz: { narrow: Math.clz32, wide: (a) => BigInt(`${binary(a)}1`.indexOf('1')) },
  cttz: { narrow: (a) => 32 - Math.clz32(~a & (a - 1)), wide: (a) => BigInt(63 - binary(a).lastIndexOf('1')) },
  ctpop: { narrow: (a) => ones((a >>> 0).toString(2)), wide: (a) => BigInt(ones(binary(a))) },
} satisfies Record<string, IntegerRow>;

type Comparison = (left: Scalar, right: Scalar) => boolean;
const [equal, unequal, less, atMost, greater, atLeast]: Comparison[] = [
  (a, b) => a === b,
  (a, b) => a !== b,
  (a, b) => a < b,
  (a, b) => a <= b,
  (a, b) => a > b,
  (a, b) => a >= b,
];

/** Integer comparisons also take pointers. */
const COMPARISONS = {
  'icmp.eq': equal,
  'icmp.ne': unequal,
  'icmp.ult': less,
  'icmp.ule': atMost,
  'icmp.ugt': greater,
  'icmp.uge': atLeast,
  'icmp.slt': less,
  'icmp.sle': atMost,
  'icmp.sgt': greater,
  'icmp.sge': atLeast,
  'fcmp.oeq': equal,
  'fcmp.une': unequal,
  'fcmp.olt': less,
  'fcmp.ole': atMost,
  'fcmp.ogt': greater,
  'fcmp.oge': atLeast,
};

const scratch = new DataView(new ArrayBuffer(8));

/** IEEE 754 defines each of these exactly. */
const FLOAT = {
  fadd: (a, b) => a + b,
  fsub: (a, b) => a - b,
  fmul: (a, b) => a * b,
  fdiv: (a, b) => a / b,
  fneg: (a) => -a,
  fabs: Math.abs,
  sqrt: Math.sqrt,
  floor: Math.floor,
  ceil: Math.ceil,
  ftrunc: Math.trunc,
  rint: (a) => (Math.abs(a % 1) === 0.5 ? 2 * Math.round(a / 2) : Math.round(a)),
  copysign: (a, b) => (scratch.setFloat64(0, b), scratch.getInt8(0) < 0 ? -Math.abs(a) : Math.abs(a)),
} satisfies Record<string, OnNumbers>;

/** `ptrtoint` and `inttoptr` are between `ptr` and `i64`, or `i32` in a narrowed kernel; `bitcast` is between an integer and a float. */
const CASTS = [
  'trunc',
  'zext',
  'sext',
  'fptrunc',
  'fpext',
  'fptoui',
  'fptosi',
  'uitofp',
  'sitofp',
  'bitcast',
  'ptrtoint',
  'inttoptr',
] as const;

export type IntegerOperator = keyof typeof INTEGER;
export type ComparisonOperator = keyof typeof COMPARISONS;
export type FloatOperator = keyof typeof FLOAT;
export type CastOperator = (typeof CASTS)[number];
export type Operator = IntegerOperator | ComparisonOperator | FloatOperator | CastOperator | MathFunction;

export const isIntegerOperator = (name: string): name is IntegerOperator => Object.hasOwn(INTEGER, name);
export const isComparison = (name: string): name is ComparisonOperator => Object.hasOwn(COMPARISONS, name);
export const isFloatOperator = (name: string): name is FloatOperator => Object.hasOwn(FLOAT, name);
export const isCast = (name: string): name is CastOperator => (CASTS as readonly string[]).includes(name);
export const isMathFunction = (name: string): name is MathFunction => Object.hasOwn(MATH_FUNCTIONS, name);
export const isDivision = (name: Operator): boolean => /^[us](div|rem)$/.test(name);

/** Whether the operator reads its integer operands as signed. */
export function isSigned(name: Operator): boolean {
  if (isIntegerOperator(name)) return 'signed' in INTEGER[name];
  return name === 'sext' || name === 'sitofp' || name.startsWith('icmp.s');
}

export const BITS_OF: Readonly<Record<ValueType, number>> = {
  i1: 1,
  i8: 8,
  i16: 16,
  i32: 32,
  i64: 64,
  f32: 32,
  f64: 64,
  ptr: 32,
};

/** An integer of any size, wrapped to `type` and in the form that `Scalar` describes. */
export function wrap(value: bigint, type: ValueType): Scalar {
  if (type === 'i64') return BigInt.asIntN(64, value);
  return Number(BigInt.asUintN(BITS_OF[type], value)) | 0;
}

export type Evaluator = (left: Scalar, right: Scalar) => Scalar;

/** What an operator does to operands of type `from`. Math functions are the C library's, so they have no evaluator. */
export function evaluatorOf(name: Exclude<Operator, MathFunction>, from: ValueType, to: ValueType): Evaluator {
  if (isIntegerOperator(name)) return integerEvaluator(INTEGER[name], from);
  if (isFloatOperator(name)) {
    const operation: OnNumbers = FLOAT[name];
    return (from === 'f32' ? (a, b) => Math.fround(operation(a, b)) : operation) satisfies OnNumbers as Evaluator;
  }
  const read = readerOf(from, isSigned(name));
  if (!isComparison(name)) return castEvaluator(name, read, from, to);
  const compare = COMPARISONS[name];
  return (a, b) => (compare(read(a), read(b)) ? 1 : 0);
}

function integerEvaluator({ signed, narrow, wide }: IntegerRow, type: ValueType): Evaluator {
  if (type === 'i64') return (a, b) => BigInt.asIntN(64, wide(a as bigint, b as bigint));
  if (type === 'i32') return (a, b) => narrow(a as number, b as number) | 0;
  const read = readerOf(type, signed ?? false);
  const mask = 2 ** BITS_OF[type] - 1;
  return (a, b) => narrow(read(a) as number, read(b) as number) & mask;
}

/** Gives the mathematical value of a scalar. */
export function readerOf(type: ValueType, signed: boolean): (value: Scalar) => Scalar {
  if (type === 'f32' || type === 'f64') return (value) => value;
  if (type === 'i64') return signed ? (value) => value : (value) => unsigned(value as bigint);
  const spare = 32 - BITS_OF[type];
  return signed ? (value) => ((value as number) << spare) >> spare : (value) => (value as number) >>> 0;
}

function castEvaluator(name: CastOperator, read: (value: Scalar) => Scalar, from: ValueType, to: ValueType): Evaluator {
  const mask = (2 ** BITS_OF[to] - 1) | 0;
  switch (name) {
    case 'trunc':
    case 'zext':
    case 'sext':
    case 'ptrtoint':
    case 'inttoptr':
      if (from === 'i64' || to === 'i64') return (a) => wrap(BigInt(read(a)), to);
      return (a) => (read(a) as number) & mask;
    case 'fpext':
    case 'fptrunc':
    case 'uitofp':
    case 'sitofp':
      return to === 'f32' ? (a) => toSingle(read(a)) : (a) => Number(read(a));
    case 'fptoui':
    case 'fptosi': {
      const span = to === 'i64' ? 1n << 64n : 1n << 32n;
      const low = name === 'fptosi' ? -span / 2n : 0n;
      const high = low + span - 1n;
      return (a) => wrap(a <= low ? low : a >= high ? high : BigInt(Math.trunc(a as number) || 0), to);
    }
    case 'bitcast':
      return (a) => {
        writeScalar(scratch, 0, from, a);
        return readScalar(scratch, 0, to);
      };
  }
}

/** Going through a double would round a large integer twice, so its low bits are gathered into one first. */
function toSingle(value: Scalar): number {
  if (typeof value === 'number' || (value < 1n << 53n && value > -(1n << 53n))) return Math.fround(Number(value));
  if (value < 0n) return -toSingle(-value);
  return Math.fround(Number((value >> 12n) | BigInt((value & 0xfffn) !== 0n)) * 4096);
}

export function readScalar(view: DataView, offset: number, type: ValueType): Scalar {
  switch (type) {
    case 'i1':
      return view.getUint8(offset) & 1;
    case 'i8':
      return view.getUint8(offset);
    case 'i16':
      return view.getUint16(offset, true);
    case 'i32':
    case 'ptr':
      return view.getInt32(offset, true);
    case 'i64':
      return view.getBigInt64(offset, true);
    case 'f32':
      return view.getFloat32(offset, true);
    case 'f64':
      return view.getFloat64(offset, true);
  }
}

export function writeScalar(view: DataView, offset: number, type: ValueType, value: Scalar): void {
  if (typeof value === 'bigint') view.setBigInt64(offset, value, true);
  else if (type === 'f32') view.setFloat32(offset, value, true);
  else if (type === 'f64') view.setFloat64(offset, value, true);
  else if (BITS_OF[type] === 32) view.setInt32(offset, value, true);
  else if (type === 'i16') view.setInt16(offset, value, true);
  else view.setInt8(offset, value);
}

/** The C library's name for a math function on operands of `type`. */
export function mathSymbol(name: MathFunction, type: ValueType): string {
  return type === 'f32' ? `${name}f` : name;
}
