// Turns an address back into the expression that the source would use for it.
import type { MemoryView } from '../../compiler/kernel/captures';
import { delinearize, product } from '../../compiler/kernel/launch';
import { pathWithin } from '../../compiler/llvm/source-type';
import type { Allocation, AllocationKind } from '../../base/allocation';
import { counted } from './wording';

const KIND_NAMES: Readonly<Record<AllocationKind, string>> = {
  'usm-device': 'a device allocation',
  'usm-host': 'a host allocation',
  'usm-shared': 'a shared allocation',
  buffer: 'a buffer',
  local: 'local memory',
  private: 'a private variable',
  constant: 'a constant',
  temporary: 'device memory',
};

/** `tile[1][2]`, `bodies[7].mass`, `*sum` or `total`. The address may lie outside the view. */
export function elementOf(view: MemoryView, address: number, size: number): string {
  const stride = Math.max(view.element.size, 1);
  const index = Math.floor((address - view.address) / stride);
  const inner = pathWithin(view.element, address - view.address - index * stride, size);
  if (view.extents.length === 0 && view.through !== 'pointer' && index === 0) return view.name + inner;
  if (view.through === 'pointer' && index === 0 && !inner && view.allocation?.size === stride) return `*${view.name}`;
  const rest = view.extents.slice(1);
  const row = Math.floor(index / product(rest));
  const indices = [row, ...delinearize(index - row * product(rest), rest)];
  return view.name + indices.map((value) => `[${value}]`).join('') + inner;
}

/** The allocation as a whole, ready for a message. */
export function memoryName(view: MemoryView | undefined, allocation: Allocation | undefined): string {
  const name = view?.name ?? allocation?.name;
  if (name) return `\`${name}\``;
  return allocation ? KIND_NAMES[allocation.kind] : 'host memory';
}

/** The bytes at `address`, ready for a message. */
export function elementName(
  view: MemoryView | undefined,
  allocation: Allocation | undefined,
  address: number,
  size: number,
): string {
  if (view) return `\`${elementOf(view, address, size)}\``;
  const whole = memoryName(view, allocation);
  return allocation ? `byte ${address - allocation.address} of ${whole}` : whole;
}

/** `12 elements`, or `10 bytes` where the elements are unknown or do not fill the allocation. */
export function extentOf(view: MemoryView | undefined, allocation: Allocation): string {
  if (view && view.through !== 'pointer' && view.range.length > 0) {
    return view.range.length > 1 ? `${view.range.join(' × ')} elements` : counted(view.range[0], 'element');
  }
  const size = allocation.address + allocation.size - (view?.address ?? allocation.address);
  const stride = (view?.element.kind === 'array' ? view.element.element.size : view?.element.size) ?? 0;
  return size % stride === 0 ? counted(size / stride, 'element') : counted(size, 'byte');
}
