// How each operator of the kernel IR is written in WGSL.
import type { ValueType } from '../../kernel/ir';
import {
  BITS_OF,
  type CastOperator,
  type ComparisonOperator,
  type FloatOperator,
  type IntegerOperator,
  isCast,
  isComparison,
  isDivision,
  isFloatOperator,
  isIntegerOperator,
  isSigned,
  type Operator,
} from '../../kernel/operators';
import {
  atRunTime,
  binary,
  call,
  convert,
  type Expression,
  float,
  integer,
  named,
  not,
  unary,
  type WgslType,
} from '../syntax/expression';
import type { LaunchShape, Target } from '../shape';

export interface Operation {
  readonly operator: Operator;
  readonly operands: readonly Expression[];
  /** The types of the first operand and of the result. */
  readonly from: ValueType;
  readonly to: ValueType;
  /** How the result will be held, which decides whether arithmetic is written as signed. */
  readonly held: WgslType;
}

export type FloatRules = Pick<LaunchShape, 'subnormals'> & Pick<Target, 'software' | 'listing'>;

/** An operator's sign, or a built-in function. For 64 bits the library has `i64_` and the operator's name. */
const INTEGER: Readonly<Record<IntegerOperator, string>> = {
  add: '+',
  sub: '-',
  mul: '*',
  udiv: '/',
  urem: '%',
  sdiv: '/',
  srem: '%',
  shl: '<<',
  lshr: '>>',
  ashr: '>>',
  and: '&',
  or: '|',
  xor: '^',
  ctlz: 'countLeadingZeros',
  cttz: 'countTrailingZeros',
  ctpop: 'countOneBits',
};

/** The usual spelling, and the library function that keeps subnormals. */
const FLOAT: Readonly<Record<FloatOperator, readonly [string, string?]>> = {
  fadd: ['+', 'subnormal_add'],
  fsub: ['-', 'subnormal_subtract'],
  fmul: ['*', 'subnormal_multiply'],
  fdiv: ['/', 'subnormal_divide'],
  fneg: ['-'],
  fabs: ['abs'],
  sqrt: ['sqrt', 'subnormal_sqrt'],
  floor: ['floor'],
  ceil: ['ceil'],
  ftrunc: ['trunc'],
  rint: ['round'],
  copysign: ['copysignf'],
};

/** WGSL's own may treat a NaN's sign as they like. A listing shows those all the same, as they read better. */
const ON_SIGN_BIT: Readonly<Partial<Record<FloatOperator, string>>> = { fneg: 'negated', fabs: 'fabsf' };

const RELATIONS: Readonly<Record<string, string>> = { eq: '==', ne: '!=', lt: '<', le: '<=', gt: '>', ge: '>=' };

function apply(spelling: string, [first, second]: readonly Expression[]): Expression {
  if (/^\w/.test(spelling)) return call(spelling, first.type, ...(second ? [first, second] : [first]));
  return second ? binary(first, spelling, second) : unary(spelling, first);
}

function signExtend(value: Expression, type: ValueType): Expression {
  const spare = 32 - BITS_OF[type];
  if (spare === 0) return convert(value, 'i32');
  if (value.integer !== undefined) return integer((value.integer << spare) >> spare, 'i32');
  return call('sign_extend', 'i32', convert(value, 'u32'), integer(BITS_OF[type]));
}

function narrow(value: Expression, type: ValueType): Expression {
  if (BITS_OF[type] === 32) return value;
  return convert(binary(convert(value, 'u32'), '&', integer(2 ** BITS_OF[type] - 1)), type === 'i1' ? 'bool' : 'u32');
}

function spellLogic(operator: IntegerOperator, [left, right]: readonly Expression[]): Expression | undefined {
  if (operator === 'xor') return right.text === 'true' ? not(left) : binary(left, '!=', right);
  return operator === 'and' || operator === 'or' ? binary(left, INTEGER[operator].repeat(2), right) : undefined;
}

function spellInteger(operator: IntegerOperator, { operands, from, held }: Operation): Expression {
  const isBitwise = /^(and|or|xor)$/.test(operator);
  if (from === 'i64') return apply(isBitwise ? INTEGER[operator] : `i64_${operator}`, operands);
  const logic = from === 'i1' ? spellLogic(operator, operands) : undefined;
  if (logic) return logic;

  const readsUnsigned = /^(udiv|urem|lshr)$/.test(operator) || held !== 'i32';
  const [left, right] = operands.map((operand) =>
    isSigned(operator) ? signExtend(operand, from) : convert(operand, readsUnsigned ? 'u32' : 'i32'),
  );
  const known = right?.integer;
  let result: Expression;
  if (/sh/.test(operator)) {
    const count = right.constant && known === undefined ? atRunTime(right) : right;
    result = binary(left, INTEGER[operator], known === undefined ? convert(count, 'u32') : integer(known & 31));
  } else if (isDivision(operator) && known === 0) {
    result = integer(0, left.type);
  } else if (operator === 'add' && known !== undefined && known < 0 && known > -0x1_0000) {
    result = binary(left, '-', integer(-known, left.type));
  } else {
    result = apply(INTEGER[operator], [left, right]);
  }
  return isBitwise || /^(udiv|urem|lshr)$/.test(operator) ? result : narrow(result, from);
}

function spellComparison(operator: ComparisonOperator, { operands, from }: Operation, rules: FloatRules): Expression {
  const relation = RELATIONS[operator.slice(-2)];
  let [left, right] = operands;
  if (from === 'f32') {
    if (left.text === right.text && relation === '!=') return call('is_nan', 'bool', left);
    if (rules.subnormals) [left, right] = [call('subnormal_compare', 'f32', left, right), float(0)];
    // Some drivers make `!=` false for a NaN.
    return relation === '!=' ? not(binary(left, '==', right)) : binary(left, relation, right);
  }
  const isEquality = relation === '==' || relation === '!=';
  if (from === 'i64') {
    const isLess = (a: Expression, b: Expression): Expression =>
      call(isSigned(operator) ? 'i64_slt' : 'i64_ult', 'bool', a, b);
    if (isEquality) return call(relation === '==' ? 'all' : 'any', 'bool', binary(left, relation, right));
    const strict = relation === '<' || relation === '>=' ? isLess(left, right) : isLess(right, left);
    return relation.endsWith('=') ? not(strict) : strict;
  }
  if (isSigned(operator)) return binary(signExtend(left, from), relation, signExtend(right, from));
  const type = isEquality ? (left.constant ? right : left).type : 'u32';
  return binary(convert(left, type), relation, convert(right, type));
}

function spellCast(
  operator: CastOperator,
  { operands: [source], from, to, held }: Operation,
  rules: FloatRules,
): Expression {
  const signed = isSigned(operator) || operator === 'fptosi';
  const word = (): Expression => (signed ? signExtend(source, from) : convert(source, 'u32'));
  switch (operator) {
    case 'trunc':
      return narrow(
        from === 'i64' ? named(`${source.level === 'unary' ? source.text : `(${source.text})`}.x`, 'u32') : source,
        to,
      );
    case 'zext':
      return to === 'i64' ? call('vec2u', 'vec2u', word(), integer(0)) : word();
    case 'sext':
      return to === 'i64' ? call('i64_from_i32', 'vec2u', word()) : narrow(word(), to);
    case 'fptosi':
    case 'fptoui':
      if (to === 'i64') return call(signed ? 'i64_from_f32' : 'u64_from_f32', 'vec2u', source);
      return narrow(signed ? call('i32', 'i32', source) : call('u32', 'u32', source), to);
    case 'sitofp':
    case 'uitofp':
      if (from === 'i64') return call(signed ? 'f32_from_i64' : 'f32_from_u64', 'f32', source);
      return call(signed || from !== 'i32' || rules.listing ? 'f32' : 'f32_from_u32', 'f32', word());
    case 'bitcast':
    case 'ptrtoint':
    case 'inttoptr':
      return convert(source, held);
    case 'fpext':
    case 'fptrunc':
      throw new Error('A conversion of a double reached the WGSL writer.');
  }
}

export function spell(given: Operation, rules: FloatRules): Expression {
  const { operator } = given;
  const [first, ...others] = given.operands;
  const isConstant = given.operands.every(({ constant }) => constant);
  const operation = isConstant ? { ...given, operands: [atRunTime(first), ...others] } : given;
  if (isIntegerOperator(operator)) return spellInteger(operator, operation);
  if (isComparison(operator)) return spellComparison(operator, operation, rules);
  if (isCast(operator)) return spellCast(operator, operation, rules);
  if (isFloatOperator(operator)) {
    const [usual, careful = usual] = FLOAT[operator];
    const exact = rules.listing ? undefined : ON_SIGN_BIT[operator];
    if (exact) return { ...apply(exact, operation.operands), constant: false };
    return apply(rules.subnormals ? careful : usual, operation.operands);
  }
  if (operator === 'fma' && !rules.software) return call('fma', 'f32', ...operation.operands);
  const operands = given.operands.map((operand) => (operand.type === 'u32' ? convert(operand, 'i32') : operand));
  return { ...call(`${operator}f`, operator === 'ilogb' ? 'i32' : 'f32', ...operands), constant: false };
}
