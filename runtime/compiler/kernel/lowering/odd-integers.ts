// Clang reads and writes a run of bit-fields as one integer, of any whole number of bytes. This translates what it
// does with those that the kernel IR has no type for.
import type { LlvmInstruction } from '../../llvm/instructions';
import type { LlvmModule } from '../../llvm/module';
import type { Operand } from '../../llvm/operands';
import type { LlvmType } from '../../llvm/types';
import type { Builder } from '../builder';
import type { KernelForm, Value } from '../ir';
import { type Limb, limbsOf, oddWidthOf } from '../limbs';
import { BITS_OF } from '../operators';
import { type Bit, bitsOf, type BitString, constantBits, sliceOf, valueOfBits } from './bit-strings';
import { unsupported, valueType } from './rejection';

type Of<Kind extends LlvmInstruction['kind']> = LlvmInstruction & { kind: Kind };

/** Clang's names for the steps of reading and writing a bit-field. */
const BIT_FIELD_STEP = /^%bf\.(load|value|shl|lshr|ashr|clear|set)\d*$/;

function needsLimbs(type: LlvmType, name: string, form: KernelForm): boolean {
  if (type.kind !== 'integer' || type.bits !== 64) return oddWidthOf(type) !== undefined;
  return form !== 'optimised' && BIT_FIELD_STEP.test(name);
}

/** The checked forms count a 64-bit run too, so that writing a field in one half does not pass for writing the other. */
export function isOnOddInteger(instruction: LlvmInstruction, form: KernelForm): boolean {
  switch (instruction.kind) {
    case 'load':
      return !instruction.ordering && needsLimbs(instruction.type, instruction.result!, form);
    case 'store': {
      // A field that was read may be stored anywhere, and is then an ordinary value.
      const { type, text } = instruction.value;
      return !instruction.ordering && needsLimbs(type, text.startsWith('%bf.set') ? text : '', form);
    }
    case 'cast':
      return (oddWidthOf(instruction.type) ?? oddWidthOf(instruction.value.type)) !== undefined;
    case 'arithmetic':
      return needsLimbs(instruction.operands[0].type, instruction.result!, form);
    default:
      return false;
  }
}

/** Whether this masks a bit-field out in order to write it. Clang gives the mask of a read the same name. */
export function keepsNeighbours({ result, endLine }: LlvmInstruction, { lines }: LlvmModule): boolean {
  return result !== undefined && result.startsWith('%bf.clear') && lines[endLine].trimStart().startsWith('%bf.set');
}

/** Each gives its result where a constant bit settles that. */
const BITWISE = {
  and: (constant, other) => (constant ? other : 0),
  or: (constant, other) => (constant ? 1 : other),
  xor: (constant, other) => (constant ? undefined : other),
} satisfies Record<string, (constant: 0 | 1, other: Bit) => Bit | undefined>;

/** The odd integers of one inlined call. */
export class OddIntegers {
  private readonly strings = new Map<string, BitString>();

  constructor(
    private readonly builder: Builder,
    private readonly module: LlvmModule,
    private readonly valueOf: (operand: Operand) => Value,
  ) {}

  /** Takes an instruction that `isOnOddInteger`. Returns its result, if it has an ordinary type. */
  translate(instruction: LlvmInstruction): Value | undefined {
    if (instruction.kind === 'store') this.store(instruction);
    if (instruction.kind === 'load') this.strings.set(instruction.result!, this.load(instruction));
    if (instruction.kind === 'arithmetic') this.strings.set(instruction.result!, this.arithmetic(instruction));
    if (instruction.kind !== 'cast') return undefined;
    const bits = this.cast(instruction);
    if (!oddWidthOf(instruction.type)) return valueOfBits(this.builder, bits, valueType(instruction.type));
    this.strings.set(instruction.result!, bits);
    return undefined;
  }

  /** One of its results as an ordinary value. */
  compute({ text, type }: Operand): Value {
    const ordinary = valueType(type);
    return valueOfBits(this.builder, this.strings.get(text)!, ordinary);
  }

  private read(operand: Operand): BitString {
    const width = oddWidthOf(operand.type);
    if (width && operand.kind === 'integer') return constantBits(operand.value, width);
    return this.strings.get(operand.text) ?? bitsOf(this.valueOf(operand));
  }

  private load({ type, pointer, alignment }: Of<'load'>): BitString {
    const { builder } = this;
    const [start, width] = [this.valueOf(pointer), oddWidthOf(type) ?? 64];
    const limbs = limbsOf(width).map((limb) =>
      builder.load(limb.type, builder.offset(start, limb.offset), alignmentOf(limb, alignment)),
    );
    return limbs.flatMap(bitsOf).slice(0, width);
  }

  /** Limbs that do not change are written too: neighbouring bit-fields are one memory location, and can race. */
  private store({ value, pointer, alignment }: Of<'store'>): void {
    const { builder } = this;
    const [start, bits] = [this.valueOf(pointer), this.read(value)];
    for (const limb of limbsOf(bits.length)) {
      const part = valueOfBits(builder, sliceOf(bits, 8 * limb.offset, BITS_OF[limb.type]), limb.type);
      builder.store(builder.offset(start, limb.offset), part, alignmentOf(limb, alignment));
    }
  }

  private cast({ opcode, value, type }: Of<'cast'>): BitString {
    if (type.kind !== 'integer' || value.type.kind !== 'integer')
      throw unsupported(`this conversion of a ${oddWidthOf(type) ?? oddWidthOf(value.type)}-bit integer`);
    const bits = this.read(value);
    return sliceOf(bits, 0, type.bits, opcode === 'sext' ? bits.at(-1) : 0);
  }

  private arithmetic(instruction: Of<'arithmetic'>): BitString {
    const { opcode, operands } = instruction;
    const [left, right] = operands.map((operand) => this.read(operand));
    if (opcode === 'and' || opcode === 'or' || opcode === 'xor') {
      const bits = this.bitwise(opcode, left, right);
      if (!keepsNeighbours(instruction, this.module)) return bits;
      return bits.map((bit) => (typeof bit === 'number' ? bit : { ...bit, kept: true }));
    }
    const [, count] = operands;
    if (count.kind !== 'integer' || !['shl', 'lshr', 'ashr'].includes(opcode))
      throw unsupported(`arithmetic on a ${left.length}-bit integer`);
    const start = Number(opcode === 'shl' ? -count.value : count.value);
    return sliceOf(left, start, left.length, opcode === 'ashr' ? left.at(-1) : 0);
  }

  private bitwise(operator: keyof typeof BITWISE, left: BitString, right: BitString): BitString {
    const { builder } = this;
    const settled = left.map((one, at) => {
      const other = right[at];
      if (typeof other === 'number') return BITWISE[operator](other, one);
      return typeof one === 'number' ? BITWISE[operator](one, other) : undefined;
    });
    if (settled.every((bit) => bit !== undefined)) return settled;
    const limbs = limbsOf(left.length).map(({ offset, type }) =>
      builder.compute(
        operator,
        [left, right].map((bits) => valueOfBits(builder, sliceOf(bits, 8 * offset, BITS_OF[type]), type)),
      ),
    );
    return limbs.flatMap(bitsOf).slice(0, left.length);
  }
}

function alignmentOf({ offset }: Limb, ofWhole: number): number {
  return offset === 0 ? ofWhole : Math.min(ofWhole, offset & -offset);
}
