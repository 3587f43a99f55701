// The math built-ins, with their native and half_precision forms, which are just as precise here.
// Those that C lacks, or that have a second result, are written in terms of the others.
#pragma once
#include <sycl/relational_functions.hpp>

namespace sycl {

// Being templates, these give way to <cmath>'s functions in a program that is `using namespace sycl`.
#define SYCL_SCOPE_UNARY(NAME, FLOAT, DOUBLE)                                                                          \
  template <int = 0> float NAME(float x) { return FLOAT(x); }                                                          \
  template <int = 0> double NAME(double x) { return DOUBLE(x); }                                                       \
  template <int = 0> half NAME(half x) { return FLOAT(float(x)); }                                                     \
  SYCL_SCOPE_VECTORIZE(NAME)
#define SYCL_SCOPE_BINARY(NAME, FLOAT, DOUBLE)                                                                         \
  template <int = 0> float NAME(float x, float y) { return FLOAT(x, y); }                                              \
  template <int = 0> double NAME(double x, double y) { return DOUBLE(x, y); }                                          \
  template <int = 0> half NAME(half x, half y) { return FLOAT(float(x), float(y)); }                                   \
  SYCL_SCOPE_VECTORIZE(NAME)
#define SYCL_SCOPE_WITH_INT(NAME, FLOAT, DOUBLE)                                                                       \
  template <int = 0> float NAME(float x, int n) { return FLOAT(x, n); }                                                \
  template <int = 0> double NAME(double x, int n) { return DOUBLE(x, n); }                                             \
  template <int = 0> half NAME(half x, int n) { return FLOAT(float(x), n); }                                           \
  template <class V, detail::require<detail::is_vector<V>> = 0> auto NAME(const V &x, int n) {                         \
    return detail::vectorize([n](auto element) { return (NAME)(element, n); }, x);                                     \
  }                                                                                                                    \
  SYCL_SCOPE_VECTORIZE(NAME)
#define SYCL_SCOPE_FROM_C(KIND, NAME) SYCL_SCOPE_##KIND(NAME, __builtin_##NAME##f, __builtin_##NAME)
#define SYCL_SCOPE_DERIVED(KIND, NAME) SYCL_SCOPE_##KIND(NAME, detail::math::NAME, detail::math::NAME)

// These change only the sign, so a half does not go through float, which would make a signalling NaN quiet.
template <int = 0> float fabs(float x) { return __builtin_fabsf(x); }
template <int = 0> double fabs(double x) { return __builtin_fabs(x); }
template <int = 0> half fabs(half x) { return half::from_bits(detail::magnitude_bits(x)); }
SYCL_SCOPE_VECTORIZE(fabs)
template <int = 0> float copysign(float x, float y) { return __builtin_copysignf(x, y); }
template <int = 0> double copysign(double x, double y) { return __builtin_copysign(x, y); }
template <int = 0> half copysign(half x, half y) {
  return half::from_bits(detail::magnitude_bits(x) | (bit_cast<uint16_t>(y) & 0x8000));
}
SYCL_SCOPE_VECTORIZE(copysign)

SYCL_SCOPE_FROM_C(UNARY, acos)
SYCL_SCOPE_FROM_C(UNARY, acosh)
SYCL_SCOPE_FROM_C(UNARY, asin)
SYCL_SCOPE_FROM_C(UNARY, asinh)
SYCL_SCOPE_FROM_C(UNARY, atan)
SYCL_SCOPE_FROM_C(UNARY, atanh)
SYCL_SCOPE_FROM_C(UNARY, cbrt)
SYCL_SCOPE_FROM_C(UNARY, ceil)
SYCL_SCOPE_FROM_C(UNARY, cos)
SYCL_SCOPE_FROM_C(UNARY, cosh)
SYCL_SCOPE_FROM_C(UNARY, erf)
SYCL_SCOPE_FROM_C(UNARY, erfc)
SYCL_SCOPE_FROM_C(UNARY, exp)
SYCL_SCOPE_FROM_C(UNARY, exp2)
SYCL_SCOPE_FROM_C(UNARY, exp10)
SYCL_SCOPE_FROM_C(UNARY, expm1)
SYCL_SCOPE_FROM_C(UNARY, floor)
SYCL_SCOPE_FROM_C(UNARY, lgamma)
SYCL_SCOPE_FROM_C(UNARY, log)
SYCL_SCOPE_FROM_C(UNARY, log2)
SYCL_SCOPE_FROM_C(UNARY, log10)
SYCL_SCOPE_FROM_C(UNARY, log1p)
SYCL_SCOPE_FROM_C(UNARY, logb)
SYCL_SCOPE_FROM_C(UNARY, rint)
SYCL_SCOPE_FROM_C(UNARY, round)
SYCL_SCOPE_FROM_C(UNARY, sin)
SYCL_SCOPE_FROM_C(UNARY, sinh)
SYCL_SCOPE_FROM_C(UNARY, sqrt)
SYCL_SCOPE_FROM_C(UNARY, tan)
SYCL_SCOPE_FROM_C(UNARY, tanh)
SYCL_SCOPE_FROM_C(UNARY, tgamma)
SYCL_SCOPE_FROM_C(UNARY, trunc)
SYCL_SCOPE_FROM_C(BINARY, atan2)
SYCL_SCOPE_FROM_C(BINARY, fdim)
SYCL_SCOPE_FROM_C(BINARY, fmax)
SYCL_SCOPE_FROM_C(BINARY, fmin)
SYCL_SCOPE_FROM_C(BINARY, fmod)
SYCL_SCOPE_FROM_C(BINARY, hypot)
SYCL_SCOPE_FROM_C(BINARY, pow)
SYCL_SCOPE_FROM_C(BINARY, remainder)
SYCL_SCOPE_FROM_C(WITH_INT, ldexp)

template <int = 0> int ilogb(float x) { return __builtin_ilogbf(x); }
template <int = 0> int ilogb(double x) { return __builtin_ilogb(x); }
template <int = 0> int ilogb(half x) { return __builtin_ilogbf(x); }
SYCL_SCOPE_VECTORIZE(ilogb)

template <int = 0> float nextafter(float x, float y) { return __builtin_nextafterf(x, y); }
template <int = 0> double nextafter(double x, double y) { return __builtin_nextafter(x, y); }
template <int = 0> half nextafter(half x, half y) {
  if (isunordered(x, y))
    return x + y;
  if (x == y)
    return y;
  if (x == 0)
    return copysign(std::numeric_limits<half>::denorm_min(), y);
  return half::from_bits(bit_cast<uint16_t>(x) + ((x < y) == (x > 0) ? 1 : -1));
}
SYCL_SCOPE_VECTORIZE(nextafter)

namespace detail {
// Knuth's two-sum gives the error of the sum.
inline float sum_rounded_to_odd(float x, float y) {
  float sum = x + y, added = sum - x, error = (x - (sum - added)) + (y - added);
  return round_to_odd(sum, error == 0 || !sycl::isfinite(sum), (error < 0) != (sum < 0));
}
} // namespace detail

template <int = 0> float fma(float a, float b, float c) { return __builtin_fmaf(a, b, c); }
template <int = 0> double fma(double a, double b, double c) { return __builtin_fma(a, b, c); }
// The product is exact in a float.
template <int = 0> half fma(half a, half b, half c) { return detail::sum_rounded_to_odd(float(a) * float(b), c); }
SYCL_SCOPE_VECTORIZE(fma)

template <int = 0> float mad(float a, float b, float c) { return a * b + c; }
template <int = 0> double mad(double a, double b, double c) { return a * b + c; }
template <int = 0> half mad(half a, half b, half c) { return a * b + c; }
SYCL_SCOPE_VECTORIZE(mad)

template <class Code, detail::if_integers<Code> = 0> auto nan(Code code) {
  static_assert(sizeof(Code) > 1, "sycl::nan takes a code of 16, 32 or 64 bits");
  using T = std::conditional_t<sizeof(Code) == 2, half, std::conditional_t<sizeof(Code) == 4, float, double>>;
  return bit_cast<T>(Code(detail::magnitude_bits(code) | detail::magnitude_bits(std::numeric_limits<T>::quiet_NaN())));
}
SYCL_SCOPE_VECTORIZE(nan)

namespace detail::math {

template <class T> inline constexpr T pi = T(3.141592653589793238);
template <class T> inline constexpr T not_a_number = std::numeric_limits<T>::quiet_NaN();

template <class T> T acospi(T x) { return sycl::acos(x) / pi<T>; }
template <class T> T asinpi(T x) { return sycl::asin(x) / pi<T>; }
template <class T> T atanpi(T x) { return sycl::atan(x) / pi<T>; }
template <class T> T atan2pi(T y, T x) { return sycl::atan2(y, x) / pi<T>; }
template <class T> T rsqrt(T x) { return 1 / sycl::sqrt(x); }
template <class T> T recip(T x) { return 1 / x; }
template <class T> T divide(T x, T y) { return x / y; }

// The number in [-1, 1] that differs from x by a multiple of 2. It is exact, unlike a reduction of pi * x.
template <class T> T half_turns(T x) { return x - 2 * sycl::rint(x / 2); }
template <class T> T sinpi(T x) {
  T turns = half_turns(x), folded = sycl::fabs(turns) > T(0.5) ? sycl::copysign(T(1), turns) - turns : turns;
  return folded == 0 ? sycl::copysign(T(0), x) : sycl::sin(pi<T> * folded);
}
template <class T> T cospi(T x) {
  T turns = sycl::fabs(half_turns(x));
  return turns < T(0.25) ? sycl::cos(pi<T> * turns) : sinpi(T(0.5) - turns) + T(0);
}
template <class T> T tanpi(T x) { return sinpi(x) / cospi(x); }

template <class T> T maxmag(T x, T y) {
  return sycl::fabs(x) > sycl::fabs(y) ? x : sycl::fabs(y) > sycl::fabs(x) ? y : sycl::fmax(x, y);
}
template <class T> T minmag(T x, T y) {
  return sycl::fabs(x) < sycl::fabs(y) ? x : sycl::fabs(y) < sycl::fabs(x) ? y : sycl::fmin(x, y);
}

template <class T> T pown(T x, int n) {
  T magnitude = sycl::pow(sycl::fabs(x), T(n));
  return n & 1 ? sycl::copysign(magnitude, x) : magnitude;
}
template <class T> T powr(T x, T y) {
  SYCL_SCOPE_EXPECT(!(x < 0), "invalid-argument", "calls `powr({}, {})`, whose base must not be negative",
                    "Use `sycl::pow`, or `sycl::pown` for a whole power.", x, y);
  bool undefined =
      x < 0 || sycl::isunordered(x, y) || (y == 0 && (x == 0 || sycl::isinf(x))) || (x == 1 && sycl::isinf(y));
  return undefined ? not_a_number<T> : sycl::pow(sycl::fabs(x), y);
}
template <class T> T rootn(T x, int n) {
  if (n == 0 || (x < 0 && !(n & 1)))
    return not_a_number<T>;
  T root = sycl::pow(sycl::fabs(x), 1 / T(n)), power = sycl::pow(root, T(n));
  // 1 / n was rounded. One Newton step takes out the error that this caused.
  if (sycl::isnormal(power))
    root += root * (sycl::fabs(x) / power - 1) / n;
  return n & 1 ? sycl::copysign(root, x) : root;
}

} // namespace detail::math

SYCL_SCOPE_DERIVED(UNARY, acospi)
SYCL_SCOPE_DERIVED(UNARY, asinpi)
SYCL_SCOPE_DERIVED(UNARY, atanpi)
SYCL_SCOPE_DERIVED(UNARY, cospi)
SYCL_SCOPE_DERIVED(UNARY, rsqrt)
SYCL_SCOPE_DERIVED(UNARY, sinpi)
SYCL_SCOPE_DERIVED(UNARY, tanpi)
SYCL_SCOPE_DERIVED(BINARY, atan2pi)
SYCL_SCOPE_DERIVED(BINARY, maxmag)
SYCL_SCOPE_DERIVED(BINARY, minmag)
SYCL_SCOPE_DERIVED(BINARY, powr)
SYCL_SCOPE_DERIVED(WITH_INT, pown)
SYCL_SCOPE_DERIVED(WITH_INT, rootn)

namespace native {
using sycl::cos, sycl::exp, sycl::exp2, sycl::exp10, sycl::log, sycl::log2, sycl::log10;
using sycl::powr, sycl::rsqrt, sycl::sin, sycl::sqrt, sycl::tan;
SYCL_SCOPE_DERIVED(BINARY, divide)
SYCL_SCOPE_DERIVED(UNARY, recip)
} // namespace native

namespace half_precision {
using native::divide, native::exp, native::exp2, native::exp10, native::log, native::log2, native::log10;
using native::powr, native::recip, native::rsqrt, native::sqrt;

#define SYCL_SCOPE_OF_SMALL_ANGLE(NAME)                                                                                \
  template <class T, detail::if_numbers<T> = 0> auto NAME(T x) {                                                       \
    SYCL_SCOPE_EXPECT(!(sycl::fabs(x * 1.0f) > 65536), "invalid-argument",                                             \
                      "calls `half_precision::" #NAME "({})`, which takes only -65536 to 65536",                       \
                      "Use `sycl::" #NAME "`.", x);                                                                    \
    return sycl::NAME(x);                                                                                              \
  }                                                                                                                    \
  SYCL_SCOPE_VECTORIZE(NAME)
SYCL_SCOPE_OF_SMALL_ANGLE(cos)
SYCL_SCOPE_OF_SMALL_ANGLE(sin)
SYCL_SCOPE_OF_SMALL_ANGLE(tan)
#undef SYCL_SCOPE_OF_SMALL_ANGLE
} // namespace half_precision

#undef SYCL_SCOPE_DERIVED
#undef SYCL_SCOPE_FROM_C
#undef SYCL_SCOPE_WITH_INT
#undef SYCL_SCOPE_BINARY
#undef SYCL_SCOPE_UNARY

// The functions with a second result, which they store through a pointer or a multi_ptr.

namespace detail::math {

template <class T, if_numbers<T> = 0> T fraction(T x) {
  constexpr T below_one = 1 - std::numeric_limits<T>::epsilon() / 2;
  if (sycl::isinf(x) || x == 0)
    return sycl::copysign(T(0), x);
  return sycl::isnan(x) ? x : sycl::fmin(x - sycl::floor(x), below_one);
}
template <class T, if_numbers<T> = 0> T signed_fraction(T x) {
  return sycl::copysign(sycl::isinf(x) ? T(0) : x - sycl::trunc(x), x);
}
template <class T, if_numbers<T> = 0> int exponent(T x) {
  return x == 0 || !sycl::isfinite(x) ? 0 : sycl::ilogb(x) + 1;
}
template <class T, if_numbers<T> = 0> int gamma_sign(T x) {
  T below = sycl::floor(x);
  return sycl::signbit(x) && (x == 0 || (x != below && sycl::fmod(below, T(2)) != 0)) ? -1 : 1;
}
// The low seven bits of the quotient that goes with remainder(x, y).
template <class T, if_numbers<T> = 0> int quotient_bits(T x, T y) {
  auto dividend = sycl::fabs(x * 1.0f), divisor = sycl::fabs(y * 1.0f);
  auto quotient = sycl::fmod(dividend, 128 * divisor) / divisor - sycl::remainder(dividend, divisor) / divisor;
  int bits = sycl::isnan(quotient) ? 0 : int(sycl::rint(quotient)) & 127;
  return sycl::signbit(x) == sycl::signbit(y) ? bits : -bits;
}

SYCL_SCOPE_VECTORIZE(fraction)
SYCL_SCOPE_VECTORIZE(signed_fraction)
SYCL_SCOPE_VECTORIZE(exponent)
SYCL_SCOPE_VECTORIZE(gamma_sign)
SYCL_SCOPE_VECTORIZE(quotient_bits)

template <class V> using if_floating = require<is_floating<element_t<V>>>;

} // namespace detail::math

template <class V, class Pointer, detail::math::if_floating<V> = 0> auto fract(V x, Pointer whole) {
  auto fraction = detail::math::fraction(x);
  *whole = sycl::floor(x);
  return fraction;
}
template <class V, class Pointer, detail::math::if_floating<V> = 0> auto modf(V x, Pointer whole) {
  auto fraction = detail::math::signed_fraction(x);
  *whole = sycl::trunc(x);
  return fraction;
}
template <class V, class Pointer, detail::math::if_floating<V> = 0> auto frexp(V x, Pointer exponent) {
  auto power = detail::math::exponent(x);
  *exponent = power;
  return sycl::ldexp(x, -power);
}
template <class V, class Pointer, detail::math::if_floating<V> = 0> auto lgamma_r(V x, Pointer sign) {
  *sign = detail::math::gamma_sign(x);
  return sycl::lgamma(x);
}
template <class V, class W, class Pointer, detail::math::if_floating<V> = 0> auto remquo(V x, W y, Pointer quotient) {
  *quotient = detail::math::quotient_bits(x, y);
  return sycl::remainder(x, y);
}
template <class V, class Pointer, detail::math::if_floating<V> = 0> auto sincos(V x, Pointer cosine) {
  auto sine = sycl::sin(x);
  *cosine = sycl::cos(x);
  return sine;
}

} // namespace sycl
