// The operators in WebAssembly. `compiler/kernel/operators.ts` defines what each must give.
import type { ValueType } from '../../../compiler/kernel/ir';
import {
  BITS_OF,
  type CastOperator,
  type FloatOperator,
  type IntegerOperator,
  isCast,
  isComparison,
  isDivision,
  isFloatOperator,
  isSigned,
  type MathFunction,
  type Operator,
} from '../../../compiler/kernel/operators';
import type { Operand } from '../checked-ir/program';
import { type WasmFunction, wasmType } from '../../../base/wasm-writer';

const NAMES: Readonly<Record<IntegerOperator | FloatOperator, string>> = {
  add: 'add',
  sub: 'sub',
  mul: 'mul',
  udiv: 'div_u',
  urem: 'rem_u',
  sdiv: 'div_s',
  srem: 'rem_s',
  shl: 'shl',
  lshr: 'shr_u',
  ashr: 'shr_s',
  and: 'and',
  or: 'or',
  xor: 'xor',
  ctlz: 'clz',
  cttz: 'ctz',
  ctpop: 'popcnt',
  fadd: 'add',
  fsub: 'sub',
  fmul: 'mul',
  fdiv: 'div',
  fneg: 'neg',
  fabs: 'abs',
  sqrt: 'sqrt',
  floor: 'floor',
  ceil: 'ceil',
  ftrunc: 'trunc',
  rint: 'nearest',
  copysign: 'copysign',
};

/** Leaves the result on the stack. `push` puts an operand there, and may be called more than once for each. */
export function emitOperator(
  code: WasmFunction,
  operator: Exclude<Operator, MathFunction>,
  operands: readonly Operand[],
  result: ValueType,
  push: (operand: Operand) => void,
): void {
  const from = operands[0].type;
  const type = wasmType(from);
  const spareBits = isSigned(operator) ? 32 - BITS_OF[from] : 0;
  const read = (operand: Operand): void => {
    push(operand);
    if (spareBits > 0) code.i32(spareBits).op('i32.shl').i32(spareBits).op('i32.shr_s');
  };

  if (isComparison(operator)) {
    const [, sign, test] = /^icmp\.([us]?)(..)$/.exec(operator) ?? ['', '', operator.slice(-2)];
    operands.forEach(read);
    return void code.op(`${type}.${test}${sign && `_${sign}`}`);
  }
  if (isCast(operator)) {
    read(operands[0]);
    const name = castName(operator, from, result);
    if (name) code.op(name);
  } else if (
    isDivision(operator) &&
    !(operands[1].kind === 'constant' && ![0, -1].includes(Number(operands[1].value)))
  ) {
    // WebAssembly traps on a zero divisor, and on the one signed quotient that overflows.
    read(operands[1]);
    code.op(`${type}.eqz`).open('if', type).constant(type, 0).op('else');
    if (operator === 'sdiv') {
      read(operands[1]);
      code.constant(type, -1).op(`${type}.eq`).open('if', type).constant(type, 0);
      read(operands[0]);
      code.op(`${type}.sub`).op('else');
    }
    operands.forEach(read);
    code.op(`${type}.${NAMES[operator]}`).op('end');
    if (operator === 'sdiv') code.op('end');
  } else {
    operands.forEach(read);
    code.op(`${type}.${NAMES[operator]}`);
  }
  if (BITS_OF[result] < 32 && !isFloatOperator(operator)) code.i32(2 ** BITS_OF[result] - 1).op('i32.and');
}

function castName(operator: CastOperator, source: ValueType, result: ValueType): string | undefined {
  const [from, to] = [wasmType(source), wasmType(result)];
  switch (operator) {
    case 'trunc':
      return from === to ? undefined : 'i32.wrap_i64';
    case 'zext':
    case 'sext':
      return from === to ? undefined : `i64.extend_i32_${operator === 'sext' ? 's' : 'u'}`;
    case 'fptrunc':
      return 'f32.demote_f64';
    case 'fpext':
      return 'f64.promote_f32';
    case 'fptoui':
    case 'fptosi':
      return `${to}.trunc_sat_${from}_${operator[4]}`;
    case 'uitofp':
    case 'sitofp':
      return `${to}.convert_${from}_${operator[0]}`;
    case 'bitcast':
      return `${to}.reinterpret_${from}`;
    case 'ptrtoint':
    case 'inttoptr':
      return undefined;
  }
}
