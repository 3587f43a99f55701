// Rewrites of single instructions.
import { mightBeUninitialized } from './definedness';
import { type Compute, type Instruction, SIZE_OF, typeOf, type Value, type ValueType } from './ir';
import { constantOffset, type Leaves, numberOf, rootOf, spaceNumber } from './leaves';
import { evaluatorOf, isDivision, isMathFunction, type Operator, readScalar } from './operators';
import { certainlyPasses } from './value-checks';

/** What a fold may add to the block. */
interface Emitter {
  readonly leaves: Leaves;
  compute(operator: Operator, operands: Value[]): Value;
  offset(pointer: Value, bytes: number): Value;
  resize(value: Value, type: ValueType, signed: boolean): Value;
}

/** A simpler value that means the same, if there is one. It may add instructions. */
export function fold(instruction: Instruction, emitter: Emitter): Value | undefined {
  const [first, second, third] = instruction.operands;
  switch (instruction.kind) {
    case 'compute':
      return (
        foldConstants(instruction, emitter) ?? foldCast(instruction, emitter) ?? foldIdentity(instruction, emitter)
      );
    case 'select':
      return first.kind === 'constant' ? (first.value ? second : third) : undefined;
    case 'offset': {
      const bytes = numberOf(second);
      if (bytes === 0) return first;
      const { base, offset } = constantOffset(first);
      const isSimplest = bytes === undefined || (base === first && second.type === 'i32');
      return isSimplest ? undefined : emitter.offset(base, offset + bytes);
    }
    case 'subscript': {
      const [index, extent] = [numberOf(second), numberOf(third)];
      return index !== undefined && extent !== undefined && index >= 0 && index < extent ? first : undefined;
    }
    case 'check': {
      const known = instruction.operands.map((each) => (each.kind === 'constant' ? each.value : undefined));
      return certainlyPasses(instruction.check, known) ? emitter.leaves.i32(0) : undefined;
    }
    case 'space': {
      const root = rootOf(first);
      if (root.kind === 'closure') return emitter.leaves.i32(spaceNumber('private'));
      return root.kind === 'address' ? emitter.leaves.i32(spaceNumber(root.variable.space)) : undefined;
    }
    case 'load':
      return foldLoad(instruction, emitter);
    default:
      return undefined;
  }
}

function foldLoad(load: Instruction, { leaves }: Emitter): Value | undefined {
  const { base, offset } = constantOffset(load.operands[0]);
  const type = typeOf(load);
  const fits = (size: number): boolean => offset >= 0 && offset + SIZE_OF[type] <= size;
  if (base.kind === 'closure') return fits(leaves.closureSize) ? leaves.argument(type, offset) : undefined;
  if (base.kind !== 'address' || !base.variable.data || !fits(base.variable.size)) return undefined;
  const { data, pointers = [] } = base.variable;
  const pointer = pointers.find(({ at }) => at < offset + SIZE_OF[type] && offset < at + SIZE_OF.ptr);
  if (pointer)
    return type === 'ptr' && pointer.at === offset && pointer.offset === 0 ? leaves.address(pointer.target) : undefined;
  const value = readScalar(new DataView(data.buffer, data.byteOffset), offset, type);
  return Number.isNaN(value) ? undefined : leaves.constant(type, value);
}

function foldConstants(instruction: Compute, { leaves }: Emitter): Value | undefined {
  const { operator, operands } = instruction;
  const [first, second = first] = operands;
  if (first.kind !== 'constant' || second.kind !== 'constant' || isMathFunction(operator)) return undefined;
  if (isDivision(operator) && !second.value) return undefined;
  // A constant pointer has only 32 bits.
  if (operator === 'inttoptr' && first.type === 'i64' && BigInt(first.value) >> 32n !== 0n) return undefined;
  const value = evaluatorOf(operator, typeOf(first), typeOf(instruction))(first.value, second.value);
  // A number cannot be trusted to keep a NaN's bits.
  return Number.isNaN(value) ? undefined : leaves.constant(typeOf(instruction), value);
}

const UNDOES: Partial<Record<Operator, readonly Operator[]>> = {
  trunc: ['zext', 'sext'],
  bitcast: ['bitcast'],
  inttoptr: ['ptrtoint'],
  ptrtoint: ['inttoptr'],
};

function foldCast({ operator, operands: [source, other], type }: Compute, emitter: Emitter): Value | undefined {
  if (operator === 'inttoptr' && source.kind === 'argument' && source.type === 'i64')
    return emitter.leaves.argument('ptr', source.offset);
  if (source.kind !== 'compute') return undefined;
  const [original] = source.operands;
  if (UNDOES[operator]?.includes(source.operator) && original.type === type) return original;
  if (source.operator !== 'zext') return undefined;
  const isWidenedAlike =
    other?.kind === 'compute' && other.operator === 'zext' && other.operands[0].type === original.type;
  if (isWidenedAlike && /^icmp\.(eq|ne|u)/.test(operator))
    return emitter.compute(operator, [original, other.operands[0]]);
  if (operator === 'icmp.ne' && original.type === 'i1' && isNumber(other, 0)) return original;
  return operator === 'zext' && type !== 'void' ? emitter.resize(original, type, false) : undefined;
}

function isNumber(value: Value | undefined, number: number): boolean {
  return value?.kind === 'constant' && Number(value.value) === number;
}

function foldIdentity({ operator, operands: [left, right] }: Compute, emitter: Emitter): Value | undefined {
  if (emitter.leaves.checked && [left, right ?? left].some(mightBeUninitialized)) return undefined;
  switch (operator) {
    case 'add':
    case 'or':
    case 'xor':
      return isNumber(left, 0) ? right : isNumber(right, 0) ? left : undefined;
    case 'sub':
    case 'shl':
    case 'lshr':
    case 'ashr':
      return isNumber(right, 0) ? left : undefined;
    case 'udiv':
    case 'sdiv':
      return isNumber(right, 1) ? left : undefined;
    case 'mul':
      if (left.kind === 'constant' && right.kind !== 'constant') return emitter.compute('mul', [right, left]);
      if (isNumber(right, 0)) return right;
      return isNumber(right, 1) ? left : undefined;
    default:
      return undefined;
  }
}
