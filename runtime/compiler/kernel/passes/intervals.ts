// Arithmetic on intervals of integers. A value lies in an interval if some number there has the value's bits.
import type { Operator } from '../operators';

export type Interval = readonly [low: number, high: number];

/** Beyond this, the arithmetic of numbers is not exact. */
const EXACT = 2 ** 52;

export function everything(bits: number, signed = true): Interval {
  return signed ? [-(2 ** (bits - 1)), 2 ** (bits - 1) - 1] : [0, 2 ** bits - 1];
}

export const isWithin = ([low, high]: Interval, [least, most]: Interval): boolean => low >= least && high <= most;
export const union = (one: Interval, other: Interval): Interval => [
  Math.min(one[0], other[0]),
  Math.max(one[1], other[1]),
];

/** The numbers that such values stand for, as signed or as unsigned integers. */
export function readAs(interval: Interval, bits: number, signed: boolean): Interval {
  const whole = everything(bits, signed);
  const shift = bits < 64 ? Math.floor((interval[0] - whole[0]) / 2 ** bits) * 2 ** bits : 0;
  const moved: Interval = [interval[0] - shift, interval[1] - shift];
  return isWithin(moved, whole) ? moved : whole;
}

export function exactOrEverything(interval: Interval | undefined, bits: number): Interval {
  const isUseful = interval && isWithin(interval, [-EXACT, EXACT]) && interval[1] - interval[0] < 2 ** bits;
  return isUseful ? interval : everything(bits);
}

function corners(left: Interval, right: Interval, combine: (a: number, b: number) => number): Interval {
  const values = left.flatMap((a) => right.map((b) => combine(a, b)));
  return [Math.min(...values), Math.max(...values)];
}

const magnitude = ([low, high]: Interval): number => Math.max(-low, high);
const allOnes = (high: number): number => (high > EXACT ? Infinity : 2 ** high.toString(2).length - 1);

/** Where the result of an integer operator lies, if anything is known. */
export function resultOf(operator: Operator, left: Interval, right: Interval, bits: number): Interval | undefined {
  const [[, unsignedLeft], unsignedRight] = [readAs(left, bits, false), readAs(right, bits, false)];
  const [signedLeft, signedRight] = [readAs(left, bits, true), readAs(right, bits, true)];
  const counts = unsignedRight[1] < bits ? unsignedRight : ([0, Math.max(bits, 32) - 1] as const);
  switch (operator) {
    case 'add':
      return [left[0] + right[0], left[1] + right[1]];
    case 'sub':
      return [left[0] - right[1], left[1] - right[0]];
    case 'mul':
      return corners(left, right, (a, b) => a * b);
    case 'shl':
      return corners(left, counts, (a, b) => a * 2 ** b);
    case 'lshr':
      return [0, Math.floor(unsignedLeft / 2 ** counts[0])];
    case 'ashr':
      return corners(signedLeft, counts, (a, b) => Math.floor(a / 2 ** b));
    case 'udiv':
      return [0, Math.ceil(unsignedLeft / Math.max(1, unsignedRight[0]))];
    case 'urem':
      return [0, Math.min(unsignedLeft, Math.max(0, unsignedRight[1] - 1))];
    case 'sdiv':
      return [signedLeft[0] >= 0 && signedRight[0] >= 0 ? 0 : -magnitude(signedLeft), magnitude(signedLeft)];
    case 'srem': {
      const most = Math.min(magnitude(signedLeft), magnitude(signedRight));
      return [signedLeft[0] >= 0 ? 0 : -most, most];
    }
    case 'and':
      return [0, Math.min(unsignedLeft, unsignedRight[1])];
    case 'or':
    case 'xor':
      return [0, allOnes(Math.max(unsignedLeft, unsignedRight[1]))];
    case 'ctlz':
    case 'cttz':
    case 'ctpop':
      return [0, bits];
    default:
      return undefined;
  }
}

/** What is left of `interval` where `value TEST other` holds. `test` is as in `icmp.ult`. */
export function where(interval: Interval, test: string, other: Interval, bits: number): Interval {
  if (test === 'ne') {
    const isZero = other[0] === 0 && other[1] === 0;
    return isZero && interval[0] === 0 && interval[1] > 0 ? [1, interval[1]] : interval;
  }
  const signed = test[0] !== 'u';
  const [[low, high], [least, most]] = [readAs(interval, bits, signed), readAs(other, bits, signed)];
  const gap = Number(test.endsWith('t'));
  const rest: Interval = [
    test[1] === 'l' ? low : Math.max(low, least + gap),
    test[1] === 'g' ? high : Math.min(high, most - gap),
  ];
  // Reading a small negative number as unsigned loses more than the test tells.
  return rest[0] <= rest[1] && rest[1] - rest[0] <= interval[1] - interval[0] ? rest : interval;
}
