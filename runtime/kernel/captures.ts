import { findMember, type SourceType } from '../llvm/source-type';
import type { Allocation } from '../memory/allocation';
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
  const ours = type.kind === 'record' && type.template.startsWith('sycl::');
  const data = ours && type.template.endsWith('accessor') ? findMember(type, 'data_') : undefined;
  const pointer = data ?? (ours ? findMember(type, 'pointer_') : { type, offset: 0 });
  if (pointer?.type.kind !== 'pointer') return undefined;
  const start = bytes.getUint32(at + pointer.offset, true);
  const allocation = find(start);
  const element = pointer.type.target.size > 0 ? pointer.type.target : BYTE;
  if (!data) {
    const count = allocation ? Math.floor((allocation.address + allocation.size - start) / element.size) : 0;
    const range = pointer.type.reference ? [] : [Math.max(0, count)];
    return { name, through: 'pointer', allocation, element, address: start, range, extents: range };
  }

  const dimensions = type.kind === 'record' ? Number(type.templateArguments[1]) : 1;
  const read = (member: string): number[] | undefined => {
    const offset = findMember(type, member)?.offset;
    return offset === undefined
      ? undefined
      : Array.from({ length: dimensions }, (_, index) => bytes.getUint32(at + offset + 4 * index, true));
  };
  const range = read('range_') ?? [];
  const extents = read('extent_') ?? range;
  const address = start + linearize(read('offset_') ?? range.map(() => 0), extents) * element.size;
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
  const bytes = new DataView(closure.buffer, closure.byteOffset, closure.byteLength);
  const walk = (name: string, type: SourceType, at: number): (MemoryView & { closureOffset: number })[] => {
    const view = viewOfValue(name, type, bytes, at, find);
    if (view) return [{ ...view, closureOffset: at }];
    if (type.kind === 'array' && (type.element.kind === 'pointer' || type.element.kind === 'record')) {
      return Array.from({ length: type.count }, (_, index) =>
        walk(`${name}[${index}]`, type.element, at + index * type.element.size),
      ).flat();
    }
    if (type.kind !== 'record') return [];
    // A library's private members, such as the array inside `std::array`, add nothing to a name.
    const nameOf = (member: string): string =>
      member.startsWith('__') || type.template === 'sycl::span' ? '' : member;
    return type.members.flatMap((member) =>
      walk([name, nameOf(member.name)].filter(Boolean).join('.'), member.type, at + member.offset),
    );
  };
  return kernel.functionObject ? walk('', kernel.functionObject.type, kernel.functionObject.offset) : [];
}
