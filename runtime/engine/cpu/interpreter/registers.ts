import type { Scalar, ValueType } from '../../../compiler/kernel/ir';
import { writeScalar } from '../../../compiler/kernel/operators';
import type { LinearMemory } from '../../../base/linear-memory';
import type { Input, Operand } from '../checked-ir/program';

/** Work-items have a row of words each. `base` is where the running one's starts. */
export type Reader = (base: number) => Scalar;
export type Writer = (base: number, value: Scalar) => void;

export const isWide = (type: ValueType): boolean => type === 'i64' || type === 'f64';
export const isWord = (type: ValueType): boolean => !isWide(type) && type !== 'f32';

/**
 * The registers of a whole work-group, two words each. Constants and inputs have registers too, so every operand is
 * read alike. Values are kept as bits, so that copying a NaN does not change it.
 */
export class RegisterFile {
  readonly words: Int32Array;
  /** The length of a work-item's row. */
  readonly width: number;
  private readonly singles: Float32Array;
  private readonly doubles: Float64Array;
  private readonly longs: BigInt64Array;
  private readonly fixed = new Map<Operand, number>();
  private readonly inputs: [Input, number][] = [];

  constructor(
    operands: Iterable<Operand>,
    private readonly registerCount: number,
    private readonly items: number,
  ) {
    const slots = new Map<string, number>();
    for (const operand of operands) {
      if (operand.kind === 'register') continue;
      const key =
        operand.kind === 'input'
          ? `${operand.type} at ${operand.address} ${operand.plus}`
          : `${operand.type} ${Object.is(operand.value, -0) ? '-0' : operand.value}`;
      if (!slots.has(key)) {
        slots.set(key, 2 * (registerCount + slots.size));
        if (operand.kind === 'input') this.inputs.push([operand, slots.get(key)!]);
      }
      this.fixed.set(operand, slots.get(key)!);
    }
    this.width = 2 * (registerCount + slots.size);
    const buffer = new ArrayBuffer(4 * this.width * items);
    [this.words, this.singles, this.doubles, this.longs] = [
      new Int32Array(buffer),
      new Float32Array(buffer),
      new Float64Array(buffer),
      new BigInt64Array(buffer),
    ];
    const firstRow = new DataView(buffer);
    for (const [operand, slot] of this.fixed)
      if (operand.kind === 'constant') writeScalar(firstRow, 4 * slot, operand.type, operand.value);
  }

  slotOf(operand: Operand): number {
    return operand.kind === 'register' ? 2 * operand.index : this.fixed.get(operand)!;
  }

  /** Reads the group's inputs from memory. */
  loadInputs({ view }: LinearMemory): void {
    const { words, width } = this;
    for (const [{ type, address, perItem }, slot] of this.inputs)
      if (!perItem) loadBits(view, address, type, words, slot);
    for (let item = 1; item < this.items; item++)
      words.copyWithin(item * width + 2 * this.registerCount, 2 * this.registerCount, width);
    for (const [{ address, perItem, plus }, slot] of this.inputs) {
      for (let item = 0; perItem && item < this.items; item++)
        words[item * width + slot] = view.getInt32(address + 4 * item, true) + plus;
    }
  }

  reader(operand: Operand): Reader {
    const { words, singles, doubles, longs } = this;
    const slot = this.slotOf(operand);
    if (operand.type === 'f32') return (base) => singles[base + slot];
    if (operand.type === 'f64') return (base) => doubles[(base + slot) >> 1];
    return operand.type === 'i64' ? (base) => longs[(base + slot) >> 1] : (base) => words[base + slot];
  }

  writer(operand: Operand): Writer {
    const { words, singles, doubles, longs } = this;
    const slot = this.slotOf(operand);
    if (operand.type === 'f32') return (base, value) => (singles[base + slot] = value as number);
    if (operand.type === 'f64') return (base, value) => (doubles[(base + slot) >> 1] = value as number);
    if (operand.type === 'i64') return (base, value) => (longs[(base + slot) >> 1] = value as bigint);
    return (base, value) => (words[base + slot] = value as number);
  }
}

export function loadBits(view: DataView, address: number, type: ValueType, words: Int32Array, slot: number): void {
  if (type === 'i1') words[slot] = view.getUint8(address) & 1;
  else if (type === 'i8') words[slot] = view.getUint8(address);
  else if (type === 'i16') words[slot] = view.getUint16(address, true);
  else words[slot] = view.getInt32(address, true);
  if (isWide(type)) words[slot + 1] = view.getInt32(address + 4, true);
}

export function storeBits(view: DataView, address: number, size: number, words: Int32Array, slot: number): void {
  if (size === 1) view.setInt8(address, words[slot]);
  else if (size === 2) view.setInt16(address, words[slot], true);
  else view.setInt32(address, words[slot], true);
  if (size === 8) view.setInt32(address + 4, words[slot + 1], true);
}
