// What it costs a typical GPU when the work-items of a sub-group make one access each, all at once.
import type { Span } from '../../engine/scheduler/span-set';
import { BANK_BYTES, BANKS, SEGMENT_BYTES, type Traffic } from './profile';

type Cost = Omit<Traffic, 'count'>;

/** The same bytes as spans that are sorted and do not touch. Work-items that ask for one byte share one fetch. */
function merged(spans: readonly Span[]): Span[] {
  const result: { start: number; end: number }[] = [];
  for (const { start, end } of spans.toSorted((a, b) => a.start - b.start)) {
    const last = result.at(-1);
    if (last && start <= last.end) last.end = Math.max(last.end, end);
    else result.push({ start, end });
  }
  return result;
}

/** The aligned pieces of `size` bytes that the spans touch, as spans of piece numbers. */
function pieces(spans: readonly Span[], size: number): Span[] {
  return merged(spans.map(({ start, end }) => ({ start: Math.floor(start / size), end: Math.ceil(end / size) })));
}

function length(spans: readonly Span[]): number {
  return spans.reduce((sum, { start, end }) => sum + end - start, 0);
}

export function globalCost(accesses: readonly Span[]): Cost {
  const bytes = merged(accesses);
  return {
    transfers: length(pieces(bytes, SEGMENT_BYTES)),
    fewestTransfers: Math.ceil(length(bytes) / SEGMENT_BYTES),
  };
}

export function localCost(accesses: readonly Span[]): Cost {
  const words = pieces(accesses, BANK_BYTES);
  const queued = new Array<number>(BANKS).fill(0);
  for (const { start, end } of words) for (let word = start; word < end; word++) queued[word % BANKS]++;
  return { transfers: Math.max(...queued), fewestTransfers: Math.ceil(length(words) / BANKS) };
}
