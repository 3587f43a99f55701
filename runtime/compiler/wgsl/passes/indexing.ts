// Replaces the pointer of each access by an index into the array that it points into.
import { Builder } from '../../kernel/builder';
import { instructionsOf, phisOf, pointersOf } from '../../kernel/control-flow';
import { type Instruction, type KernelFunction, SIZE_OF, typeOf, type Value } from '../../kernel/ir';
import type { LoweredKernel } from '../../kernel/kernel';
import { isLeaf, numberOf, rootsOf } from '../../kernel/leaves';
import type { Inputs } from '../resources/inputs';
import type { Place, ShaderArray, ShaderArrays, ArrayUse } from '../resources/arrays';
import type { LaunchShape } from '../shape';

/** An access counts in words where it is aligned to them, and otherwise in bytes. A copy's length does too. */
export type Unit = 1 | 4;

export interface Access {
  readonly unit: Unit;
  /** One for each of its pointers. */
  readonly places: readonly Place[];
  /** It lies within one word. */
  readonly contained: boolean;
}

const constantOf = (value: Value): number => numberOf(value) ?? NaN;

function isMultipleOfFour(bytes: Value): boolean {
  if (bytes.kind !== 'compute') return constantOf(bytes) % 4 === 0;
  const { operator, operands } = bytes;
  if (operator === 'add' || operator === 'sub') return operands.every(isMultipleOfFour);
  if (operator === 'shl') return (constantOf(operands[1]) & 31) >= 2;
  return operator === 'mul' && constantOf(operands[1]) % 4 === 0;
}

class Indexer {
  readonly accesses = new Map<Value, Access>();
  private readonly indices = { 1: new Map<Value, Value>(), 4: new Map<Value, Value>() };
  private readonly phis: { pointer: Value; index: Value; array: ShaderArray; unit: Unit }[] = [];
  /** The pointers that are a whole number of words into their array by the way that they are computed. */
  private readonly aligned: Set<Value>;

  constructor(
    private readonly kernel: KernelFunction,
    private readonly builder: Builder,
    private readonly shape: LaunchShape,
    private readonly arrays: ShaderArrays,
    private readonly inputs: Inputs,
  ) {
    this.aligned = new Set(instructionsOf(kernel).filter(({ type }) => type === 'ptr'));
    for (let size = -1; size !== this.aligned.size;) {
      size = this.aligned.size;
      for (const pointer of this.aligned) if (!this.staysAligned(pointer)) this.aligned.delete(pointer);
    }
  }

  run(): void {
    for (const block of this.kernel.blocks) {
      const phis = phisOf(block);
      const instructions = block.instructions.slice(phis.length);
      block.instructions = [...phis];
      this.builder.block = block;
      for (const phi of phis) if (phi.type === 'ptr') this.indexPointer(phi);
      for (const instruction of instructions) {
        this.builder.position = instruction.position;
        if (pointersOf(instruction).length > 0) this.rewriteAccess(instruction);
        block.instructions.push(instruction);
        if (instruction.type === 'ptr') this.indexPointer(instruction);
      }
    }
    for (const { pointer, index, array, unit } of this.phis) {
      index.operands = pointer.operands.map((operand) => this.indexOf(operand, array, unit));
    }
  }

  private isAligned(pointer: Value): boolean {
    if (pointer.kind === 'argument') return this.shape.pointers[pointer.offset]?.start !== 'bytes';
    return isLeaf(pointer) || this.aligned.has(pointer);
  }

  private staysAligned({ kind, operands }: Value): boolean {
    if (kind === 'offset') return this.isAligned(operands[0]) && isMultipleOfFour(operands[1]);
    const choices = kind === 'phi' ? operands : kind === 'select' ? operands.slice(1) : [];
    return choices.length > 0 && choices.every((choice) => this.isAligned(choice));
  }

  private indexPhi(pointer: Instruction, array: ShaderArray, unit: Unit): Value {
    const index: Instruction = { kind: 'phi', type: 'i32', operands: [] };
    this.builder.block.instructions.unshift(index);
    this.phis.push({ pointer, index, array, unit });
    return index;
  }

  /** Computes the index beside the pointer. Whichever of them goes unused is removed later. */
  private indexPointer(pointer: Instruction): void {
    const [array, other] = this.arrays.placeOf(pointer);
    if (!array || other) return;
    for (const unit of this.isAligned(pointer) ? ([1, 4] as const) : ([1] as const)) {
      const index = this.computeIndex(pointer, array, unit);
      if (!isLeaf(index) && pointer.name) index.name ??= `${pointer.name}_${unit === 4 ? 'index' : 'offset'}`;
      this.indices[unit].set(pointer, index);
    }
  }

  private computeIndex(pointer: Instruction, array: ShaderArray, unit: Unit): Value {
    const { builder } = this;
    const [first, second, third] = pointer.operands;
    const indexOf = (operand: Value): Value => this.indexOf(operand, array, unit);
    if (pointer.kind === 'phi' && rootsOf(pointer).every(isLeaf)) return this.indexPhi(pointer, array, unit);
    switch (pointer.kind) {
      case 'offset':
        return builder.compute('add', [indexOf(first), unit === 4 ? this.inWords(second) : second]);
      case 'select':
        return builder.select(first, indexOf(second), indexOf(third));
      default:
        return builder.compute('sub', [builder.addressIn(pointer), array.base]);
    }
  }

  private inWords(bytes: Value): Value {
    const { builder } = this;
    if (bytes.kind !== 'compute') return builder.leaves.i32(constantOf(bytes) >> 2);
    const [left, right] = bytes.operands;
    if (bytes.operator === 'shl')
      return builder.compute('shl', [left, builder.leaves.i32((constantOf(right) & 31) - 2)]);
    return builder.compute(bytes.operator, [bytes.operator === 'mul' ? left : this.inWords(left), this.inWords(right)]);
  }

  private indexOf(pointer: Value, array: ShaderArray, unit: Unit): Value {
    const known = this.indices[unit].get(pointer);
    if (known) return known;
    const described = pointer.kind === 'argument' ? this.shape.pointers[pointer.offset] : undefined;
    if (pointer.kind !== 'argument' || !described || described.start === 'zero') return this.builder.leaves.i32(0);
    const start = { kind: 'start', offset: pointer.offset, memory: described.memory, unit } as const;
    return this.inputs.parameter(start, `${this.inputs.nameOf(pointer.offset) ?? array.name}_start`);
  }

  private locate(pointer: Value, place: Place, unit: Unit): Value {
    const { builder } = this;
    const isExact = this.arrays.placeOf(pointer).length === 1;
    if (isExact && place.length === 1 && (unit === 1 || this.isAligned(pointer)))
      return this.indexOf(pointer, place[0], unit);
    let bytes = builder.addressIn(pointer);
    if (place.length === 1) {
      bytes = isExact ? this.indexOf(pointer, place[0], 1) : builder.compute('sub', [bytes, place[0].base]);
    }
    return unit === 1 ? bytes : builder.compute('lshr', [bytes, builder.leaves.i32(2)]);
  }

  private rewriteAccess(instruction: Instruction): void {
    const { kind, operands } = instruction;
    const pointers = pointersOf(instruction);
    const isBlock = kind === 'copy' || kind === 'fill';
    const type = isBlock ? undefined : typeOf(kind === 'load' ? instruction : operands[1]);
    const declared = 'alignment' in instruction ? instruction.alignment : 4;
    const isAligned = declared >= 4 || pointers.every((pointer) => this.isAligned(pointer));
    const unit = isAligned && (type ? SIZE_OF[type] >= 4 : isMultipleOfFour(operands[2])) ? 4 : 1;
    const contained = type !== undefined && SIZE_OF[type] <= (isAligned ? 4 : declared);

    const places = pointers.map((pointer, index) => {
      const writes = index === 0 && kind !== 'load' && !(kind === 'atomic' && instruction.operation === 'load');
      const place = this.arrays.placeOf(pointer).filter(({ space }) => !writes || !/constant|closure/.test(space));
      const isTyped = place.length === 1 && contained;
      const as: ArrayUse['as'] = unit === 1 ? 'part' : !isTyped ? 'bits' : type === 'f32' ? 'float' : 'integer';
      for (const array of place) array.uses.push({ instruction, writes, as });
      operands[index] = this.locate(pointer, place, unit);
      return place;
    });
    if (isBlock && unit === 4) operands[2] = this.inWords(operands[2]);
    this.accesses.set(instruction, { unit, places, contained });
  }
}

export function indexAccesses(
  kernel: LoweredKernel,
  shape: LaunchShape,
  arrays: ShaderArrays,
  inputs: Inputs,
): Map<Value, Access> {
  const indexer = new Indexer(kernel, new Builder(kernel.leaves, kernel.blocks[0]), shape, arrays, inputs);
  indexer.run();
  kernel.indexed = true;
  return indexer.accesses;
}
