/** Seeded random numbers (xorshift), so that a failing property test can be run again. */
export class Random {
  private state: number;

  constructor(seed: number) {
    this.state = Math.imul(seed + 1, 0x9e3779b1) | 1;
  }

  /** An integer from 0 up to, but not including, `limit`. */
  below(limit: number): number {
    this.state ^= this.state << 13;
    this.state ^= this.state >>> 17;
    this.state ^= this.state << 5;
    return Math.floor(((this.state >>> 0) / 2 ** 32) * limit);
  }

  pick<Choice>(choices: readonly Choice[]): Choice {
    return choices[this.below(choices.length)];
  }
}

/**
 * The seeds that a test tries: 1 to `defaultCount`, unless the environment variable `SEEDS` gives another count (`500`)
 * or particular seeds (`7,12`, `7-9`, `7-7`).
 */
export function seeds(defaultCount: number): number[] {
  const wanted = process.env.SEEDS || String(defaultCount);
  return (/^\d+$/.test(wanted) ? `1-${wanted}` : wanted).split(',').flatMap((part) => {
    const [, first, last = first] = /^(\d+)(?:-(\d+))?$/.exec(part) ?? [];
    const length = Number(last) - Number(first) + 1;
    if (!(length > 0)) throw new Error(`SEEDS=${wanted} is neither a count nor a list such as 7,12-15`);
    return Array.from({ length }, (_, index) => Number(first) + index);
  });
}
