// The integer built-ins. min, max and clamp are with the common functions.
#pragma once
#include <sycl/math_functions.hpp>

namespace sycl {

namespace detail::integer {

template <class T> using bits_of = unsigned_of_size<sizeof(T)>;
template <class T> inline constexpr int width = sizeof(T) * 8;

template <class T> T saturated(bool upward) {
  constexpr T low = std::numeric_limits<T>::min(), high = std::numeric_limits<T>::max();
  return upward ? high : low;
}

template <class T> T distance(T x, T y) {
  return x < y ? bits_of<T>(y) - bits_of<T>(x) : bits_of<T>(x) - bits_of<T>(y);
}
template <class T> T abs_diff(T x, T y) {
  T result = distance(x, y);
  SYCL_SCOPE_EXPECT(result >= 0, "integer-overflow", "computes abs_diff({}, {}), but {} does not fit in their type",
                    "Convert the arguments to a wider type first.", x, y, bits_of<T>(result));
  return result;
}
template <class T> T magnitude(T x) {
  T result = distance<T>(x, 0);
  SYCL_SCOPE_EXPECT(result >= 0, "integer-overflow", "computes abs({}), but {} does not fit in its type",
                    "Convert the argument to a wider type first.", x, bits_of<T>(result));
  return result;
}
template <class T> T add_sat(T x, T y) {
  T sum = bits_of<T>(x) + bits_of<T>(y);
  return (sum < x) == (y < 0) ? sum : saturated<T>(y > 0);
}
template <class T> T sub_sat(T x, T y) {
  T difference = bits_of<T>(x) - bits_of<T>(y);
  return (difference > x) == (y < 0) ? difference : saturated<T>(y < 0);
}
template <class T> T hadd(T x, T y) { return (x >> 1) + (y >> 1) + (x & y & 1); }
template <class T> T rhadd(T x, T y) { return (x >> 1) + (y >> 1) + ((x | y) & 1); }
template <class T> T rotate(T x, T count) {
  bits_of<T> bits = x, left = count & (width<T> - 1);
  return bits << left | bits >> ((width<T> - left) & (width<T> - 1));
}

template <class T> T mul_hi(T x, T y) {
  if constexpr (sizeof(T) < 8) {
    using Wide =
        std::conditional_t<std::is_signed_v<T>, signed_of_size<2 * sizeof(T)>, unsigned_of_size<2 * sizeof(T)>>;
    return Wide(x) * Wide(y) >> width<T>;
  } else {
    uint64_t x_low = uint32_t(x), x_high = uint64_t(x) >> 32, y_low = uint32_t(y), y_high = uint64_t(y) >> 32;
    uint64_t first = x_high * y_low + (x_low * y_low >> 32), second = x_low * y_high + uint32_t(first);
    uint64_t high = x_high * y_high + (first >> 32) + (second >> 32);
    return high - (x < 0 ? y : 0) - (y < 0 ? x : 0);
  }
}
template <class T> T mul_low(T x, T y) { return 1u * bits_of<T>(x) * bits_of<T>(y); }
template <class T> T mad_hi(T a, T b, T c) { return bits_of<T>(mul_hi(a, b)) + bits_of<T>(c); }
template <class T> T mad_sat(T a, T b, T c) {
  bits_of<T> low = bits_of<T>(mul_low(a, b)) + bits_of<T>(c);
  T high = mul_hi(a, b) + (low < bits_of<T>(c)) - (c < 0);
  return high == (T(low) < 0 ? T(-1) : T(0)) ? T(low) : saturated<T>(high >= 0);
}
template <class T> bool fits_24_bits(T x) { return uint64_t(x) + (std::is_signed_v<T> ? 1 << 23 : 0) < 1 << 24; }
template <class T> T mul24(T x, T y) {
  SYCL_SCOPE_EXPECT(fits_24_bits(x) & fits_24_bits(y), "invalid-argument warning",
                    "multiplies {} by {} with `mul24` or `mad24`, whose factors must fit in 24 bits",
                    "Some devices drop the upper bits, and others do not. Use `*`.", x, y);
  return mul_low(x, y);
}
template <class T> T mad24(T x, T y, T z) { return bits_of<T>(mul24(x, y)) + bits_of<T>(z); }

} // namespace detail::integer

#define SYCL_SCOPE_BINARY(NAME)                                                                                        \
  template <class X, class Y, detail::if_integers<X, Y> = 0> auto NAME(X x, Y y) {                                     \
    return detail::integer::NAME<detail::common_number_t<X, Y>>(x, y);                                                 \
  }                                                                                                                    \
  SYCL_SCOPE_VECTORIZE(NAME)
#define SYCL_SCOPE_TERNARY(NAME)                                                                                       \
  template <class X, class Y, class Z, detail::if_integers<X, Y, Z> = 0> auto NAME(X x, Y y, Z z) {                    \
    return detail::integer::NAME<detail::common_number_t<X, Y, Z>>(x, y, z);                                           \
  }                                                                                                                    \
  SYCL_SCOPE_VECTORIZE(NAME)

SYCL_SCOPE_BINARY(abs_diff)
SYCL_SCOPE_BINARY(add_sat)
SYCL_SCOPE_BINARY(hadd)
SYCL_SCOPE_BINARY(mul_hi)
SYCL_SCOPE_BINARY(mul24)
SYCL_SCOPE_BINARY(rhadd)
SYCL_SCOPE_BINARY(rotate)
SYCL_SCOPE_BINARY(sub_sat)
SYCL_SCOPE_TERNARY(mad_hi)
SYCL_SCOPE_TERNARY(mad_sat)
SYCL_SCOPE_TERNARY(mad24)

#undef SYCL_SCOPE_TERNARY
#undef SYCL_SCOPE_BINARY

template <class T, detail::if_numbers<T> = 0> T abs(T x) {
  if constexpr (detail::is_floating<T>)
    return sycl::fabs(x);
  else
    return detail::integer::magnitude(x);
}
SYCL_SCOPE_VECTORIZE(abs)

template <class T, detail::if_integers<T> = 0> T clz(T x) {
  constexpr int width = detail::integer::width<T>;
  if constexpr (width == 64)
    return x == 0 ? width : __builtin_clzll(x);
  else
    return x == 0 ? width : __builtin_clz(detail::integer::bits_of<T>(x)) - (32 - width);
}
SYCL_SCOPE_VECTORIZE(clz)

template <class T, detail::if_integers<T> = 0> T ctz(T x) {
  constexpr int width = detail::integer::width<T>;
  if constexpr (width == 64)
    return x == 0 ? width : __builtin_ctzll(x);
  else
    return x == 0 ? width : __builtin_ctz(x);
}
SYCL_SCOPE_VECTORIZE(ctz)

template <class T, detail::if_integers<T> = 0> T popcount(T x) {
  if constexpr (sizeof(T) == 8)
    return __builtin_popcountll(x);
  else
    return __builtin_popcount(detail::integer::bits_of<T>(x));
}
SYCL_SCOPE_VECTORIZE(popcount)

template <class High, class Low, detail::if_integers<High, Low> = 0> auto upsample(High high, Low low) {
  static_assert(sizeof(High) == sizeof(Low) && sizeof(Low) < 8 && std::is_unsigned_v<Low>,
                "upsample joins two integers of 8, 16 or 32 bits, of which the low one is unsigned");
  using Bits = detail::unsigned_of_size<2 * sizeof(Low)>;
  using Result = std::conditional_t<std::is_signed_v<High>, std::make_signed_t<Bits>, Bits>;
  return Result(Bits(high) << detail::integer::width<Low> | low);
}
SYCL_SCOPE_VECTORIZE(upsample)

} // namespace sycl
