// half: IEEE 754 binary16 in software. Arithmetic goes through float, which has enough digits that rounding twice
// gives the correctly rounded result.
#pragma once
#include <cstdint>
#include <functional>
#include <iosfwd>
#include <limits>
#include <sycl/index_space.hpp>

namespace sycl {

template <class To, class From> constexpr To bit_cast(const From &from) noexcept {
  static_assert(sizeof(To) == sizeof(From), "sycl::bit_cast needs two types of the same size");
  return __builtin_bit_cast(To, from);
}

namespace detail {

// `value >> count`, to the nearest and ties to even.
constexpr uint32_t shift_right_rounded(uint32_t value, uint32_t count) noexcept {
  return (value + (1u << (count - 1)) - 1 + ((value >> count) & 1)) >> count;
}

constexpr uint16_t to_half_bits(float value) noexcept {
  uint32_t bits = bit_cast<uint32_t>(value), sign = (bits >> 16) & 0x8000, magnitude = bits & 0x7fffffff;
  if (magnitude >= 0x47800000) // 2^16 or more and infinity, or a NaN, which keeps the top of its payload
    return sign | (magnitude > 0x7f800000 ? 0x7e00 | (magnitude >> 13 & 0x1ff) : 0x7c00);
  if (magnitude >= 0x38800000) // A normal half. A carry out of the fraction goes into the exponent, as it should.
    return sign | shift_right_rounded(magnitude - 0x38000000, 13);
  if (magnitude < 0x33000000) // Less than half of the smallest subnormal
    return sign;
  return sign | shift_right_rounded((magnitude & 0x7fffff) | 0x800000, 126 - (magnitude >> 23));
}

// Rounds `nearest + error` to odd, which keeps enough of the error that a later rounding to half is correct.
constexpr float round_to_odd(float nearest, bool exact, bool overshot) noexcept {
  return exact ? nearest : bit_cast<float>((bit_cast<uint32_t>(nearest) - overshot) | 1);
}

constexpr uint16_t to_half_bits(double value) noexcept {
  float nearest = float(value);
  return to_half_bits(round_to_odd(nearest, nearest == value, value < 0 ? nearest < value : nearest > value));
}

constexpr float from_half_bits(uint32_t bits) noexcept {
  uint32_t magnitude = bits & 0x7fff;
  uint32_t widened = magnitude < 0x400 ? bit_cast<uint32_t>(float(magnitude) * 0x1p-24f)
                                       : (magnitude << 13) + (magnitude < 0x7c00 ? 0x38000000 : 0x70000000);
  return bit_cast<float>(widened | (bits & 0x8000) << 16);
}

} // namespace detail

class half {
  template <class T> using if_number = detail::require<std::is_arithmetic_v<T>>;
  // As for the built-in types: the wider floating-point type wins, and an integer takes the type of the other side.
  template <class T> using result = std::conditional_t<std::is_floating_point_v<T>, T, half>;
  template <class T> using working = std::conditional_t<std::is_floating_point_v<T>, T, float>;

public:
  half() = default;
  template <class T, detail::require<std::is_convertible_v<T, float>> = 0>
  constexpr half(const T &value) noexcept
      : bits_(detail::to_half_bits(
            static_cast<std::conditional_t<std::is_floating_point_v<T> && (sizeof(T) > 4), double, float>>(value))) {}

  static constexpr half from_bits(uint16_t bits) noexcept { return bit_cast<half>(bits); }

  constexpr operator float() const noexcept { return detail::from_half_bits(bits_); }

#define SYCL_SCOPE_ARITHMETIC(OP)                                                                                      \
  friend constexpr half operator OP(half lhs, half rhs) noexcept { return float(lhs) OP float(rhs); }                  \
  template <class T, if_number<T> = 0> friend constexpr result<T> operator OP(half lhs, T rhs) noexcept {              \
    return working<T>(lhs) OP working<T>(result<T>(rhs));                                                              \
  }                                                                                                                    \
  template <class T, if_number<T> = 0> friend constexpr result<T> operator OP(T lhs, half rhs) noexcept {              \
    return working<T>(result<T>(lhs)) OP working<T>(rhs);                                                              \
  }                                                                                                                    \
  template <class T> constexpr half &operator OP##=(const T &rhs) noexcept { return *this = *this OP rhs; }

  SYCL_SCOPE_ARITHMETIC(+)
  SYCL_SCOPE_ARITHMETIC(-)
  SYCL_SCOPE_ARITHMETIC(*)
  SYCL_SCOPE_ARITHMETIC(/)
#undef SYCL_SCOPE_ARITHMETIC

  constexpr half operator+() const noexcept { return *this; }
  constexpr half operator-() const noexcept { return from_bits(bits_ ^ 0x8000); }
  constexpr half &operator++() noexcept { return *this += 1.0f; }
  constexpr half &operator--() noexcept { return *this -= 1.0f; }
  constexpr half operator++(int) noexcept {
    half old = *this;
    ++*this;
    return old;
  }
  constexpr half operator--(int) noexcept {
    half old = *this;
    --*this;
    return old;
  }

  template <class Char, class Traits>
  friend std::basic_istream<Char, Traits> &operator>>(std::basic_istream<Char, Traits> &in, half &value) {
    double number = 0;
    in >> number;
    value = number;
    return in;
  }

private:
  uint16_t bits_;
};

namespace detail {
template <class T> inline constexpr bool is_floating = std::is_floating_point_v<T> || std::is_same_v<T, half>;
template <class T> inline constexpr bool is_number = std::is_arithmetic_v<T> || std::is_same_v<T, half>;
template <class T> inline constexpr bool is_vec_element = is_number<T> || std::is_same_v<T, std::byte>;
} // namespace detail

} // namespace sycl

template <> struct std::hash<sycl::half> {
  size_t operator()(sycl::half value) const noexcept { return std::hash<float>()(value); }
};

template <> class std::numeric_limits<sycl::half> : public std::numeric_limits<float> {
public:
  static constexpr int digits = 11, digits10 = 3, max_digits10 = 5;
  static constexpr int min_exponent = -13, min_exponent10 = -4, max_exponent = 16, max_exponent10 = 4;
  static constexpr sycl::half min() noexcept { return sycl::half::from_bits(0x0400); }
  static constexpr sycl::half max() noexcept { return sycl::half::from_bits(0x7bff); }
  static constexpr sycl::half lowest() noexcept { return sycl::half::from_bits(0xfbff); }
  static constexpr sycl::half epsilon() noexcept { return sycl::half::from_bits(0x1400); }
  static constexpr sycl::half round_error() noexcept { return sycl::half::from_bits(0x3800); }
  static constexpr sycl::half infinity() noexcept { return sycl::half::from_bits(0x7c00); }
  static constexpr sycl::half quiet_NaN() noexcept { return sycl::half::from_bits(0x7e00); }
  static constexpr sycl::half signaling_NaN() noexcept { return sycl::half::from_bits(0x7d00); }
  static constexpr sycl::half denorm_min() noexcept { return sycl::half::from_bits(0x0001); }
};
