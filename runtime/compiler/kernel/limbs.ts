// How an integer of a width that the kernel IR lacks, such as a run of bit-fields, lies in memory.
import type { LlvmType } from '../llvm/types';
import { SIZE_OF, type ValueType } from './ir';

export interface Limb {
  readonly offset: number;
  readonly type: ValueType;
}

/** The width of an integer type that no `ValueType` has. */
export function oddWidthOf(type: LlvmType): number | undefined {
  return type.kind === 'integer' && ![1, 8, 16, 32, 64].includes(type.bits) ? type.bits : undefined;
}

/** They cover the integer's own bytes and not its padding, where a neighbour may live. */
export function limbsOf(width: number): Limb[] {
  const limbs: Limb[] = [];
  let offset = 0;
  for (const type of ['i32', 'i16', 'i8'] as const) {
    for (; offset + SIZE_OF[type] <= Math.ceil(width / 8); offset += SIZE_OF[type]) limbs.push({ offset, type });
  }
  return limbs;
}
