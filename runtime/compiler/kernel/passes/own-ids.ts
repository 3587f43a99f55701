// The debuggable form keeps the user's variables in memory. Filling an `nd_item` there would be much of a short kernel's
// work, and is needless where it is the work-item's own, whose ids the debugger knows anyway.
import { keptQuery } from '../../abi/sycl-classes';
import type { KernelFunction, Variable } from '../ir';
import { placeOf } from './slices';

/** Where the variable keeps the id that tells its owner from others. An `h_item` has more in it than ids. */
function tellingOffset({ space, type }: Variable): number | undefined {
  if (space !== 'private' || type?.kind !== 'record' || type.template === 'sycl::h_item') return undefined;
  return (keptQuery(type, 'local-linear-id') ?? keptQuery(type, 'group-id'))?.offset;
}

/** Takes out of `pinned`, and marks, the items and groups that only ever hold the answers to queries. */
export function releaseOwnIds({ blocks }: KernelFunction, pinned: Set<Variable>): void {
  const candidates = new Set([...pinned].filter((variable) => tellingOffset(variable) !== undefined));
  const written = new Set<Variable>();
  for (const instruction of candidates.size > 0 ? blocks.flatMap((block) => block.instructions) : []) {
    const { kind, operands } = instruction;
    if (kind === 'load' || (kind === 'offset' && placeOf(instruction))) continue;
    if (kind === 'fill' && operands[1].kind === 'undefined') continue;
    operands.forEach((operand, index) => {
      const place = placeOf(operand);
      if (!place || !candidates.has(place.variable) || (kind === 'copy' && index === 1)) return;
      const isStore = kind === 'store' && index === 0;
      if (isStore && place.offset !== tellingOffset(place.variable)) return;
      if (isStore && operands[1].kind === 'query') written.add(place.variable);
      else candidates.delete(place.variable);
    });
  }
  for (const variable of written) {
    if (!candidates.has(variable)) continue;
    variable.hasOwnIds = true;
    pinned.delete(variable);
  }
}
