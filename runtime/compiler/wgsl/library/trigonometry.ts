/** WGSL promises only 11 good bits of these, and for sine and cosine only between -pi and pi. */
export const TRIGONOMETRIC_FUNCTIONS = /* wgsl */ `
// The 32 bits of 2 / pi that start this many places after its bit of weight 2^31.
fn bits_of_two_over_pi(place: u32) -> u32 {
  var words = array(0u, 0xa2f9836eu, 0x4e441529u, 0xfc2757d1u, 0xf534ddc0u, 0xdb629599u, 0x3c439041u, 0xfe5163abu);
  return i64_shl(vec2u(words[place / 32u + 1u], words[place / 32u]), vec2u(place % 32u, 0u)).y;
}

// Splits |x| into an angle within pi / 4 of zero, and a number of quarter turns.
fn quarter_turns(x: f32) -> vec2f {
  if !(abs(x) >= 4096.0) {
    let k = round(abs(x) * 0.63661975);
    let rest = as_rounded(as_rounded(abs(x) - k * 1.57080078125) + k * 4.453584551811218e-6);
    return vec2f(as_rounded(rest + k * 8.706138032721356e-10) - k * 6.223372e-14, k);
  }
  // Bits of 2 / pi before these give whole turns, and those after them are too small to matter.
  let place = u32(min(exponent_of(x), 127) + 7);
  let digits = significand_of(x);
  let low = full_product(digits, bits_of_two_over_pi(place + 64u));
  let middle = i64_add(full_product(digits, bits_of_two_over_pi(place + 32u)), vec2u(low.y, 0u));
  let high = middle.y + digits * bits_of_two_over_pi(place);
  let fraction = i64_shl(vec2u(middle.x, high), vec2u(2u, 0u)) | vec2u(low.x >> 30u, 0u);
  let angle = select(not_a_number(), f32_from_i64(fraction) * 0x1p-64 * 1.5707964, is_finite(x));
  return vec2f(angle, f32((high + 0x20000000u) >> 30u));
}

fn sine_in_quadrant(angle: f32, quadrant: u32) -> f32 {
  let z = angle * angle;
  let sine = angle - angle * z * (1.0 / 6 - z * (1.0 / 120 - z * (1.0 / 5040 - z * (1.0 / 362880))));
  let cosine = 1.0 - z * (0.5 - z * (1.0 / 24 - z * (1.0 / 720 - z * (1.0 / 40320 - z * (1.0 / 3628800)))));
  return negate_if(select(sine, cosine, (quadrant & 1u) != 0u), (quadrant & 2u) != 0u);
}

fn sinf(x: f32) -> f32 {
  let turn = quarter_turns(x);
  return negate_if(sine_in_quadrant(turn.x, u32(turn.y)), sign_bit(x));
}

fn cosf(x: f32) -> f32 {
  let turn = quarter_turns(x);
  return sine_in_quadrant(turn.x, u32(turn.y) + 1u);
}

fn tanf(x: f32) -> f32 {
  let turn = quarter_turns(x);
  return negate_if(sine_in_quadrant(turn.x, u32(turn.y)) / sine_in_quadrant(turn.x, u32(turn.y) + 1u), sign_bit(x));
}

// atan(a / b), for 0 <= a <= b.
fn first_octant_angle(a: f32, b: f32) -> f32 {
  let ratio = select(a / b, f32(!is_zero(a)), a == b);
  let shifted = ratio > 0.5;
  let t = select(ratio, (ratio - 1.0) / (ratio + 1.0), shifted);
  var sum = 0.0;
  for (var n = 23.0; n > 1.0; n -= 2.0) {
    sum = -t * t * (1.0 / n + sum);
  }
  return select(t + t * sum, 0.7853982 + (t + (t * sum - 2.1855694e-8)), shifted);
}

fn atan2f(y: f32, x: f32) -> f32 {
  if is_nan(x) || is_nan(y) {
    return not_a_number();
  }
  let small = first_octant_angle(min(abs(x), abs(y)), max(abs(x), abs(y)));
  let acute = select(small, 1.5707964 - small, abs(y) > abs(x));
  return copysignf(select(acute, 3.1415927 - acute, sign_bit(x)), y);
}

fn atanf(x: f32) -> f32 {
  return atan2f(x, 1.0);
}

fn asinf(x: f32) -> f32 {
  return atan2f(x, sqrt((1.0 - x) * (1.0 + x)));
}

fn acosf(x: f32) -> f32 {
  return atan2f(sqrt((1.0 - x) * (1.0 + x)), x);
}
`;
