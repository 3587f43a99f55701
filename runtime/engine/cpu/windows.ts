// An accessor reaches only its own range of its buffer or sub-buffer, through a raw pointer too. Where a range has
// several rows, what lies between them counts as part of it.
import type { Allocation } from '../../base/allocation';
import { viewOf } from '../../base/bytes';
import { getOrAdd } from '../../base/maps';
import { referencesIn } from '../../compiler/abi/closure';
import { type AccessorLayout, accessorLayout, heldPointer } from '../../compiler/abi/sycl-classes';
import type { AllocationFinder } from '../../compiler/kernel/captures';
import { type Launch, linearize, product } from '../../compiler/kernel/launch';
import { readPointer, readSizes } from '../../compiler/llvm/data-layout';
import type { ByteRange } from '../../run/command';

function windowOf(
  layout: AccessorLayout | undefined,
  bytes: DataView,
  at: number,
  data: number,
): ByteRange | undefined {
  if (!layout?.extent || !layout.offset || layout.dimensions === 0) return undefined;
  const [extent, offset, range] = [layout.extent, layout.offset, layout.range].map((member) =>
    readSizes(bytes, at + member.offset, layout.dimensions),
  );
  if (product(range) === 0) return undefined;
  const { size } = layout.data.type.target;
  const first = linearize(offset, extent);
  const last =
    first +
    linearize(
      range.map((count) => count - 1),
      extent,
    );
  return { address: data + first * size, size: (last - first + 1) * size };
}

export class Windows {
  private readonly byOffset = new Map<number, ByteRange>();
  private readonly byAllocation = new Map<Allocation, ByteRange[]>();

  constructor({ kernel, closure }: Launch, find: AllocationFinder) {
    const bytes = viewOf(closure);
    for (const { type, offset } of referencesIn(kernel.closureType)) {
      const pointer = heldPointer(type)!;
      const address = readPointer(bytes, offset + pointer.offset);
      const allocation = find(address);
      if (allocation?.kind !== 'buffer') continue;
      const window = windowOf(accessorLayout(type), bytes, offset, address) ?? allocation;
      if (window.size < allocation.size) this.byOffset.set(offset + pointer.offset, window);
      getOrAdd(this.byAllocation, allocation, () => []).push(window);
    }
  }

  /** For the pointer that the closure holds at this offset, unless it may reach all of its allocation. */
  ofArgument(offset: number): ByteRange | undefined {
    return this.byOffset.get(offset);
  }

  /** For a pointer of which only the allocation is known: the window that all captures of that agree on. */
  ofAllocation(allocation: Allocation): ByteRange | undefined {
    const [first, ...others] = this.byAllocation.get(allocation) ?? [];
    const agree = others.every(({ address, size }) => address === first.address && size === first.size);
    return first && agree && first.size < allocation.size ? first : undefined;
  }
}
