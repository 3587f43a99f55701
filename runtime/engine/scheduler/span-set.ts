/** The bytes of a buffer from `start` up to, but not including, `end`. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export function overlaps(a: Span, b: Span): boolean {
  return a.start < b.end && b.start < a.end;
}

export function covers(outer: Span, inner: Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

/** The parts of `spans` that lie outside `hole`. */
export function subtract(spans: readonly Span[], hole: Span): Span[] {
  return spans.flatMap((span) =>
    overlaps(span, hole)
      ? [
          { start: span.start, end: hole.start },
          { start: hole.end, end: span.end },
        ].filter(({ start, end }) => start < end)
      : [span],
  );
}

/** A set of bytes, kept as spans that do not overlap. */
export class SpanSet {
  private spans: Span[] = [];

  get empty(): boolean {
    return this.spans.length === 0;
  }

  add(span: Span): void {
    if (span.start < span.end) this.spans = [...subtract(this.spans, span), span];
  }

  remove(span: Span): void {
    this.spans = subtract(this.spans, span);
  }

  within(window: Span): Span[] {
    return this.spans
      .map(({ start, end }) => ({ start: Math.max(start, window.start), end: Math.min(end, window.end) }))
      .filter(({ start, end }) => start < end);
  }

  /** The parts of `window` that are not in the set. */
  gaps(window: Span): Span[] {
    return this.spans.reduce(subtract, [window]);
  }
}
