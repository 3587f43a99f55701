import type { Scalar } from '../../../compiler/kernel/ir';
import { type FloatFormat, formatMagnitude, isNegative } from './number-format';

const CONVERSION = /%([-+ #0]*)(\*|\d+)?(?:\.(\*|\d*))?(hh|h|ll|[ljztL])?([diuoxXcspfFeEgGaA%])/g;
const MAX_WIDTH = 4096;
const BASES: Readonly<Record<string, number>> = { o: 8, x: 16, X: 16, p: 16 };

interface Conversion {
  readonly flags: string;
  readonly precision?: number;
  readonly length?: string;
  readonly letter: string;
}

/** A kernel's `printf`. Text is in Latin-1, so that each character stands for a byte. */
export function formatPrintf(format: string, operands: readonly Scalar[], textAt: (address: number) => string): string {
  const left = [...operands];
  return format.replace(
    CONVERSION,
    (whole, flags: string, width?: string, digits?: string, length?: string, letter: string = '') => {
      if (letter === '%') return letter;
      const columns = Number(width === '*' ? left.shift() : (width ?? 0));
      const asked = digits === undefined ? -1 : Number(digits === '*' ? left.shift() : digits);
      const precision = asked >= 0 ? Math.min(asked, MAX_WIDTH) : undefined;
      const operand = left.shift();
      if (operand === undefined) return whole;
      const [prefix, body, zeroable] = convert(operand, { flags, precision, length, letter }, textAt);
      const size = Math.min(Math.abs(columns), MAX_WIDTH);
      if (flags.includes('-') || columns < 0) return (prefix + body).padEnd(size);
      return flags.includes('0') && zeroable
        ? prefix + body.padStart(size - prefix.length, '0')
        : (prefix + body).padStart(size);
    },
  );
}

function convert(
  operand: Scalar,
  conversion: Conversion,
  textAt: (address: number) => string,
): [prefix: string, body: string, zeroable: boolean] {
  const { flags, precision, length, letter } = conversion;
  const cased = (text: string): string => (letter < 'a' ? text.toUpperCase() : text);
  const sign = (negative: boolean): string =>
    negative ? '-' : flags.includes('+') ? '+' : flags.includes(' ') ? ' ' : '';
  if (letter === 's') return ['', textAt(Number(operand) >>> 0).slice(0, precision), false];
  if (letter === 'c') return ['', String.fromCharCode(Number(operand) & 0xff), false];
  if (/[fega]/i.test(letter)) {
    const value = Number(operand);
    const style = letter.toLowerCase() as FloatFormat['style'];
    return [
      sign(isNegative(value)),
      cased(formatMagnitude(value, { style, precision, alternate: flags.includes('#') })),
      Number.isFinite(value),
    ];
  }

  const bits = length === 'hh' ? 8 : length === 'h' ? 16 : length || letter === 'p' ? 64 : 32;
  const signed = letter === 'd' || letter === 'i';
  const value = (signed ? BigInt.asIntN : BigInt.asUintN)(
    bits,
    typeof operand === 'bigint' ? operand : BigInt(operand >>> 0),
  );
  const base = BASES[letter] ?? 10;
  const digits = (value === 0n && precision === 0 ? '' : (value < 0n ? -value : value).toString(base)).padStart(
    precision ?? 0,
    '0',
  );
  const marked = letter === 'p' || (flags.includes('#') && value !== 0n);
  const prefix = signed
    ? sign(value < 0n)
    : !marked || base === 10
      ? ''
      : base === 16
        ? '0x'
        : digits[0] === '0'
          ? ''
          : '0';
  return [cased(prefix), cased(digits), precision === undefined];
}
