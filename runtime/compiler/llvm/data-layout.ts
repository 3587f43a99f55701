// How wide the program's pointers and `long`s are in memory. Only an address below 2³² can be that of an object.

export const POINTER_SIZE = 8;
/** Of `long`, and so of `size_t` and `ptrdiff_t`. */
export const LONG_SIZE = POINTER_SIZE;

export function readPointer(view: DataView, at: number): number {
  return readUnsigned(view, at, POINTER_SIZE);
}

/** An unsigned integer, by default a `size_t`. One beyond 2⁵³ is rounded. */
export function readUnsigned(view: DataView, at: number, size = LONG_SIZE): number {
  if (size === 1) return view.getUint8(at);
  return view.getUint32(at, true) + (size === 8 ? view.getUint32(at + 4, true) * 2 ** 32 : 0);
}

export function writeUnsigned(view: DataView, at: number, value: number, size = LONG_SIZE): void {
  if (size === 1) view.setUint8(at, value);
  else view.setUint32(at, value, true);
  if (size === 8) view.setUint32(at + 4, value / 2 ** 32, true);
}

/** An array of `size_t`, such as an `id` or a `range`. */
export function readSizes(view: DataView, at: number, count: number): number[] {
  // Every command comes through here several times, and Array.from is slow.
  const sizes: number[] = [];
  for (let index = 0; index < count; index++) sizes.push(readUnsigned(view, at + LONG_SIZE * index));
  return sizes;
}
