// LLVM's arithmetic and numeric intrinsics, in terms of the kernel IR's smaller set of operators.
import type { Builder } from '../builder';
import { typeOf, type Value, type ValueType } from '../ir';
import { numberOf } from '../leaves';
import { BITS_OF, isCast, isComparison, isFloatOperator, isIntegerOperator, isMathFunction, wrap } from '../operators';
import { unsupported } from './rejection';

const NEGATED: Readonly<Record<string, string>> = {
  ult: 'oge',
  ule: 'ogt',
  ugt: 'ole',
  uge: 'olt',
  ueq: 'one',
  uno: 'ord',
};

function integer(builder: Builder, like: Value, value: number | bigint): Value {
  return builder.leaves.constant(typeOf(like), wrap(BigInt(value), typeOf(like)));
}

export function not(builder: Builder, value: Value): Value {
  return builder.compute('xor', [value, integer(builder, value, -1)]);
}

export function lowerArithmetic(builder: Builder, opcode: string, operands: Value[]): Value {
  if (isIntegerOperator(opcode) || isFloatOperator(opcode) || isComparison(opcode))
    return builder.compute(opcode, operands);
  if (opcode === 'frem') return builder.compute('fmod', operands);
  const predicate = opcode.slice('fcmp.'.length);
  if (predicate in NEGATED) return not(builder, lowerArithmetic(builder, `fcmp.${NEGATED[predicate]}`, operands));
  if (predicate === 'ord')
    return builder.compute(
      'and',
      operands.map((each) => builder.compute('fcmp.oeq', [each, each])),
    );
  if (predicate !== 'one') throw unsupported(`the instruction \`${opcode}\``);
  return builder.compute('or', [builder.compute('fcmp.olt', operands), builder.compute('fcmp.ogt', [...operands])]);
}

export function lowerCast(builder: Builder, opcode: string, value: Value, type: ValueType): Value {
  if (opcode === 'ptrtoint' || opcode === 'ptrtoaddr')
    return builder.resize(builder.reinterpret(value, 'i64'), type, false);
  if (opcode === 'inttoptr') return builder.reinterpret(builder.resize(value, 'i64', false), 'ptr');
  if (opcode === 'bitcast' || !isCast(opcode)) return builder.reinterpret(value, type);
  return builder.compute(opcode, [value], type);
}

/** A result with several parts is an array. */
type Expansion = (builder: Builder, operands: Value[], type: () => ValueType) => Value | Value[];

const choose =
  (comparison: string) =>
  (builder: Builder, [left, right]: Value[]): Value =>
    builder.select(lowerArithmetic(builder, comparison, [left, right]), left, right);

const rounded =
  (rounding: 'round' | 'rint'): Expansion =>
  (builder, operands, type) =>
    builder.compute('fptosi', [builder.compute(rounding, operands)], type());

const absolute: Expansion = (builder, [value]) => {
  const zero = integer(builder, value, 0);
  return builder.select(builder.compute('icmp.slt', [value, zero]), builder.compute('sub', [zero, value]), value);
};

const counted =
  (operator: 'ctlz' | 'cttz' | 'ctpop'): Expansion =>
  (builder, [value]) => {
    const bits = BITS_OF[typeOf(value)];
    if (bits >= 32) return builder.compute(operator, [value]);
    let wide = builder.resize(value, 'i32', false);
    if (operator === 'cttz') wide = builder.compute('or', [wide, builder.leaves.i32(1 << bits)]);
    const excess = builder.leaves.i32(operator === 'ctlz' ? 32 - bits : 0);
    return builder.resize(builder.compute('sub', [builder.compute(operator, [wide]), excess]), typeOf(value), false);
  };

/** Reverses the order of the pieces of `width` bits. */
const reversed =
  (width: number): Expansion =>
  (builder, [value]) => {
    const bits = BITS_OF[typeOf(value)];
    const constant = (number: number): Value => integer(builder, value, number);
    let result = constant(0);
    for (let from = 0; from < bits; from += width) {
      const piece = builder.compute('and', [
        builder.compute('lshr', [value, constant(from)]),
        constant(2 ** width - 1),
      ]);
      result = builder.compute('or', [result, builder.compute('shl', [piece, constant(bits - width - from)])]);
    }
    return result;
  };

const funnel =
  (left: boolean): Expansion =>
  (builder, [high, low, count]) => {
    const bits = integer(builder, high, BITS_OF[typeOf(high)]);
    const by = builder.compute('urem', [count, bits]);
    const rest = builder.compute('sub', [bits, by]);
    const parts = [builder.compute('shl', [high, left ? by : rest]), builder.compute('lshr', [low, left ? rest : by])];
    const unmoved = builder.compute('icmp.eq', [by, integer(builder, by, 0)]);
    return builder.select(unmoved, left ? high : low, builder.compute('or', parts));
  };

/** Dividing a product that fits gives the other factor back. So does dividing the least integer's negation by -1. */
function productOverflows(builder: Builder, left: Value, right: Value, product: Value, signed: boolean): Value {
  const is = (value: Value, number: bigint): Value =>
    builder.compute('icmp.eq', [value, integer(builder, value, number)]);
  const divisor = builder.select(is(left, 0n), integer(builder, left, 1), left);
  const differs = builder.compute('icmp.ne', [builder.compute(signed ? 'sdiv' : 'udiv', [product, divisor]), right]);
  const wraps = builder.compute('and', [differs, not(builder, is(left, 0n))]);
  return signed ? builder.compute('or', [wraps, builder.compute('and', [is(left, -1n), is(right, 1n << 63n)])]) : wraps;
}

const withOverflow =
  (operator: 'add' | 'sub' | 'mul', signed: boolean): Expansion =>
  (builder, [left, right]) => {
    const result = builder.compute(operator, [left, right]);
    if (left.type !== 'i64') {
      const widen = (value: Value): Value => builder.resize(value, 'i64', signed);
      return [
        result,
        builder.compute('icmp.ne', [builder.compute(operator, [widen(left), widen(right)]), widen(result)]),
      ];
    }
    if (operator === 'mul') return [result, productOverflows(builder, left, right, result, signed)];
    const [larger, smaller] = operator === 'add' ? [result, left] : [left, result];
    const wrapped = builder.compute(signed ? 'icmp.slt' : 'icmp.ult', [larger, smaller]);
    if (!signed) return [result, wrapped];
    return [
      result,
      builder.compute('xor', [wrapped, builder.compute('icmp.slt', [right, integer(builder, right, 0)])]),
    ];
  };

/** The classes of `llvm.is.fpclass` are spans of the magnitude's bits. Bits 0 and 1 are NaNs; the others mirror. */
const floatClass: Expansion = (builder, [value, mask]) => {
  const single = value.type === 'f32';
  const bits = builder.reinterpret(value, single ? 'i32' : 'i64');
  const constant = (number: bigint): Value => integer(builder, bits, number);
  const normal = single ? 1n << 23n : 1n << 52n;
  const sign = single ? 1n << 31n : 1n << 63n;
  const infinity = sign - normal;
  const within = (subject: Value, from: bigint, end: bigint): Value =>
    builder.compute('icmp.ult', [builder.compute('sub', [subject, constant(from)]), constant(end - from)]);
  const magnitude = builder.compute('and', [bits, constant(sign - 1n)]);
  const edges = [0n, 1n, normal, infinity, infinity + 1n];
  const tests = [
    () => within(magnitude, infinity + 1n, infinity + normal / 2n),
    () => within(magnitude, infinity + normal / 2n, sign),
    ...[3, 2, 1, 0].map((span) => () => within(bits, sign + edges[span], sign + edges[span + 1])),
    ...[0, 1, 2, 3].map((span) => () => within(bits, edges[span], edges[span + 1])),
  ];
  return tests
    .filter((_, bit) => (numberOf(mask)! >> bit) & 1)
    .reduce<Value>((any, test) => builder.compute('or', [any, test()]), builder.leaves.constant('i1', 0));
};

function isFinite(builder: Builder, value: Value): Value {
  return builder.compute('fcmp.olt', [
    builder.compute('fabs', [value]),
    builder.leaves.constant(typeOf(value), Infinity),
  ]);
}

const frexp: Expansion = (builder, [value]) => {
  const { leaves } = builder;
  const nonZero = builder.compute('fcmp.une', [value, leaves.constant(typeOf(value), 0)]);
  const exponent = builder.select(
    builder.compute('and', [nonZero, isFinite(builder, value)]),
    builder.compute('add', [builder.compute('ilogb', [value], 'i32'), leaves.i32(1)]),
    leaves.i32(0),
  );
  return [builder.compute('ldexp', [value, builder.compute('sub', [leaves.i32(0), exponent])]), exponent];
};

const modf: Expansion = (builder, [value]) => {
  const whole = builder.compute('ftrunc', [value]);
  const exact = builder.compute('fcmp.oeq', [value, whole]);
  const fraction = builder.select(
    exact,
    builder.leaves.constant(typeOf(value), 0),
    builder.compute('fsub', [value, whole]),
  );
  return [builder.compute('copysign', [fraction, value]), whole];
};

/** C asks only for the quotient's sign and low three bits, which a reduced dividend gives exactly. */
const remquo: Expansion = (builder, [dividend, divisor]) => {
  const eightfold = builder.compute('fmul', [divisor, builder.leaves.constant(typeOf(divisor), 8)]);
  const rest = builder.compute('remainder', [dividend, divisor]);
  const multiple = builder.compute('fsub', [builder.compute('fmod', [dividend, eightfold]), rest]);
  return [
    rest,
    builder.compute('fptosi', [builder.compute('rint', [builder.compute('fdiv', [multiple, divisor])])], 'i32'),
  ];
};

/** By the name of the LLVM intrinsic, without its types, or of the C function for `double`. */
const EXPANSIONS: Readonly<Record<string, Expansion>> = {
  smin: choose('icmp.slt'),
  smax: choose('icmp.sgt'),
  umin: choose('icmp.ult'),
  umax: choose('icmp.ugt'),
  abs: absolute,
  labs: absolute,
  llabs: absolute,
  ctlz: counted('ctlz'),
  cttz: counted('cttz'),
  ctpop: counted('ctpop'),
  bswap: reversed(8),
  bitreverse: reversed(1),
  fshl: funnel(true),
  fshr: funnel(false),
  lround: rounded('round'),
  llround: rounded('round'),
  lrint: rounded('rint'),
  llrint: rounded('rint'),
  'sadd.with.overflow': withOverflow('add', true),
  'uadd.with.overflow': withOverflow('add', false),
  'ssub.with.overflow': withOverflow('sub', true),
  'usub.with.overflow': withOverflow('sub', false),
  'smul.with.overflow': withOverflow('mul', true),
  'umul.with.overflow': withOverflow('mul', false),
  'is.fpclass': floatClass,
  scalbln(builder, [value, exponent]) {
    const atMost = choose('icmp.slt')(builder, [exponent, integer(builder, exponent, 2 ** 31 - 1)]);
    const clamped = choose('icmp.sgt')(builder, [atMost, integer(builder, exponent, -(2 ** 31))]);
    return builder.compute('ldexp', [value, builder.resize(clamped, 'i32', true)]);
  },
  frexp,
  modf,
  remquo,
  sincos: (builder, [value]) => [builder.compute('sin', [value]), builder.compute('cos', [value])],
  ilogb: (builder, operands) => builder.compute('ilogb', operands, 'i32'),
  fmuladd: (builder, [left, right, addend]) =>
    builder.compute('fadd', [builder.compute('fmul', [left, right]), addend]),
  powi: (builder, [base, power]) => builder.compute('pow', [base, builder.compute('sitofp', [power], typeOf(base))]),
  nan: (builder, _, type) => builder.leaves.constant(type(), NaN),
};

const SYNONYMS: Readonly<Record<string, string>> = {
  trunc: 'ftrunc',
  nearbyint: 'rint',
  roundeven: 'rint',
  minnum: 'fmin',
  maxnum: 'fmax',
  scalbn: 'ldexp',
};

/** How to expand a numeric function, if `name` is one. */
export function numericFunction(name: string): Expansion | undefined {
  const known = Object.hasOwn(SYNONYMS, name) ? SYNONYMS[name] : name;
  if (Object.hasOwn(EXPANSIONS, known)) return EXPANSIONS[known];
  if (isMathFunction(known) || isFloatOperator(known)) return (builder, operands) => builder.compute(known, operands);
  return undefined;
}

/** `(a + bi) * (c + di)` or its quotient, as the compiler's run-time library computes finite ones. */
export function complexArithmetic(builder: Builder, divide: boolean, [a, b, c, d]: Value[]): Value[] {
  const { leaves } = builder;
  const products = (operator: 'fadd' | 'fsub', w: Value, x: Value, y: Value, z: Value): Value =>
    builder.compute(operator, [builder.compute('fmul', [w, x]), builder.compute('fmul', [y, z])]);
  if (!divide) return [products('fsub', a, c, b, d), products('fadd', a, d, b, c)];

  const largest = builder.compute('fmax', [builder.compute('fabs', [c]), builder.compute('fabs', [d])]);
  const exponent = builder.compute('logb', [largest]);
  const negated = builder.compute('fptosi', [builder.compute('fneg', [exponent])], 'i32');
  const scale = builder.select(isFinite(builder, exponent), negated, leaves.i32(0));
  const [u, v] = [c, d].map((part) => builder.compute('ldexp', [part, scale]));
  const norm = products('fadd', u, u, v, v);
  return [products('fadd', a, u, b, v), products('fsub', b, u, a, v)].map((part) =>
    builder.compute('ldexp', [builder.compute('fdiv', [part, norm]), scale]),
  );
}
