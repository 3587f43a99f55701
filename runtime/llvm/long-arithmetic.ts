// `long` and `size_t` have 32 bits here, and 64 on most machines. The IR calls both `i32`, as it does `int`, so an
// operation counts as theirs if a variable of such a type feeds it or takes its result.
import type { LlvmFunction } from './function';
import { type LlvmInstruction, operandsOf } from './instructions';
import type { LlvmModule } from './module';

export type LongOperation = 'add' | 'add_unsigned' | 'multiply' | 'multiply_unsigned' | 'narrow' | 'narrow_unsigned';

type Arithmetic = LlvmInstruction & { kind: 'arithmetic' };

/** The low 32 bits of their results depend on no higher bit of an operand. */
const MODULAR = new Set(['add', 'sub', 'mul', 'shl', 'xor', 'or']);
/** Other library code, such as a hash, overflows on purpose. */
const LIBRARY_SUMS = /^@_ZNSt3__2(10accumulate|13inner_product)/;
/** `plus` and `multiplies` of a `long` or a `size_t`, through which reductions and group algorithms combine. */
const LONG_OPERATORS = /^@_ZNKSt3__2(4plus|10multiplies)I([lm]E|vEclB\w+?I[RKO]*[lm])/;
const TRANSPARENT_TAGS = new Set(['DW_TAG_typedef', 'DW_TAG_const_type', 'DW_TAG_volatile_type']);

function basicTypeName({ debugInfo }: LlvmModule, id: number | undefined): string {
  const node = id === undefined ? undefined : debugInfo.node(id);
  let type = (node?.node('var') ?? node)?.node('type');
  while (type && TRANSPARENT_TAGS.has(type.raw('tag'))) type = type.node('baseType');
  return type?.kind === 'DIBasicType' ? type.text('name') : '';
}

/** The sums, products and conversions whose overflow would give another result than it does with 64 bits. */
export function longArithmetic(definition: LlvmFunction): Map<LlvmInstruction, LongOperation> {
  const { module, name } = definition;
  const isOperator = LONG_OPERATORS.test(name);
  if (!isOperator && !LIBRARY_SUMS.test(name) && !module.debugInfo.function(definition.subprogram)?.location)
    return new Map();
  const instructions = definition.blocks.flatMap((block) => block.instructions);
  const makers = new Map(instructions.map((each) => [each.result, each]));
  const users = new Map(instructions.flatMap((each) => operandsOf(each).map(({ text }) => [text, each] as const)));
  const variables = new Map(
    instructions.flatMap((each) => (each.kind === 'declare' ? [[each.address.text, each.variable]] : [])),
  );
  const typeAt = (pointer: string): string =>
    basicTypeName(module, variables.get(pointer) ?? module.global(pointer)?.debugInfo);
  const holdsLong = (pointer: string): boolean => /^(unsigned )?long$/.test(typeAt(pointer));

  const comesFromLong = (maker: LlvmInstruction | undefined): boolean => {
    if (maker?.kind === 'load') return holdsLong(maker.pointer.text);
    if (maker?.kind !== 'arithmetic' || maker.opcode.includes('cmp')) return false;
    // A shift has the type of its left operand.
    const operands = maker.opcode.includes('sh') ? maker.operands.slice(0, 1) : maker.operands;
    return operands.some(({ text }) => comesFromLong(makers.get(text)));
  };

  const matters = (operation: Arithmetic): boolean => {
    const user = users.get(operation.result!);
    if (user?.kind === 'store') return holdsLong(user.pointer.text);
    if (user?.kind === 'arithmetic' && MODULAR.has(user.opcode)) return matters(user);
    const dropsHighBits = user && 'opcode' in user && (user.opcode === 'and' || user.opcode === 'trunc');
    return user !== undefined && !dropsHighBits && comesFromLong(operation);
  };

  /** Unsigned sums wrap on purpose in `index - 1 + step`, so only a total that grows counts. */
  const isRunningTotal = ({ operands, result }: Arithmetic): boolean => {
    const [total, user] = [makers.get(operands[0].text), users.get(result!)];
    return total?.kind === 'load' && user?.kind === 'store' && total.pointer.text === user.pointer.text;
  };

  const checked = new Map<LlvmInstruction, LongOperation>();
  for (const each of instructions) {
    if (each.kind === 'cast' && each.opcode === 'trunc' && each.value.type.size === 8) {
      const user = users.get(each.result!);
      const target = user?.kind === 'store' ? user.pointer.text : undefined;
      if (target && holdsLong(target)) checked.set(each, typeAt(target) === 'long' ? 'narrow' : 'narrow_unsigned');
    }
    if (each.kind !== 'arithmetic' || each.operands[0].type.size !== 4) continue;
    const isSum = each.opcode === 'add' && !/^-?1$/.test(each.operands[1].text);
    if (!(isSum || each.opcode === 'mul') || !(isOperator || matters(each))) continue;
    const signed = module.lines[each.line].includes(' nsw ');
    if (!isSum) checked.set(each, signed ? 'multiply' : 'multiply_unsigned');
    else if (signed || isOperator || isRunningTotal(each)) checked.set(each, signed ? 'add' : 'add_unsigned');
  }
  return checked;
}
