import { viewOf } from '../../base/bytes';
import { referencesIn, sourceNameOf } from '../abi/closure';
import { accessorLayout, heldPointer } from '../abi/sycl-classes';
import { readPointer, readSizes } from '../llvm/data-layout';
import type { Member, SourceType } from '../llvm/source-type';
import type { Allocation } from '../../base/allocation';
import { type Launch, linearize } from './launch';

/** Memory as the source names it: through an accessor, a pointer or a variable. */
export interface MemoryView {
  /** `tile`, or `params.weights` for a member of a capture. */
  readonly name: string;
  readonly through: 'accessor' | 'pointer' | 'variable';
  /** Absent for a pointer to host memory. */
  readonly allocation?: Allocation;
  readonly element: SourceType;
  /** The address of the element whose indices are all 0. */
  readonly address: number;
  /** How far each index goes. Empty for a scalar variable or an accessor with no dimensions. */
  readonly range: readonly number[];
  /** The extents that lay it out, row-major. They exceed `range` for a ranged accessor. */
  readonly extents: readonly number[];
}

/** Finds the allocation that an address lies in. */
export type AllocationFinder = (address: number) => Allocation | undefined;

const BYTE: SourceType = { kind: 'scalar', name: 'unsigned char', size: 1, encoding: 'unsigned-char' };

/** What the value at `at` refers to, if it is an accessor, a `multi_ptr`, a pointer or a reference. */
export function viewOfValue(
  name: string,
  type: SourceType,
  bytes: DataView,
  at: number,
  find: AllocationFinder,
): MemoryView | undefined {
  const pointer = heldPointer(type);
  if (!pointer) return undefined;
  const start = readPointer(bytes, at + pointer.offset);
  const allocation = find(start);
  const element = pointer.type.target.size > 0 ? pointer.type.target : BYTE;
  const accessor = accessorLayout(type);
  if (!accessor) {
    const count = allocation ? Math.floor((allocation.address + allocation.size - start) / element.size) : 0;
    const range = pointer.type.reference ? [] : [Math.max(0, count)];
    return { name, through: 'pointer', allocation, element, address: start, range, extents: range };
  }

  const read = (member: Member): number[] => readSizes(bytes, at + member.offset, accessor.dimensions);
  const [range, extents] = [read(accessor.range), read(accessor.extent ?? accessor.range)];
  const address = start + (accessor.offset ? linearize(read(accessor.offset), extents) * element.size : 0);
  return { name, through: 'accessor', allocation, element, address, range, extents };
}

/** A variable's own memory, with the dimensions of its array type. */
export function viewOfVariable(name: string, type: SourceType, address: number, allocation?: Allocation): MemoryView {
  const range: number[] = [];
  let element = type;
  for (; element.kind === 'array'; element = element.element) range.push(element.count);
  return { name, through: 'variable', allocation, element, address, range, extents: range };
}

/** The memory that a launch's captures refer to. `closureOffset` is where the closure holds each accessor or pointer. */
export function capturedViews(
  { kernel, closure }: Launch,
  find: AllocationFinder,
): (MemoryView & { closureOffset: number })[] {
  if (!kernel.functionObject) return [];
  const { type, offset } = kernel.functionObject;
  const bytes = viewOf(closure);
  return referencesIn(type).map((part) => {
    const closureOffset = offset + part.offset;
    return { ...viewOfValue(sourceNameOf(part), part.type, bytes, closureOffset, find)!, closureOffset };
  });
}
