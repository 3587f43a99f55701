/** Operations that IEEE 754 defines exactly. They work on the bits, because a GPU may take a subnormal for zero. */
export const FLOAT_FUNCTIONS = /* wgsl */ `
// A constant expression may not be infinite or NaN, but the result of a call may.
fn from_bits(bits: u32) -> f32 {
  return bitcast<f32>(bits);
}

// A driver cannot see through this, and so cannot rearrange the arithmetic around it.
fn as_rounded(x: f32) -> f32 {
  return bitcast<f32>(bitcast<u32>(x) ^ args.always_zero);
}

fn infinity() -> f32 {
  return from_bits(0x7f800000u);
}

fn not_a_number() -> f32 {
  return from_bits(0x7fc00000u);
}

fn magnitude_bits(x: f32) -> u32 {
  return bitcast<u32>(x) & 0x7fffffffu;
}

fn sign_bit(x: f32) -> bool {
  return bitcast<i32>(x) < 0;
}

fn is_nan(x: f32) -> bool {
  return magnitude_bits(x) > 0x7f800000u;
}

fn is_infinite(x: f32) -> bool {
  return magnitude_bits(x) == 0x7f800000u;
}

fn is_finite(x: f32) -> bool {
  return magnitude_bits(x) < 0x7f800000u;
}

fn is_zero(x: f32) -> bool {
  return magnitude_bits(x) == 0u;
}

fn is_ordinary(x: f32) -> bool {
  return is_finite(x) && !is_zero(x);
}

fn copysignf(x: f32, y: f32) -> f32 {
  return bitcast<f32>(magnitude_bits(x) | (bitcast<u32>(y) & 0x80000000u));
}

fn fabsf(x: f32) -> f32 {
  return bitcast<f32>(magnitude_bits(x));
}

fn negated(x: f32) -> f32 {
  return bitcast<f32>(bitcast<u32>(x) ^ 0x80000000u);
}

fn negate_if(x: f32, negative: bool) -> f32 {
  return bitcast<f32>(bitcast<u32>(x) ^ (u32(negative) << 31u));
}

// For a finite x other than zero, this is the n for which |x| lies in [2^n, 2^(n+1)).
fn exponent_of(x: f32) -> i32 {
  let bits = magnitude_bits(x);
  return select(i32(bits >> 23u) - 127, -118 - i32(countLeadingZeros(bits)), bits < 0x800000u);
}

// For a finite x other than zero, these are its 24 significant bits.
fn significand_of(x: f32) -> u32 {
  let bits = magnitude_bits(x);
  return select((bits & 0x7fffffu) | 0x800000u, bits << (countLeadingZeros(bits) - 8u), bits < 0x800000u);
}

fn ldexpf(x: f32, n: i32) -> f32 {
  if !is_ordinary(x) {
    return x;
  }
  let exponent = exponent_of(x) + clamp(n, -400, 400);
  let digits = significand_of(x);
  if exponent >= -126 {
    let bits = select((u32(exponent + 126) << 23u) + digits, 0x7f800000u, exponent > 127);
    return copysignf(bitcast<f32>(bits), x);
  }
  let lost = u32(min(-126 - exponent, 26));
  let to_even = (1u << (lost - 1u)) - 1u + ((digits >> lost) & 1u);
  return copysignf(bitcast<f32>((digits + to_even) >> lost), x);
}

// x scaled into [1, 2). Zero, infinity and NaN stay as they are.
fn fraction_of(x: f32) -> f32 {
  return ldexpf(x, -exponent_of(x));
}

fn ilogbf(x: f32) -> i32 {
  return select(select(-2147483648, 2147483647, is_infinite(x)), exponent_of(x), is_ordinary(x));
}

fn logbf(x: f32) -> f32 {
  return select(select(abs(x), -infinity(), is_zero(x)), f32(exponent_of(x)), is_ordinary(x));
}

// An integer that sorts as x does.
fn rank_of(x: f32) -> i32 {
  return select(i32(magnitude_bits(x)), -i32(magnitude_bits(x)), sign_bit(x));
}

fn fminf(x: f32, y: f32) -> f32 {
  return select(x, y, is_nan(x) | (!is_nan(y) & (rank_of(y) < rank_of(x))));
}

fn fmaxf(x: f32, y: f32) -> f32 {
  return select(x, y, is_nan(x) | (!is_nan(y) & (rank_of(y) > rank_of(x))));
}

fn fdimf(x: f32, y: f32) -> f32 {
  return select(x - y, 0.0, x <= y);
}

fn nextafterf(x: f32, y: f32) -> f32 {
  if is_nan(x) || is_nan(y) {
    return not_a_number();
  }
  if rank_of(x) == rank_of(y) {
    return y;
  }
  let rank = rank_of(x) + select(-1, 1, rank_of(y) > rank_of(x));
  return copysignf(bitcast<f32>(abs(rank)), select(x, y, is_zero(x)));
}

// WGSL's round takes a half to the even side.
fn roundf(x: f32) -> f32 {
  let whole = trunc(abs(x));
  return copysignf(select(whole, whole + 1.0, abs(x) - whole >= 0.5), x);
}

// WGSL's % rounds the quotient, which loses the remainder of a large one.
fn fmodf(x: f32, y: f32) -> f32 {
  if !is_finite(x) || is_nan(y) || is_zero(y) {
    return not_a_number();
  }
  if magnitude_bits(x) < magnitude_bits(y) {
    return x;
  }
  let divisor = significand_of(y);
  var rest = significand_of(x) % divisor;
  for (var places = exponent_of(x) - exponent_of(y); places > 0; places -= 8) {
    rest = (rest << u32(min(places, 8))) % divisor;
  }
  return copysignf(ldexpf(f32(rest), exponent_of(y) - 23), x);
}

fn remainderf(x: f32, y: f32) -> f32 {
  let divisor = abs(y);
  let rest = fmodf(abs(x), divisor);
  let odd = fmodf(abs(x), 2.0 * divisor) >= divisor;
  let beyond = rest > divisor - rest || (rest == divisor - rest && odd);
  return negate_if(select(rest, rest - divisor, beyond), sign_bit(x));
}

// A pair is a float and the error of its rounding, which together have about 46 significant bits.
fn exact_sum(a: f32, b: f32) -> vec2f {
  let sum = as_rounded(a + b);
  let b_part = as_rounded(sum - a);
  return vec2f(sum, as_rounded(a - as_rounded(sum - b_part)) + as_rounded(b - b_part));
}

fn upper_half(x: f32) -> f32 {
  return bitcast<f32>(bitcast<u32>(x) & 0xfffff000u);
}

fn exact_product(a: f32, b: f32) -> vec2f {
  let rounded = as_rounded(a * b);
  let p = upper_half(a);
  let q = upper_half(b);
  let r = a - p;
  let s = b - q;
  return vec2f(rounded, as_rounded(as_rounded(as_rounded(p * q - rounded) + p * s) + r * q) + r * s);
}

fn pair_add(a: vec2f, b: vec2f) -> vec2f {
  let sum = exact_sum(a.x, b.x);
  return exact_sum(sum.x, sum.y + (a.y + b.y));
}

fn pair_multiply(a: vec2f, b: vec2f) -> vec2f {
  let product = exact_product(a.x, b.x);
  return exact_sum(product.x, product.y + (a.x * b.y + a.y * b.x));
}

// WGSL's fma may round the product. Here the small terms are rounded to odd, so that only the last sum rounds.
fn fmaf(a: f32, b: f32, c: f32) -> f32 {
  let product = exact_product(a, b);
  let sum = exact_sum(product.x, c);
  let rest = exact_sum(sum.y, product.y);
  let towards_zero = bitcast<u32>(rest.x) - u32(sign_bit(rest.x) != sign_bit(rest.y));
  let odd = select(bitcast<f32>(towards_zero | 1u), rest.x, rest.y == 0.0);
  return select(sum.x, sum.x + odd, is_ordinary(rest.x));
}

// The functions named subnormal_ scale their operands out of the range that a GPU may flush to zero.
fn subnormal_add(a: f32, b: f32) -> f32 {
  if max(magnitude_bits(a), magnitude_bits(b)) >= 0x20000000u {
    return a + b;
  }
  return ldexpf(ldexpf(a, 64) + ldexpf(b, 64), -64);
}

fn subnormal_subtract(a: f32, b: f32) -> f32 {
  return subnormal_add(a, negate_if(b, true));
}

fn subnormal_multiply(a: f32, b: f32) -> f32 {
  return ldexpf(fraction_of(a) * fraction_of(b), exponent_of(a) + exponent_of(b));
}

fn subnormal_divide(a: f32, b: f32) -> f32 {
  return ldexpf(fraction_of(a) / fraction_of(b), exponent_of(a) - exponent_of(b));
}

fn subnormal_sqrt(x: f32) -> f32 {
  return select(sqrt(x), sqrt(ldexpf(x, 64)) * 0x1p-32, magnitude_bits(x) < 0x800000u);
}

// Negative, zero, positive or NaN, as a - b is.
fn subnormal_compare(a: f32, b: f32) -> f32 {
  let order = i32(rank_of(a) > rank_of(b)) - i32(rank_of(a) < rank_of(b));
  return select(f32(order), not_a_number(), is_nan(a) || is_nan(b));
}
`;
