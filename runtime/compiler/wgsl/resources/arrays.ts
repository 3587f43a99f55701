// A shader's memory is WGSL arrays. Each stands for an allocation, the heap, a variable or the closure.
import type { Instruction, Value, Variable } from '../../kernel/ir';
import type { Kernel } from '../../kernel/kernel';
import { product } from '../../kernel/launch';
import type { Leaves } from '../../kernel/leaves';
import { closureField, holdsSigned } from '../analysis/closure-layout';
import type { Inputs } from './inputs';
import type { Names } from '../syntax/names';
import type { PointerRoots, Root } from '../analysis/pointer-roots';
import type { LaunchShape } from '../shape';

/** Variables get addresses where the host's stack is, which no pointer to an allocation can have. */
const FIRST_VARIABLE_ADDRESS = 0x1000;
const VARIABLE_GAP = 64;

export interface ShaderArray {
  readonly name: string;
  readonly space: 'storage' | 'workgroup' | 'private' | 'constant' | 'closure';
  /** Which of the shape's memories it is. */
  readonly memory?: number;
  /** In bytes. Storage has no fixed size. */
  readonly size?: number;
  readonly variable?: Variable;
  /** The address of its first byte, and its size, as the shader gets them. */
  readonly base: Value;
  readonly extent: Value;
  /** The source calls its elements signed integers. */
  readonly signed: boolean;
  readonly uses: ArrayUse[];
}

export interface ArrayUse {
  readonly instruction: Instruction;
  readonly writes: boolean;
  /** `bits` moves words of any type, and `part` less than a word. */
  readonly as: 'float' | 'integer' | 'bits' | 'part';
}

/** The arrays that one access may reach. Where there are several, it goes by address and not by index. */
export type Place = readonly ShaderArray[];

export const isWritten = ({ uses }: ShaderArray): boolean => uses.some(({ writes }) => writes);
export const isShared = ({ space }: ShaderArray): boolean => space === 'storage' || space === 'workgroup';

/** Neighbours may write the other bytes of a word at the same time, so writing a part of one is atomic too. */
export function isAtomic(array: ShaderArray): boolean {
  const needsAtomics = ({ instruction, writes, as }: ArrayUse): boolean =>
    writes && (as === 'part' || instruction.kind === 'atomic');
  return isShared(array) && array.uses.some(needsAtomics);
}

export function elementOf(array: ShaderArray): 'f32' | 'i32' | 'u32' {
  const { uses, space, signed } = array;
  if (space === 'closure') return 'u32';
  if (uses.every(({ as }) => as === 'float')) return isAtomic(array) ? 'u32' : 'f32';
  const comparesSigned = uses.some(
    ({ instruction }) => instruction.kind === 'atomic' && /^(min|max)$/.test(instruction.operation),
  );
  return (signed || comparesSigned) && uses.every(({ as }) => as === 'integer') ? 'i32' : 'u32';
}

export class ShaderArrays {
  private readonly known = new Map<number | Variable | 'closure', ShaderArray>();
  private readonly addresses = new Map<Variable | 'closure', number>();
  private nextAddress = FIRST_VARIABLE_ADDRESS;

  constructor(
    private readonly kernel: Kernel,
    private readonly shape: LaunchShape,
    private readonly roots: PointerRoots,
    private readonly context: { leaves: Leaves; inputs: Inputs; names: Names },
  ) {}

  /** Those that the shader accesses, with memories in the order of their captures. */
  all(): ShaderArray[] {
    const used = [...this.known.values()].filter(({ uses }) => uses.length > 0);
    return used.sort((a, b) => (a.memory ?? Infinity) - (b.memory ?? Infinity) || 0);
  }

  placeOf(pointer: Value): ShaderArray[] {
    return [...new Set([...this.roots.of(pointer)].flatMap((root) => this.arraysOf(root)))];
  }

  addressOf(target: Variable | 'closure'): number {
    if (!this.addresses.has(target)) {
      const alignment = Math.max(VARIABLE_GAP, target === 'closure' ? 0 : target.alignment);
      const address = Math.ceil(this.nextAddress / alignment) * alignment;
      this.addresses.set(target, address);
      this.nextAddress = address + this.sizeOf(target) + VARIABLE_GAP;
    }
    return this.addresses.get(target)!;
  }

  /** A constant's words, with the addresses that it holds filled in. */
  dataOf({ data = new Uint8Array(), size, pointers = [] }: Variable): Uint8Array {
    const bytes = new Uint8Array(Math.max(1, Math.ceil(size / 4)) * 4);
    bytes.set(data.subarray(0, size));
    const view = new DataView(bytes.buffer);
    for (const { at, target, offset } of pointers) view.setUint32(at, this.addressOf(target) + offset, true);
    return bytes;
  }

  private sizeOf(target: Variable | 'closure'): number {
    if (target === 'closure') return this.shape.closureSize;
    return target.size * (target.perWorkItem ? product(this.shape.localRange) : 1);
  }

  private arraysOf(root: Root): ShaderArray[] {
    const { memories, pointers } = this.shape;
    if (typeof root === 'object' || root === 'closure') return [this.find(root)];
    if (typeof root === 'number') return pointers[root] ? [this.find(pointers[root].memory)] : [];
    if (root === 'captured') return Object.values(pointers).map(({ memory }) => this.find(memory));
    return memories.flatMap(({ kind }, memory) => (kind === 'heap' ? [this.find(memory)] : []));
  }

  private find(key: number | Variable | 'closure'): ShaderArray {
    if (!this.known.has(key)) this.known.set(key, typeof key === 'number' ? this.ofMemory(key) : this.ofVariable(key));
    return this.known.get(key)!;
  }

  private ofMemory(memory: number): ShaderArray {
    const { inputs, names } = this.context;
    const described = this.shape.memories[memory];
    const [offset] = Object.entries(this.shape.pointers).find(([, pointer]) => pointer.memory === memory) ?? [];
    const field = described.kind === 'heap' ? undefined : closureField(this.kernel, Number(offset));
    const name = names.fresh(field?.name ?? (described.kind === 'heap' ? 'heap' : `${described.kind}_memory`));
    return {
      name,
      memory,
      ...(described.kind === 'local' ? { space: 'workgroup', size: described.size } : { space: 'storage' }),
      base: inputs.parameter({ kind: 'address', memory }, `${name}_address`),
      extent: inputs.parameter({ kind: 'size', memory }, `${name}_bytes`),
      signed: holdsSigned(field?.type),
      uses: [],
    };
  }

  private ofVariable(target: Variable | 'closure'): ShaderArray {
    const { leaves, names } = this.context;
    const size = this.sizeOf(target);
    const common = { size, base: leaves.i32(this.addressOf(target)), extent: leaves.i32(size), uses: [] };
    if (target === 'closure') return { ...common, name: names.fresh('closure'), space: 'closure', signed: false };
    return {
      ...common,
      name: names.fresh(target.name ?? (target.perWorkItem ? 'group_scratch' : `${target.space}_memory`)),
      space: target.space === 'local' ? 'workgroup' : target.space,
      variable: target,
      signed: holdsSigned(target.type),
    };
  }
}
