import { type Allocation, UNSPECIFIED } from '../base/allocation';
import type { SourceLocation } from '../base/source-location';

/** Where unwritten bytes came into being. `at` is absent for those that came after all numbers were taken. */
export type UnwrittenOrigin = { readonly at?: SourceLocation } & (
  | { readonly kind: 'variable'; readonly name?: string }
  | { readonly kind: 'heap' | 'shuffle' }
  /** A buffer that has only a host copy has no allocation. */
  | { readonly kind: 'usm' | 'buffer'; readonly allocation?: Allocation }
);

/** Numbers the origins, so that a shadow byte can name one. Those of one line and name share a number. */
export class UnwrittenOrigins {
  private readonly numbers = new Map<string, number>();
  private readonly origins: UnwrittenOrigin[] = [];
  private readonly next = { shuffle: UNSPECIFIED.first as number, other: 1 };

  get(number: number): UnwrittenOrigin {
    return this.origins[number];
  }

  /** The origin whose `at` is this very object. */
  madeAt(at: SourceLocation): UnwrittenOrigin | undefined {
    return this.origins.find((origin: UnwrittenOrigin | undefined) => origin?.at === at);
  }

  ofShuffle({ file, line, column }: SourceLocation): number {
    return this.numberOf({ kind: 'shuffle', at: { file, line, column } });
  }

  numberOf(origin: UnwrittenOrigin): number {
    const key = `${origin.kind} ${origin.at?.file} ${origin.at?.line} ${'name' in origin ? origin.name : ''}`;
    const range = origin.kind === 'shuffle' ? 'shuffle' : 'other';
    const last = UNSPECIFIED.first - 1 + (range === 'shuffle' ? UNSPECIFIED.count : 0);
    const number = this.numbers.get(key) ?? (this.next[range] < last ? this.next[range]++ : last);
    this.numbers.set(key, number);
    if (number === last) this.origins[number] = { kind: range === 'shuffle' ? range : 'variable' };
    else this.origins[number] = { ...origin, at: this.origins[number]?.at ?? origin.at };
    return number;
  }
}
