import type { Kernel } from '../../kernel/kernel';
import { leavesOf } from '../../kernel/leaves';
import { POINTER_SIZE } from '../../llvm/data-layout';
import { closureField } from './closure-layout';
import { PointerRoots } from './pointer-roots';

/** What must be read from a launch's closure to find its shape. Offsets are into the closure. */
export interface KernelNeeds {
  /** Pointers that the kernel accesses memory through. */
  readonly pointers: readonly number[];
  /** Words that it may turn into such pointers, but that need not be pointers at all. */
  readonly possiblePointers: readonly number[];
  /** It follows pointers that it reads from global memory. */
  readonly followsPointers: boolean;
  readonly floats: readonly number[];
  /** Integers, and pointers as such, whose sizes decide what can be computed in 32 bits. */
  readonly integers: readonly { readonly type: 'i32' | 'i64'; readonly offset: number }[];
  /** Ranges of local accessors, which are compiled in. */
  readonly localRanges: readonly number[];
  /** Offsets of other accessors, which are compiled in where they are 0. */
  readonly accessorOffsets: readonly number[];
}

export function needsOf(kernel: Kernel): KernelNeeds {
  const lowered = kernel.lower('optimised');
  const { accessed } = new PointerRoots(lowered);
  const leaves = leavesOf(lowered);
  const offsetsOf = (type: string): number[] =>
    leaves
      .flatMap((leaf) => (leaf.kind === 'argument' && leaf.type === type ? [leaf.offset] : []))
      .sort((a, b) => a - b);
  const pointers = offsetsOf('ptr').filter((offset) => accessed.has(offset));
  const words = Array.from({ length: lowered.leaves.closureSize / POINTER_SIZE }, (_, index) => POINTER_SIZE * index);
  const mayBePointer = (offset: number): boolean =>
    accessed.has(offset) || (accessed.has('captured') && closureField(kernel, offset)?.type.kind !== 'scalar');
  const members = (accessor: string, name: RegExp): number[] =>
    offsetsOf('i64').filter((offset) => {
      const field = closureField(kernel, offset);
      return field?.accessor === accessor && name.test(field.name);
    });
  return {
    pointers,
    possiblePointers: words.filter((offset) => !pointers.includes(offset) && mayBePointer(offset)),
    followsPointers: accessed.has('stored'),
    floats: offsetsOf('f32'),
    integers: (['i32', 'i64', 'ptr'] as const).flatMap((type) =>
      offsetsOf(type).map((offset) => ({ type: type === 'ptr' ? 'i64' : type, offset })),
    ),
    localRanges: members('local', /\.range(\.\d)?$/),
    accessorOffsets: members('global', /\.offset(\.\d)?$/),
  };
}
