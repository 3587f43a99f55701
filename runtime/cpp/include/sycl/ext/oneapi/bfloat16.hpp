// oneAPI's bfloat16: the upper half of a float, in software.
#pragma once
#include <sycl/math_functions.hpp>

#define SYCL_EXT_ONEAPI_BFLOAT16 1

namespace sycl {
namespace ext::oneapi {

class bfloat16 {
  template <class T> using if_operand = detail::require<detail::is_number<T>>;

public:
  bfloat16() = default;
  template <class T, detail::require<std::is_convertible_v<T, float>> = 0>
  constexpr bfloat16(const T &value) noexcept : bits_(to_bits(static_cast<float>(value))) {}

  constexpr operator float() const noexcept { return bit_cast<float>(uint32_t(bits_) << 16); }

  // Unlike half, it keeps its type beside a float. Comparisons go through the conversion.
#define SYCL_SCOPE_ARITHMETIC(OP)                                                                                      \
  friend constexpr bfloat16 operator OP(bfloat16 lhs, bfloat16 rhs) noexcept { return float(lhs) OP float(rhs); }      \
  template <class T, if_operand<T> = 0> friend constexpr bfloat16 operator OP(bfloat16 lhs, T rhs) noexcept {          \
    return float(lhs) OP float(rhs);                                                                                   \
  }                                                                                                                    \
  template <class T, if_operand<T> = 0> friend constexpr bfloat16 operator OP(T lhs, bfloat16 rhs) noexcept {          \
    return float(lhs) OP float(rhs);                                                                                   \
  }                                                                                                                    \
  constexpr bfloat16 &operator OP##=(bfloat16 rhs) noexcept { return *this = *this OP rhs; }

  SYCL_SCOPE_ARITHMETIC(+)
  SYCL_SCOPE_ARITHMETIC(-)
  SYCL_SCOPE_ARITHMETIC(*)
  SYCL_SCOPE_ARITHMETIC(/)
#undef SYCL_SCOPE_ARITHMETIC

  constexpr bfloat16 operator-() const noexcept { return bit_cast<bfloat16>(uint16_t(bits_ ^ 0x8000)); }
  constexpr bfloat16 &operator++() noexcept { return *this += 1; }
  constexpr bfloat16 &operator--() noexcept { return *this -= 1; }
  bfloat16 operator++(int) noexcept { return std::exchange(*this, *this + 1); }
  bfloat16 operator--(int) noexcept { return std::exchange(*this, *this - 1); }

private:
  static constexpr uint16_t to_bits(float value) noexcept {
    uint32_t bits = bit_cast<uint32_t>(value);
    // Rounding could carry a NaN into infinity.
    bool is_nan = detail::magnitude_bits(value) > detail::infinity_bits<float>;
    return is_nan ? bits >> 16 | 0x40 : detail::shift_right_rounded(bits, 16);
  }

  uint16_t bits_;
};

} // namespace ext::oneapi

namespace detail {

template <> inline constexpr bool is_vec_element<ext::oneapi::bfloat16> = true;

template <class... T> using if_bfloat16 = require<(std::is_same_v<T, ext::oneapi::bfloat16> && ...)>;

} // namespace detail

namespace ext::oneapi {

// More specialised than the built-ins of the same names, for a program that uses both namespaces.
#define SYCL_SCOPE_FOR_VECTORS(NAME)                                                                                   \
  template <class V, class... Rest, detail::require<detail::is_vector<V>> = 0,                                         \
            detail::if_bfloat16<detail::element_t<V>> = 0>                                                             \
  auto NAME(const V &first, const Rest &...rest) {                                                                     \
    return detail::vectorize([](auto... scalars) { return (NAME)(scalars...); }, first, rest...);                      \
  }

template <class T, detail::if_bfloat16<T> = 0> bool isnan(T x) { return sycl::isnan(float(x)); }
SYCL_SCOPE_FOR_VECTORS(isnan)

template <class T, detail::if_bfloat16<T> = 0> T fma(T a, T b, T c) {
  return detail::sum_rounded_to_odd(float(a) * float(b), c);
}
SYCL_SCOPE_FOR_VECTORS(fma)

namespace experimental {
using oneapi::bfloat16, oneapi::fma, oneapi::isnan;
}

#define SYCL_SCOPE_THROUGH_FLOAT(NAME)                                                                                 \
  template <class... T, detail::if_bfloat16<T...> = 0> bfloat16 NAME(T... x) { return sycl::NAME(float(x)...); }       \
  SYCL_SCOPE_FOR_VECTORS(NAME)                                                                                         \
  namespace experimental {                                                                                             \
  using oneapi::NAME;                                                                                                  \
  }
SYCL_SCOPE_THROUGH_FLOAT(ceil)
SYCL_SCOPE_THROUGH_FLOAT(cos)
SYCL_SCOPE_THROUGH_FLOAT(exp)
SYCL_SCOPE_THROUGH_FLOAT(exp2)
SYCL_SCOPE_THROUGH_FLOAT(exp10)
SYCL_SCOPE_THROUGH_FLOAT(fabs)
SYCL_SCOPE_THROUGH_FLOAT(floor)
SYCL_SCOPE_THROUGH_FLOAT(fmax)
SYCL_SCOPE_THROUGH_FLOAT(fmin)
SYCL_SCOPE_THROUGH_FLOAT(log)
SYCL_SCOPE_THROUGH_FLOAT(log2)
SYCL_SCOPE_THROUGH_FLOAT(log10)
SYCL_SCOPE_THROUGH_FLOAT(rint)
SYCL_SCOPE_THROUGH_FLOAT(rsqrt)
SYCL_SCOPE_THROUGH_FLOAT(sin)
SYCL_SCOPE_THROUGH_FLOAT(sqrt)
SYCL_SCOPE_THROUGH_FLOAT(trunc)
#undef SYCL_SCOPE_THROUGH_FLOAT
#undef SYCL_SCOPE_FOR_VECTORS

} // namespace ext::oneapi
} // namespace sycl
