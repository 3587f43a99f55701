// Conversion between scalar types under a rounding mode.
#pragma once
#include <cmath>
#include <sycl/detail/elementwise.hpp>

namespace sycl {

enum class rounding_mode { automatic, rte, rtz, rtp, rtn };

namespace detail {

template <rounding_mode Mode, class T> T round_to_integer(T value) {
  if constexpr (Mode == rounding_mode::rte)
    return std::rint(value);
  else if constexpr (Mode == rounding_mode::rtp)
    return std::ceil(value);
  else if constexpr (Mode == rounding_mode::rtn)
    return std::floor(value);
  else
    return value;
}

// The sign of `nearest - exact`, worked out without rounding.
template <class To, class From> int rounding_error_sign(To nearest, From exact) {
  if constexpr (is_floating<From>) {
    return (nearest > exact) - (nearest < exact);
  } else {
    using Wide = decltype(nearest + 0.0f);
    constexpr Wide limit = Wide(std::numeric_limits<From>::max() / 2 + 1) * 2;
    if (nearest >= limit || nearest < -limit)
      return nearest > 0 ? 1 : -1;
    return (From(nearest) > exact) - (From(nearest) < exact);
  }
}

template <class To, rounding_mode Mode, class From> To convert(From value) {
  if constexpr (is_floating<From> && std::is_integral_v<To> && !std::is_same_v<To, bool>) {
    return To(round_to_integer<Mode>(decltype(value + 0.0f)(value)));
  } else if constexpr (is_floating<To> && is_number<From> && !std::is_same_v<From, bool> &&
                       Mode != rounding_mode::automatic && Mode != rounding_mode::rte) {
    To nearest = To(value);
    // Positive where rounding went away from zero. Neighbouring numbers have neighbouring bits.
    int outward = rounding_error_sign(nearest, value) * (value < 0 ? -1 : 1);
    bool toward_zero = Mode == rounding_mode::rtz || (Mode == rounding_mode::rtp) == (value < 0);
    int step = toward_zero ? -(outward > 0) : outward < 0;
    using Bits = signed_of_size<sizeof(To)>;
    return bit_cast<To>(Bits(bit_cast<Bits>(nearest) + step));
  } else {
    return static_cast<To>(value);
  }
}

} // namespace detail
} // namespace sycl
