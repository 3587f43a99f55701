import type { WatchedBytes } from '../breakpoints/breakpoint';
import type { LaunchControl } from '../control/launch-control';
import type { Context } from '../expressions/names/context';
import { Refusal } from '../refusal';
import { spaceOfAllocation } from '../values/program-memory';
import type { Child } from '../values/children';
import {
  elementAddress,
  elementCount,
  elementsOf,
  isAccessor,
  isPointerLike,
  sequenceOf,
} from '../values/library-types';

/** The bytes that a variable or an element stands for. An accessor or a pointer stands for all its elements. */
export function bytesOf(
  { value, name, expression, context }: Child & { context: Context },
  launch?: LaunchControl,
): WatchedBytes {
  const { memory } = context;
  const label = expression ?? name;
  const elements =
    value.kind === 'rows' || isAccessor(value.type) || isPointerLike(value.type)
      ? elementsOf(memory, value)
      : undefined;
  const span =
    elements && elementCount(elements) > 0
      ? {
          address: elements.address,
          size: elementAddress(elements, elementCount(elements) - 1) + elements.element.size - elements.address,
        }
      : value.kind === 'stored' && { address: value.address, size: value.type.size };
  if (!span) throw new Refusal(`${label} is not in memory.`);
  const allocation = memory.allocationAt(span.address);
  const space = spaceOfAllocation(allocation);
  if (space === 'private') throw new Refusal(`${label} is not in local or global memory.`);
  const bytes = { name: label, ...span, allocation: allocation?.id };
  if (!launch || space !== 'local') return bytes;
  for (const capture of launch.scope.captures()) {
    const start = isAccessor(capture.value.type) ? sequenceOf(memory, capture.value)!.address : 0;
    if (memory.allocationAt(start) !== allocation) continue;
    return {
      ...bytes,
      local: { kernel: launch.scope.launch.kernel.id, accessor: capture.name, offset: span.address - start },
    };
  }
  return bytes;
}
