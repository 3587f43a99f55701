// What the findings of host code and of kernels both say about unwritten memory.
import type { Allocation } from '../../base/allocation';
import type { SourceLocation } from '../../base/source-location';
import type { RelatedLocation } from '../../findings/finding';
import type { UnwrittenOrigin } from '../../run/unwritten-origins';
import { allocationNotes, noteAt } from './wording';

export interface Cause {
  readonly related: readonly RelatedLocation[];
  /** Absent where nothing more is known than that the memory is new. */
  readonly hint?: string;
}

/** The first copy that read some memory when none of it was written. */
export const blindCopies = new WeakMap<Allocation | UnwrittenOrigin, SourceLocation>();

/** Where the latest reduction into some memory was made. */
export const reductionsInto = new WeakMap<Allocation, SourceLocation>();

export const UNSPECIFIED_VALUE = 'a value that a shuffle takes from a work-item which the sub-group does not have';

const HINTS = {
  swapped:
    'If the copy is meant to go the other way, swap its arguments: `memcpy` takes the target first, and `copy` takes the source first.',
  discarded:
    'With `no_init`, `discard_write` or `discard_read_write`, the kernel must write every element before anything reads it. ' +
    'To keep the old values, drop that.',
  variable: 'Give the variable a value where it is declared.',
  heap: '`new T[n]` and `malloc` leave their memory unset. Fill it first, or use `new T[n]()` or a `std::vector`.',
  shuffle:
    'Keep the distance or the mask below `get_sub_group().get_local_range()[0]`, which differs between devices, or discard what such a work-item gets.',
};

/** The lines that may need mending, the likeliest first. */
export function causeIn(allocation: Allocation | undefined, inherited?: UnwrittenOrigin): Cause {
  const own = allocationNotes(allocation && { ...allocation, freedAt: undefined });
  if (allocation?.discardedAt) {
    const note = noteAt(allocation.discardedAt, "this accessor discards the buffer's earlier values");
    return { related: [...note, ...own], hint: HINTS.discarded };
  }
  const earlier = inherited && causeOf(inherited);
  return withBlindCopy(allocation, { related: [...(earlier?.related ?? []), ...own], hint: earlier?.hint });
}

export function causeOf(origin: UnwrittenOrigin, inherited?: UnwrittenOrigin): Cause {
  const from = (message: string, hint?: string): Cause =>
    withBlindCopy(origin, { related: noteAt(origin.at, message), hint });
  switch (origin.kind) {
    case 'variable':
      return from(`\`${origin.name}\` is declared here, with no value`, HINTS.variable);
    case 'heap':
      return from("the host's memory is allocated here, with no values", HINTS.heap);
    case 'shuffle':
      return from('this shuffle reaches outside the sub-group', HINTS.shuffle);
    default:
      return origin.allocation ? causeIn(origin.allocation, inherited) : from('the buffer is created here');
  }
}

function withBlindCopy(memory: Allocation | UnwrittenOrigin | undefined, cause: Cause): Cause {
  const copy = memory && blindCopies.get(memory);
  if (!copy) return cause;
  return {
    related: [...noteAt(copy, 'this copy reads the memory before anything has written to it'), ...cause.related],
    hint: [cause.hint, HINTS.swapped].join(' ').trim(),
  };
}
