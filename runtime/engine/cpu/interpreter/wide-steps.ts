// Every index is an `i64`, and a `bigint` costs an allocation. So the operators of indices work on the two words instead.

type Step = (base: number) => void;

/** The slots of the operands and of the result. Each has its low word first. */
interface Slots {
  readonly a: number;
  readonly b: number;
  readonly to: number;
}

const HIGH_UNIT = 2 ** 32;

/** What each comparison gives where its left operand is less, equal and greater. */
const OUTCOMES: Readonly<Record<string, readonly number[]>> = {
  eq: [0, 1, 0],
  ne: [1, 0, 1],
  lt: [1, 0, 0],
  le: [1, 1, 0],
  gt: [0, 0, 1],
  ge: [0, 1, 1],
};

/** `signature` is the operator with the types of its operands and its result. `general` does what is too large here. */
export function wideStep(signature: string, words: Int32Array, { a, b, to }: Slots, general: Step): Step | undefined {
  const [, sign, relation] = /^icmp\.([us]?)(..) i64/.exec(signature) ?? [];
  if (relation) {
    const [less, equal, greater] = OUTCOMES[relation];
    const flip = sign === 's' ? 0 : 1 << 31;
    return (base) => {
      const difference =
        (words[base + a + 1] ^ flip) - (words[base + b + 1] ^ flip) ||
        (words[base + a] >>> 0) - (words[base + b] >>> 0);
      words[base + to] = difference < 0 ? less : difference > 0 ? greater : equal;
    };
  }
  switch (signature) {
    case 'trunc i64 i32':
      return (base) => void (words[base + to] = words[base + a]);
    case 'zext i32 i64':
    case 'sext i32 i64': {
      const mask = signature[0] === 's' ? -1 : 0;
      return (base) => void (words[base + to + 1] = ((words[base + to] = words[base + a]) >> 31) & mask);
    }
    case 'add i64 i64':
      return (base) => {
        const low = (words[base + a] >>> 0) + (words[base + b] >>> 0);
        words[base + to + 1] = words[base + a + 1] + words[base + b + 1] + Number(low >= HIGH_UNIT);
        words[base + to] = low;
      };
    case 'sub i64 i64':
      return (base) => {
        const low = (words[base + a] >>> 0) - (words[base + b] >>> 0);
        words[base + to + 1] = words[base + a + 1] - words[base + b + 1] - Number(low < 0);
        words[base + to] = low;
      };
    case 'mul i64 i64':
      return (base) => {
        const product = (words[base + a] >>> 0) * (words[base + b] >>> 0);
        if ((words[base + a + 1] | words[base + b + 1]) !== 0 || product >= HIGH_UNIT) return general(base);
        words[base + to + 1] = 0;
        words[base + to] = product;
      };
    default:
      return undefined;
  }
}
