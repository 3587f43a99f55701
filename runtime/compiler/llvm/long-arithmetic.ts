// `long` and `size_t` have 32 bits here, and 64 on most machines. The IR calls both `i32`, as it does `int`, so an
// operation counts as theirs if an object of such a type feeds it or takes its result.
import { type LlvmInstruction, operandsOf } from './instructions';
import type { LlvmFunction } from './module';
import { OperandTypes } from './operand-types';
import type { Operand } from './operands';
import type { ScalarType } from './source-type';

export type LongOperation =
  'add' | 'add_unsigned' | 'add_to_total' | 'multiply' | 'multiply_unsigned' | 'shift' | 'narrow' | 'narrow_unsigned';

type Arithmetic = LlvmInstruction & { kind: 'arithmetic' };

/** The low 32 bits of their results depend on no higher bit of an operand. */
const MODULAR = new Set(['add', 'sub', 'mul', 'shl', 'xor', 'or']);
/** Other library code, such as a hash, overflows on purpose. */
const LIBRARY_SUMS = /^@_ZNSt3__2(10accumulate|13inner_product)/;
/** `plus` and `multiplies` of a `long` or a `size_t`, through which reductions and group algorithms combine. */
const LONG_OPERATORS = /^@_ZNKSt3__2(4plus|10multiplies)I([lm]E|vEclB\w+?I[RKO]*[lm])/;

/** The sums, products, shifts and conversions whose overflow would give another result than it does with 64 bits. */
export function longArithmetic(definition: LlvmFunction): Map<LlvmInstruction, LongOperation> {
  const { module, name } = definition;
  const isOperator = LONG_OPERATORS.test(name);
  if (!isOperator && !LIBRARY_SUMS.test(name) && !module.debugInfo.function(definition.subprogram)?.location)
    return new Map();
  const instructions = definition.blocks.flatMap((block) => block.instructions);
  const makers = new Map(instructions.map((each) => [each.result, each]));
  const users = new Map(instructions.flatMap((each) => operandsOf(each).map(({ text }) => [text, each] as const)));
  const types = new OperandTypes(module, instructions, makers);
  const longAt = (pointer: Operand): ScalarType | undefined => {
    const type = types.at(pointer);
    return type?.kind === 'scalar' && type.long ? type : undefined;
  };

  const comesFromLong = (maker: LlvmInstruction | undefined): boolean => {
    if (maker?.kind === 'load') return longAt(maker.pointer) !== undefined;
    if (maker?.kind !== 'arithmetic' || maker.opcode.includes('cmp')) return false;
    // A shift has the type of its left operand.
    const operands = maker.opcode.includes('sh') ? maker.operands.slice(0, 1) : maker.operands;
    return operands.some(({ text }) => comesFromLong(makers.get(text)));
  };

  const matters = (operation: Arithmetic): boolean => {
    const user = users.get(operation.result!);
    // A temporary, such as the argument of `push_back`, has no known type.
    if (user?.kind === 'store' && types.at(user.pointer)) return longAt(user.pointer) !== undefined;
    if (user?.kind === 'arithmetic' && MODULAR.has(user.opcode)) return matters(user);
    const dropsHighBits = user && 'opcode' in user && (user.opcode === 'and' || user.opcode === 'trunc');
    return user !== undefined && !dropsHighBits && comesFromLong(operation);
  };

  /** A large unsigned number may stand for a negative one, as in `index - 1 + step`, but not in a total that grows. */
  const isRunningTotal = ({ operands, result }: Arithmetic): boolean => {
    const [total, user] = [makers.get(operands[0].text), users.get(result!)];
    return total?.kind === 'load' && user?.kind === 'store' && total.pointer.text === user.pointer.text;
  };

  const operationOf = (each: LlvmInstruction): LongOperation | undefined => {
    if (each.kind === 'cast') {
      const narrows =
        each.opcode === 'trunc'
          ? each.value.type.size === 8
          : /^fpto.i$/.test(each.opcode) && each.value.type.size <= 8;
      const user = narrows ? users.get(each.result!) : undefined;
      const target = user?.kind === 'store' ? longAt(user.pointer) : undefined;
      return target && (target.encoding === 'signed' ? 'narrow' : 'narrow_unsigned');
    }
    if (each.kind !== 'arithmetic' || each.operands[0].type.size !== 4) return undefined;
    const grows = each.opcode === 'add' ? !/^-?1$/.test(each.operands[1].text) : ['mul', 'shl'].includes(each.opcode);
    if (!grows || !(isOperator || matters(each))) return undefined;
    if (each.opcode === 'shl') return 'shift';
    const signed = module.lines[each.line].includes(' nsw ');
    if (each.opcode === 'mul') return signed ? 'multiply' : 'multiply_unsigned';
    return signed ? 'add' : isOperator || isRunningTotal(each) ? 'add_to_total' : 'add_unsigned';
  };

  const checked = new Map<LlvmInstruction, LongOperation>();
  for (const each of instructions) {
    const operation = operationOf(each);
    if (operation) checked.set(each, operation);
  }
  return checked;
}
