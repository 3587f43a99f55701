// An accessor to a sub-buffer reaches only that part of its parent's allocation, through a raw pointer too.
import type { Allocation } from '../../base/allocation';
import { viewOf } from '../../base/bytes';
import { getOrAdd } from '../../base/maps';
import { referencesIn } from '../../compiler/abi/closure';
import { accessorLayout, heldPointer } from '../../compiler/abi/sycl-classes';
import type { AllocationFinder } from '../../compiler/kernel/captures';
import { type Launch, product } from '../../compiler/kernel/launch';
import { readPointer, readSizes } from '../../compiler/llvm/data-layout';
import type { ByteRange } from '../../run/command';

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
      const { extent, dimensions = 0 } = accessorLayout(type) ?? {};
      const count = extent && dimensions > 0 && product(readSizes(bytes, offset + extent.offset, dimensions));
      const window = count ? { address, size: count * pointer.type.target.size } : allocation;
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
