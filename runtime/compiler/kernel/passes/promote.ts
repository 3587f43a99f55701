// Turns variables into SSA values, in the manner of Braun and others: a phi is made only when a load needs it.
import { keepsIds } from '../../abi/sycl-classes';
import type { LlvmType } from '../../llvm/types';
import { Builder } from '../builder';
import { applyReplacements, resolve } from '../control-flow';
import { type Block, type Instruction, SIZE_OF, typeOf, type Value, type Variable } from '../ir';
import type { LoweredKernel } from '../kernel';
import { isLeaf, numberOf } from '../leaves';
import { wrap } from '../operators';
import { findSlices, placeOf, type Slice } from './slices';

/** `layoutOf` gives nothing for a variable that must stay in memory. Returns whether any was promoted. */
export function promoteVariables(
  kernel: LoweredKernel,
  layoutOf: (variable: Variable) => LlvmType | undefined,
): boolean {
  const slices = findSlices(kernel, layoutOf);
  if (slices.size === 0) return false;
  dropMismatchedCopies(kernel, slices);
  new Promotion(kernel, slices).run();
  return true;
}

function slicesIn(
  slices: ReadonlyMap<Variable, Slice[]>,
  pointer: Value,
  size: number,
): { slice: Slice; at: number }[] | undefined {
  const place = placeOf(pointer);
  return (place && slices.get(place.variable))
    ?.filter(({ offset }) => offset >= place!.offset && offset < place!.offset + size)
    .map((slice) => ({ slice, at: slice.offset - place!.offset }));
}

/** A copy between variables that are sliced differently goes through memory: its target waits for a later round. */
function dropMismatchedCopies(kernel: LoweredKernel, slices: Map<Variable, Slice[]>): void {
  for (const { instructions } of kernel.blocks) {
    for (const { kind, operands } of instructions) {
      if (kind !== 'copy') continue;
      const [to, from] = [0, 1].map((index) => slicesIn(slices, operands[index], numberOf(operands[2]) ?? 0));
      if (!to || !from || (to.length === from.length && to.every(({ at }, index) => at === from[index].at))) continue;
      // The finer slices win, since the other variable can take those on where nothing else fixes its own.
      slices.delete(placeOf(operands[to.length < from.length ? 0 : 1])!.variable);
    }
  }
}

class Promotion {
  private readonly builder: Builder;
  private readonly replacements = new Map<Value, Value>();
  /** What each slice holds at the point reached in each block, and in the end at its exit. */
  private readonly contents = new Map<Block, Map<Slice, Value>>();
  private readonly phis = new Map<Block, Instruction[]>();
  private readonly incomplete: { phi: Instruction; block: Block; slice: Slice }[] = [];

  constructor(
    private readonly kernel: LoweredKernel,
    private readonly slices: ReadonlyMap<Variable, Slice[]>,
  ) {
    this.builder = new Builder(kernel.leaves, kernel.blocks[0]);
  }

  run(): void {
    const { kernel, builder } = this;
    for (const block of kernel.blocks) {
      const instructions = block.instructions;
      block.instructions = [];
      builder.block = block;
      this.contents.set(block, new Map());
      for (const instruction of instructions) {
        builder.position = instruction.position;
        if (!this.rewrite(instruction)) block.instructions.push(instruction);
      }
    }
    // Completing one phi may call for others, which this loop then reaches too.
    for (const { phi, block, slice } of this.incomplete)
      phi.operands = block.predecessors.map((from) => this.read(slice, from));
    for (const [block, phis] of this.phis) block.instructions = [...phis, ...block.instructions];
    applyReplacements(kernel, this.replacements);
  }

  /** Returns false where the instruction touches no promoted variable. */
  private rewrite(instruction: Instruction): boolean {
    const [first, second, third] = instruction.operands;
    switch (instruction.kind) {
      case 'load': {
        const slice = slicesIn(this.slices, first, 1)?.[0].slice;
        if (slice) this.replacements.set(instruction, this.builder.reinterpret(this.read(slice), typeOf(instruction)));
        return slice !== undefined;
      }
      case 'store': {
        const slice = slicesIn(this.slices, first, 1)?.[0].slice;
        if (slice) this.write(slice, resolve(second, this.replacements));
        return slice !== undefined;
      }
      case 'fill': {
        const targets = slicesIn(this.slices, first, numberOf(third) ?? 0);
        for (const { slice } of targets ?? []) this.write(slice, this.repeated(second, slice));
        return targets !== undefined;
      }
      case 'copy':
        return this.copy(first, second, numberOf(third) ?? 0, instruction.alignment);
      default:
        return false;
    }
  }

  private copy(target: Value, source: Value, size: number, alignment: number): boolean {
    const { builder } = this;
    const [to, from] = [slicesIn(this.slices, target, size), slicesIn(this.slices, source, size)];
    const parts = to ?? from;
    if (!parts) return false;
    const aligned = (at: number): number => (at === 0 ? alignment : Math.min(alignment, at & -at));
    const values = parts.map(({ slice, at }, index) =>
      from ? this.read(from[index].slice) : builder.load(slice.type, builder.offset(source, at), aligned(at)),
    );
    parts.forEach(({ slice, at }, index) => {
      if (to) this.write(slice, values[index]);
      else builder.store(builder.offset(target, at), values[index], aligned(at));
    });
    return true;
  }

  private repeated(byte: Value, { type, variable, offset }: Slice): Value {
    const { leaves } = this.builder;
    if (byte.kind !== 'constant') return leaves.undefined(type, variable, offset);
    const bits = SIZE_OF[type] === 8 ? 'i64' : type === 'f32' ? 'i32' : type;
    return leaves.constant(bits, wrap(BigInt(byte.value) * 0x0101010101010101n, bits));
  }

  private write(slice: Slice, value: Value): void {
    // An `nd_item` holds every id, so its name would tell none from another.
    if ((!isLeaf(value) || value.kind === 'query') && !keepsIds(slice.variable.type))
      value.name ??= slice.variable.name;
    this.contents.get(this.builder.block)!.set(slice, this.builder.reinterpret(value, slice.type));
  }

  private read(slice: Slice, start = this.builder.block): Value {
    const passed: Block[] = [];
    let value: Value | undefined;
    for (let block = start; !(value ??= this.contents.get(block)!.get(slice)); block = block.predecessors[0]) {
      passed.push(block);
      if (block.predecessors.length !== 1) value = this.valueOnEntry(slice, block);
    }
    for (const block of passed) this.contents.get(block)!.set(slice, value);
    return value;
  }

  private valueOnEntry(slice: Slice, block: Block): Value {
    const { type, variable, offset } = slice;
    if (block.predecessors.length === 0) return this.builder.leaves.undefined(type, variable, offset);
    const phi: Instruction = { kind: 'phi', type, operands: [], name: variable.name };
    (this.phis.get(block) ?? this.phis.set(block, []).get(block)!).push(phi);
    this.incomplete.push({ phi, block, slice });
    return phi;
  }
}
