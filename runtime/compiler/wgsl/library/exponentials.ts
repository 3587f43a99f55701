/** WGSL's own exponentials and logarithms may be far less accurate than SYCL allows, and `pow` needs a positive base. */
export const EXPONENTIAL_FUNCTIONS = /* wgsl */ `
// e^r - 1 - r, for |r| up to ln(2) / 2.
fn exp_tail(r: f32) -> f32 {
  let high = 1.0 / 120 + r * (1.0 / 720 + r * (1.0 / 5040 + r * (1.0 / 40320)));
  return r * r * (0.5 + r * (1.0 / 6 + r * (1.0 / 24 + r * high)));
}

fn exp_of_pair(x: vec2f) -> f32 {
  if !(abs(x.x) < 150.0) {
    return select(select(0.0, infinity(), x.x > 0.0), x.x, is_nan(x.x));
  }
  let k = round(x.x * 1.442695);
  let r = exact_sum(x.x - k * 0.693115234375, x.y - k * 3.1946183e-5);
  let head = exact_sum(1.0, r.x);
  return ldexpf(head.x + (head.y + (r.y * head.x + exp_tail(r.x))), i32(k));
}

// For a positive, finite x. With x = m 2^k and s = (m - 1) / (m + 1), ln x = k ln 2 + 2 (s + s^3 / 3 + ...).
fn log_as_pair(x: f32) -> vec2f {
  let digits = significand_of(x);
  let halved = digits > 0xb504f3u;
  let k = f32(exponent_of(x) + i32(halved));
  let f = as_rounded(f32(digits) * select(0x1p-23f, 0x1p-24f, halved) - 1.0);
  let s = upper_half(f / (2.0 + f));
  let s_error = (as_rounded(as_rounded(f - 2.0 * s) - s * upper_half(f)) - s * (f - upper_half(f))) / (2.0 + f);
  let z = (s + s_error) * (s + s_error);
  let tail = (s + s_error) * z * (2.0 / 3 + z * (2.0 / 5 + z * (2.0 / 7 + z * (2.0 / 9 + z * (2.0 / 11)))));
  return pair_add(exact_sum(k * 0.693115234375, k * 3.1946183e-5), exact_sum(2.0 * s, 2.0 * s_error + tail));
}

fn scaled_log(x: f32, factor: vec2f) -> f32 {
  if is_zero(x) {
    return -infinity();
  }
  if sign_bit(x) || !is_finite(x) {
    return select(x, not_a_number(), sign_bit(x));
  }
  return pair_multiply(log_as_pair(x), factor).x;
}

// e^(x ln_base)
fn power_by_log(ln_base: vec2f, x: f32) -> f32 {
  let rough = ln_base.x * x;
  return exp_of_pair(select(vec2f(rough, 0.0), pair_multiply(ln_base, vec2f(x, 0.0)), abs(rough) < 150.0));
}

fn expf(x: f32) -> f32 {
  return exp_of_pair(vec2f(x, 0.0));
}

fn exp2f(x: f32) -> f32 {
  return power_by_log(vec2f(0.6931472, -1.9046542e-9), x);
}

fn exp10f(x: f32) -> f32 {
  return power_by_log(vec2f(2.3025851, -3.1975436e-8), x);
}

fn expm1f(x: f32) -> f32 {
  if abs(x) < 0.5 {
    return select(x + exp_tail(x), x, abs(x) < 1e-10);
  }
  return expf(x) - 1.0;
}

fn logf(x: f32) -> f32 {
  return scaled_log(x, vec2f(1.0, 0.0));
}

fn log2f(x: f32) -> f32 {
  return scaled_log(x, vec2f(1.442695, 1.925963e-8));
}

fn log10f(x: f32) -> f32 {
  return scaled_log(x, vec2f(0.4342945, -1.010305e-8));
}

fn log1pf(x: f32) -> f32 {
  let sum = exact_sum(1.0, x);
  return select(logf(sum.x) + select(0.0, sum.y / sum.x, is_ordinary(sum.x)), x, sum.x == 1.0);
}

fn powf(x: f32, y: f32) -> f32 {
  if is_zero(y) || x == 1.0 || (x == -1.0 && is_infinite(y)) {
    return 1.0;
  }
  if is_nan(x) || is_nan(y) || (sign_bit(x) && is_ordinary(x) && trunc(y) != y) {
    return not_a_number();
  }
  let negative = sign_bit(x) && trunc(y) == y && trunc(0.5 * y) != 0.5 * y;
  if !is_ordinary(x) {
    return negate_if(select(infinity(), 0.0, is_zero(x) != sign_bit(y)), negative);
  }
  return negate_if(power_by_log(log_as_pair(x), y), negative);
}

fn cbrtf(x: f32) -> f32 {
  if !is_ordinary(x) {
    return x;
  }
  return copysignf(exp_of_pair(pair_multiply(log_as_pair(x), vec2f(0.33333334, -9.934108e-9))), x);
}

fn hypotf(x: f32, y: f32) -> f32 {
  if is_infinite(x) || is_infinite(y) {
    return infinity();
  }
  let scale = max(exponent_of(x), exponent_of(y));
  let a = ldexpf(x, -scale);
  let b = ldexpf(y, -scale);
  return ldexpf(sqrt(a * a + b * b), scale);
}

// e^x / 2, which is finite for some x whose e^x is not.
fn half_exp(x: f32) -> f32 {
  return exp_of_pair(pair_add(vec2f(min(x, 100.0), 0.0), vec2f(-0.6931472, 1.9046542e-9)));
}

fn sinhf(x: f32) -> f32 {
  if abs(x) >= 10.0 {
    return copysignf(half_exp(abs(x)), x);
  }
  let grown = expm1f(abs(x));
  return copysignf(0.5 * (grown + grown / (grown + 1.0)), x);
}

fn coshf(x: f32) -> f32 {
  let rising = half_exp(abs(x));
  return select(rising + 0.25 / rising, x, is_nan(x));
}

fn tanhf(x: f32) -> f32 {
  let grown = expm1f(2.0 * abs(x));
  return copysignf(select(grown / (grown + 2.0), 1.0, abs(x) > 10.0), x);
}

fn asinhf(x: f32) -> f32 {
  let a = abs(x);
  if a > 1e8 {
    return copysignf(logf(a) + 0.6931472, x);
  }
  return copysignf(log1pf(a + a * a / (1.0 + sqrt(1.0 + a * a))), x);
}

fn acoshf(x: f32) -> f32 {
  if x > 1e8 {
    return logf(x) + 0.6931472;
  }
  let excess = as_rounded(x - 1.0);
  return select(not_a_number(), log1pf(excess + sqrt(excess * (x + 1.0))), x >= 1.0);
}

fn atanhf(x: f32) -> f32 {
  return copysignf(0.5 * log1pf(2.0 * abs(x) / (1.0 - abs(x))), x);
}

// For |x| below 1.
fn erf_series(x: f32) -> f32 {
  var sum = 0.0;
  for (var n = 11.0; n > 0.0; n -= 1.0) {
    sum = -x * x / n * (1.0 / (2.0 * n + 1.0) + sum);
  }
  return x + x * (0.12837917 + 1.1283792 * sum);
}

// For x from 0.5. The polynomial is a least-squares fit of e^(x^2) erfc(x) / t.
fn erfc_tail(x: f32) -> f32 {
  if x > 10.2 {
    return 0.0;
  }
  let t = 2.0 / (2.0 + x);
  let u = t - 0.5;
  let high = -0.171326 + u * (-0.10550923 + u * (0.085050896 + u * 0.06416905));
  let fit = 0.51079136 + u * (0.6871598 + u * (0.55893064 + u * (0.14585283 + u * high)));
  return exp_of_pair(-exact_product(x, x)) * t * fit;
}

fn erff(x: f32) -> f32 {
  if abs(x) < 1.0 {
    return erf_series(x);
  }
  return copysignf(1.0 - erfc_tail(abs(x)), x);
}

fn erfcf(x: f32) -> f32 {
  if x >= 0.5 {
    return erfc_tail(x);
  }
  return 1.0 - erff(x);
}

fn log_of_pair(x: vec2f) -> vec2f {
  return pair_add(log_as_pair(x.x), vec2f(x.y / x.x, 0.0));
}

// ln |gamma(x)| by Stirling's series, which needs a large argument, and the reflection formula.
fn log_gamma_as_pair(x: f32) -> vec2f {
  var z = select(vec2f(x, 0.0), exact_sum(1.0, -x), x <= -1.0);
  var factors = vec2f(1.0, 0.0);
  while z.x < 8.0 {
    factors = pair_multiply(factors, z);
    z = pair_add(z, vec2f(1.0, 0.0));
  }
  let w = 1.0 / (z.x * z.x);
  let series = (1.0 / 12 - w * (1.0 / 360 - w * (1.0 / 1260))) / z.x;
  var sum = pair_multiply(pair_add(z, vec2f(-0.5, 0.0)), pair_add(log_of_pair(z), vec2f(-1.0, 0.0)));
  sum = pair_add(sum, pair_add(vec2f(0.9189385, 1.5634177e-8), exact_sum(-0.5, series)));
  sum = pair_add(sum, -log_of_pair(factors));
  if x > -1.0 {
    return sum;
  }
  return -pair_add(sum, log_as_pair(sinf(3.1415927 * (x - round(x))) / 3.1415927));
}

fn lgammaf(x: f32) -> f32 {
  if is_nan(x) || x > 4e36 || (x <= 0.0 && trunc(x) == x) {
    return select(infinity(), x, is_nan(x));
  }
  return select(log_gamma_as_pair(x).x, 0.0, x == 1.0 || x == 2.0);
}

fn tgammaf(x: f32) -> f32 {
  if is_zero(x) || x > 36.0 {
    return copysignf(infinity(), x);
  }
  if is_nan(x) || (x < 0.0 && trunc(x) == x) {
    return not_a_number();
  }
  return negate_if(exp_of_pair(log_gamma_as_pair(x)), x < 0.0 && fract(0.5 * floor(x)) != 0.0);
}
`;
