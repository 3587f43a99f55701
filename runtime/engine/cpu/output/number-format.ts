// C's conversions of numbers. JavaScript's own round ties away from zero, where C rounds them to even.

export interface FloatFormat {
  readonly style: 'f' | 'e' | 'g' | 'a';
  readonly precision?: number;
  /** Keep the decimal point and trailing zeros, as `#` does. */
  readonly alternate?: boolean;
}

/** `magnitude` as an exact fraction. */
function fractionOf(magnitude: number): [numerator: bigint, denominator: bigint] {
  let denominator = 1n;
  for (; !Number.isInteger(magnitude); magnitude *= 2) denominator *= 2n;
  return [BigInt(magnitude), denominator];
}

/** The digits of `magnitude * base ** places`, rounded to an integer. */
function scaledDigits(magnitude: number, places: number, base = 10): string {
  let [numerator, denominator] = fractionOf(magnitude);
  if (places >= 0) numerator *= BigInt(base) ** BigInt(places);
  else denominator *= BigInt(base) ** BigInt(-places);
  const [quotient, twiceRest] = [numerator / denominator, 2n * (numerator % denominator)];
  const up = twiceRest > denominator || (twiceRest === denominator && quotient % 2n === 1n);
  return (up ? quotient + 1n : quotient).toString(base);
}

function withPoint(digits: string, places: number, alternate?: boolean): string {
  const padded = digits.padStart(places + 1, '0');
  const whole = padded.slice(0, padded.length - places);
  return places > 0 || alternate ? `${whole}.${padded.slice(whole.length)}` : whole;
}

/** The decimal exponent of `magnitude` once it is rounded to `places` after its first digit. */
function exponentOf(magnitude: number, places: number): number {
  const exponent = Number(magnitude.toExponential(100).split('e')[1]);
  return scaledDigits(magnitude, places - exponent).length > places + 1 ? exponent + 1 : exponent;
}

const withoutTrailingZeros = (text: string): string =>
  text.replace(/(\.[\da-f]*?)0*(?=$|e[-+]|p)/, '$1').replace(/\.(?=$|e[-+]|p)/, '');

/** Formats the magnitude of `value`. The caller adds the sign. */
export function formatMagnitude(value: number, { style, precision, alternate }: FloatFormat): string {
  const magnitude = Math.abs(value);
  if (!Number.isFinite(magnitude)) return Number.isNaN(magnitude) ? 'nan' : 'inf';
  if (style === 'a') {
    const [numerator, denominator] = fractionOf(magnitude);
    const exponent = magnitude === 0 ? 0 : numerator.toString(2).length - denominator.toString(2).length;
    const digits = withPoint(scaledDigits(magnitude / 2 ** exponent, precision ?? 13, 16), precision ?? 13, alternate);
    const text = `0x${digits}p${exponent < 0 ? '' : '+'}${exponent}`;
    return precision === undefined ? withoutTrailingZeros(text) : text;
  }
  const places = precision ?? 6;
  if (style === 'f') return withPoint(scaledDigits(magnitude, places), places, alternate);
  if (style === 'e') {
    const exponent = exponentOf(magnitude, places);
    const suffix = `e${exponent < 0 ? '-' : '+'}${String(Math.abs(exponent)).padStart(2, '0')}`;
    return withPoint(scaledDigits(magnitude, places - exponent), places, alternate) + suffix;
  }
  const after = Math.max(places, 1) - 1;
  const exponent = exponentOf(magnitude, after);
  const fixed = exponent >= -4 && exponent <= after;
  const text = formatMagnitude(magnitude, {
    style: fixed ? 'f' : 'e',
    precision: fixed ? after - exponent : after,
    alternate,
  });
  return alternate ? text : withoutTrailingZeros(text);
}

/** By its sign bit, which a zero and a NaN have too. */
export function isNegative(value: number): boolean {
  return new BigInt64Array(Float64Array.of(value).buffer)[0] < 0n;
}
