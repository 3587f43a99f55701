/** WGSL has no 64-bit integers. Each is a `vec2u` here, with the low word in `x`. */
export const INTEGER_FUNCTIONS = /* wgsl */ `
// WGSL refuses a constant expression that overflows or divides by zero. The result of a call is never constant.
fn at_run_time(bits: u32) -> u32 {
  return bits;
}

fn sign_extend(value: u32, bits: u32) -> i32 {
  return extractBits(i32(value), 0u, bits);
}

fn i64_from_i32(value: i32) -> vec2u {
  return vec2u(u32(value), u32(value >> 31u));
}

fn i64_add(a: vec2u, b: vec2u) -> vec2u {
  let low = a.x + b.x;
  return vec2u(low, a.y + b.y + u32(low < a.x));
}

fn i64_sub(a: vec2u, b: vec2u) -> vec2u {
  return vec2u(a.x - b.x, a.y - b.y - u32(a.x < b.x));
}

fn i64_negate_if(a: vec2u, negative: bool) -> vec2u {
  return select(a, i64_sub(vec2u(), a), negative);
}

fn i64_is_negative(a: vec2u) -> bool {
  return i32(a.y) < 0;
}

fn i64_abs(a: vec2u) -> vec2u {
  return i64_negate_if(a, i64_is_negative(a));
}

fn full_product(a: u32, b: u32) -> vec2u {
  let a_low = a & 0xffffu;
  let b_low = b & 0xffffu;
  let first = (a >> 16u) * b_low + ((a_low * b_low) >> 16u);
  let second = a_low * (b >> 16u) + (first & 0xffffu);
  return vec2u(a * b, (a >> 16u) * (b >> 16u) + (first >> 16u) + (second >> 16u));
}

fn i64_mul(a: vec2u, b: vec2u) -> vec2u {
  return full_product(a.x, b.x) + vec2u(0u, a.x * b.y + a.y * b.x);
}

fn i64_ult(a: vec2u, b: vec2u) -> bool {
  return select(a.y < b.y, (a.x < b.x), a.y == b.y);
}

fn i64_slt(a: vec2u, b: vec2u) -> bool {
  return i64_ult(a ^ vec2u(0u, 0x80000000u), b ^ vec2u(0u, 0x80000000u));
}

fn i64_shl(a: vec2u, count: vec2u) -> vec2u {
  let n = count.x & 31u;
  let near = vec2u(a.x << n, (a.y << n) | ((a.x >> 1u) >> (31u - n)));
  return select(near, vec2u(0u, near.x), (count.x & 32u) != 0u);
}

fn i64_lshr(a: vec2u, count: vec2u) -> vec2u {
  let n = count.x & 31u;
  let near = vec2u((a.x >> n) | ((a.y << 1u) << (31u - n)), a.y >> n);
  return select(near, vec2u(near.y, 0u), (count.x & 32u) != 0u);
}

fn i64_ashr(a: vec2u, count: vec2u) -> vec2u {
  let signs = vec2u(u32(i32(a.y) >> 31u));
  return i64_lshr(a ^ signs, count) ^ signs;
}

fn i64_ctlz(a: vec2u) -> vec2u {
  return vec2u(select(countLeadingZeros(a.y), 32u + countLeadingZeros(a.x), a.y == 0u), 0u);
}

fn i64_cttz(a: vec2u) -> vec2u {
  return vec2u(select(countTrailingZeros(a.x), 32u + countTrailingZeros(a.y), a.x == 0u), 0u);
}

fn i64_ctpop(a: vec2u) -> vec2u {
  return vec2u(countOneBits(a.x) + countOneBits(a.y), 0u);
}

// The quotient is in xy and the remainder in zw.
fn long_division(a: vec2u, b: vec2u) -> vec4u {
  if all(b == vec2u()) {
    return vec4u();
  }
  if (a.y | b.y) == 0u {
    return vec4u(a.x / b.x, 0u, a.x % b.x, 0u);
  }
  var quotient = vec2u();
  var rest = a;
  for (var place = i32(i64_ctlz(b).x) - i32(i64_ctlz(a).x); place >= 0; place--) {
    let part = i64_shl(b, vec2u(u32(place), 0u));
    let fits = !i64_ult(rest, part);
    rest = select(rest, i64_sub(rest, part), fits);
    quotient = i64_add(quotient, quotient) | vec2u(u32(fits), 0u);
  }
  return vec4u(quotient, rest);
}

fn i64_udiv(a: vec2u, b: vec2u) -> vec2u {
  return long_division(a, b).xy;
}

fn i64_urem(a: vec2u, b: vec2u) -> vec2u {
  return long_division(a, b).zw;
}

fn i64_sdiv(a: vec2u, b: vec2u) -> vec2u {
  return i64_negate_if(i64_udiv(i64_abs(a), i64_abs(b)), i64_is_negative(a ^ b));
}

fn i64_srem(a: vec2u, b: vec2u) -> vec2u {
  return i64_negate_if(i64_urem(i64_abs(a), i64_abs(b)), i64_is_negative(a));
}

// WGSL's own conversion may round either way. Both halves are exact here, and their sum is rounded once.
fn f32_from_u32(a: u32) -> f32 {
  return f32(a >> 16u) * 65536.0 + f32(a & 0xffffu);
}

// The bits that do not fit in a word are gathered into its last, so that the value is rounded only once.
fn f32_from_u64(a: vec2u) -> f32 {
  let excess = 32u - countLeadingZeros(a.y);
  let kept = i64_lshr(a, vec2u(excess, 0u));
  let inexact = any(i64_shl(kept, vec2u(excess, 0u)) != a);
  return ldexp(f32_from_u32(kept.x | u32(inexact)), i32(excess));
}

fn f32_from_i64(a: vec2u) -> f32 {
  let size = f32_from_u64(i64_abs(a));
  return select(size, -size, i64_is_negative(a));
}

fn u64_from_f32(value: f32) -> vec2u {
  if !(value >= 1.0) {
    return vec2u();
  }
  if value >= 0x1p64 {
    return vec2u(0xffffffffu);
  }
  let high = floor(value * 0x1p-32);
  return vec2u(u32(value - high * 0x1p32), u32(high));
}

fn i64_from_f32(value: f32) -> vec2u {
  if abs(value) >= 0x1p63 {
    return select(vec2u(0xffffffffu, 0x7fffffffu), vec2u(0u, 0x80000000u), value < 0.0);
  }
  return i64_negate_if(u64_from_f32(abs(value)), value < 0.0);
}
`;
