import { linearize, product, delinearize } from '../../compiler/kernel/launch';
import type { BufferAccess, Place, SyclBuffer } from '../scheduler/buffer';
import type { ByteRange } from '../../run/command';
import type { Span } from '../scheduler/span-set';
import type { SourceLocation } from '../../base/source-location';
import { showRange, SyclError } from './sycl-error';

/** What a `sycl::buffer` object refers to: a whole buffer or a sub-buffer. */
export interface BufferView {
  readonly buffer: SyclBuffer;
  readonly window: Span;
  /** The context of its `context_bound` property. */
  readonly boundContext?: number;
}

/** What an accessor asks for. Ranges count elements. */
export interface AccessRequest {
  readonly view: BufferView;
  readonly elementSize: number;
  readonly extent: readonly number[];
  readonly range: readonly number[];
  readonly offset: readonly number[];
  readonly reads: boolean;
  readonly writes: boolean;
  readonly noInit: boolean;
  readonly place: Place;
}

/** Checks a request, and returns the address of the view's first element in the place that it asks for. */
export function reserveAccess({ view, extent, range, offset, writes, noInit, place }: AccessRequest): number {
  if (range.some((size, dimension) => offset[dimension] + size > extent[dimension])) {
    const start = offset.some((index) => index > 0) ? ` at offset ${showRange(offset)}` : '';
    const message = `the accessor's range ${showRange(range)}${start} exceeds the buffer's range ${showRange(extent)}`;
    throw new SyclError('invalid', message);
  }
  if (noInit && !writes) throw new SyclError('invalid', 'a read-only accessor cannot have the no_init property');
  const address = view.buffer.reserve(place);
  if (address === undefined) {
    throw new SyclError('memory_allocation', `there is no memory left for a buffer of ${view.buffer.size} bytes`);
  }
  return address + view.window.start;
}

/** The contiguous runs of the buffer's bytes that a request covers, in order. */
export function accessedSpans({ view, elementSize, extent, range, offset }: AccessRequest): Span[] {
  if (product(range) === 0) return [];
  let inner = range.length - 1;
  while (inner > 0 && range[inner] === extent[inner]) inner--;
  const outer = range.slice(0, inner);
  const size = product(range.slice(inner)) * elementSize;
  return Array.from({ length: product(outer) }, (_, row) => {
    const id = delinearize(row, outer);
    const first = offset.map((index, dimension) => index + (id[dimension] ?? 0));
    const start = view.window.start + linearize(first, extent) * elementSize;
    return { start, end: start + size };
  });
}

/** The same runs, as addresses. */
export function accessedRanges(request: AccessRequest): ByteRange[] {
  const base = reserveAccess(request) - request.view.window.start;
  return accessedSpans(request).map(({ start, end }) => ({ address: base + start, size: end - start }));
}

export function toBufferAccess(request: AccessRequest, createdAt: SourceLocation): BufferAccess {
  const { view, elementSize, extent, range, offset, reads, writes, noInit, place } = request;
  const first = linearize(offset, extent);
  const lastId = offset.map((index, dimension) => index + range[dimension] - 1);
  const count = product(range) === 0 ? 0 : linearize(lastId, extent) - first + 1;
  return {
    buffer: view.buffer,
    window: view.window,
    offset: view.window.start + first * elementSize,
    size: count * elementSize,
    reads: reads && !noInit,
    writes,
    place,
    side: place === 'device' ? 'device' : 'host',
    discarded: noInit ? accessedSpans(request) : [],
    createdAt,
  };
}
