import type { LinearMemory } from '../../../base/linear-memory';
import { DEVICE_LIMITS } from '../../../compiler/abi/device-limits';
import { type Leaf, QUERIES, type Query, type ValueType, type Variable } from '../../../compiler/kernel/ir';
import { alignUp } from '../../../compiler/llvm/types';
import { type ControlBlock, REGION_BYTES } from '../control-block';
import { constant } from './emitter';
import type { Input, Layout, Operand, PlacedVariable } from './program';

/** The gap after a private variable, so that a pointer to its end is not taken for one to the next. */
export const VARIABLE_GAP = 4;

export function queryAddress(control: ControlBlock, query: Query, dimension: number): number {
  return control.queries + 4 * (3 * QUERIES.indexOf(query) + dimension);
}

/** Gives a kernel's variables and arguments their places in linear memory, as they turn up. */
export class Placement implements Layout {
  readonly closure: PlacedVariable;
  readonly variables = new Map<Variable, PlacedVariable>();
  readonly argumentRegions = new Map<number, number>();
  private frameEnd = 0;
  private frameAlignment = 16;

  constructor(
    private readonly control: ControlBlock,
    private readonly memory: LinearMemory,
    closureSize: number,
  ) {
    this.closure = this.place({ space: 'constant', size: closureSize, alignment: 16 });
  }

  get frameSize(): number {
    return alignUp(this.frameEnd, this.frameAlignment);
  }

  operandOf(leaf: Leaf, type: ValueType): Operand {
    const { control } = this;
    const input = (address: number, perItem = false, plus = 0): Input => ({
      kind: 'input',
      type,
      address,
      perItem,
      plus,
    });
    const pointer = (address: number): Operand => constant(type, type === 'i64' ? address >>> 0 : address | 0);
    switch (leaf.kind) {
      case 'constant':
        return leaf.type === 'ptr' ? pointer(Number(leaf.value)) : constant(type, leaf.value);
      case 'undefined':
        return constant(type, 0);
      case 'argument':
        return input(this.closure.address + leaf.offset);
      case 'closure':
        return pointer(this.closure.address);
      case 'address': {
        const { address } = this.place(leaf.variable);
        return leaf.variable.space === 'private' ? input(control.frames, true, address) : pointer(address);
      }
      case 'query':
        if (leaf.query === 'local-id') return input(control.localIds[leaf.dimension], true);
        if (leaf.query === 'local-linear-id') return input(control.linearIds, true);
        return input(queryAddress(control, leaf.query, leaf.dimension));
    }
  }

  /** The address of the region record for a pointer. */
  regionOf(leaf: Leaf): number {
    if (leaf.kind === 'closure') return this.closure.region;
    if (leaf.kind === 'address') return this.place(leaf.variable).region;
    if (leaf.kind !== 'argument') return this.control.nowhere;
    if (!this.argumentRegions.has(leaf.offset))
      this.argumentRegions.set(leaf.offset, this.control.reserve(REGION_BYTES));
    return this.argumentRegions.get(leaf.offset)!;
  }

  place(variable: Variable): PlacedVariable {
    const known = this.variables.get(variable);
    if (known) return known;
    const { control } = this;
    const size = variable.size * (variable.perWorkItem ? DEVICE_LIMITS.maxWorkGroupSize : 1);
    const address =
      variable.space === 'private'
        ? this.extendFrame(variable)
        : alignUp(control.reserve(size + variable.alignment), variable.alignment);
    const shadow = variable.space === 'local' ? control.reserve(size) : 0;
    const placed = { variable, address, size, shadow, region: control.reserve(REGION_BYTES) };
    this.variables.set(variable, placed);
    if (variable.data) this.memory.bytes.set(variable.data, address);
    for (const { at, target, offset } of variable.pointers ?? [])
      control.write(address + at, this.place(target).address + offset);
    return placed;
  }

  private extendFrame({ size, alignment }: Variable): number {
    const offset = alignUp(this.frameEnd, alignment);
    this.frameEnd = offset + size + VARIABLE_GAP;
    this.frameAlignment = Math.max(this.frameAlignment, alignment);
    return offset;
  }
}
