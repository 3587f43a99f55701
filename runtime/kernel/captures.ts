import type { SourceType } from '../llvm/source-type';
import type { Allocation } from '../memory/allocation';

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
