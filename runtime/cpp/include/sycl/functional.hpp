// Function objects, and the identities that the library knows for them.
#pragma once
#include <functional>
#include <limits>
#include <sycl/detail/elementwise.hpp>

namespace sycl {

using std::bit_and;
using std::bit_or;
using std::bit_xor;
using std::logical_and;
using std::logical_or;
using std::multiplies;
using std::plus;

namespace detail {

template <bool Larger, class T> constexpr T extreme(const T &x, const T &y) {
  if constexpr (is_vector<T>)
    return generate<T>([&](size_t i) { return extreme<Larger>(x.values_[i], y.values_[i]); });
  else if (Larger ? x < y : y < x)
    return y;
  else
    return x;
}

} // namespace detail

template <class T = void> struct minimum {
  constexpr T operator()(const T &x, const T &y) const { return detail::extreme<false>(x, y); }
};
template <> struct minimum<void> {
  template <class T, class U> constexpr auto operator()(const T &x, const U &y) const {
    return detail::extreme<false, std::common_type_t<T, U>>(x, y);
  }
};

template <class T = void> struct maximum {
  constexpr T operator()(const T &x, const T &y) const { return detail::extreme<true>(x, y); }
};
template <> struct maximum<void> {
  template <class T, class U> constexpr auto operator()(const T &x, const U &y) const {
    return detail::extreme<true, std::common_type_t<T, U>>(x, y);
  }
};

namespace detail {

template <template <class> class Kind, class Operation> inline constexpr bool is_operation = false;
template <template <class> class Kind, class T> inline constexpr bool is_operation<Kind, Kind<T>> = true;

// Returns void where the identity is not known.
template <class Operation, class T> constexpr auto identity_of() {
  using limits = std::numeric_limits<T>;
  constexpr bool integral = std::is_integral_v<T>;
  if constexpr (is_vector<T>) {
    if constexpr (!std::is_void_v<decltype(identity_of<Operation, element_t<T>>())>)
      return T(identity_of<Operation, element_t<T>>());
  } else if constexpr (!is_number<T>) {
    return;
  } else if constexpr (is_operation<plus, Operation>) {
    return T(0);
  } else if constexpr (is_operation<multiplies, Operation>) {
    return T(1);
  } else if constexpr (is_operation<minimum, Operation>) {
    return integral ? limits::max() : limits::infinity();
  } else if constexpr (is_operation<maximum, Operation>) {
    return integral ? limits::lowest() : T(-limits::infinity());
  } else if constexpr (integral && is_operation<bit_and, Operation>) {
    return T(-1);
  } else if constexpr (integral && (is_operation<bit_or, Operation> || is_operation<bit_xor, Operation>)) {
    return T(0);
  } else if constexpr (std::is_same_v<T, bool> && is_operation<logical_and, Operation>) {
    return true;
  } else if constexpr (std::is_same_v<T, bool> && is_operation<logical_or, Operation>) {
    return false;
  }
}

} // namespace detail

template <class Operation, class T>
struct has_known_identity
    : std::bool_constant<
          !std::is_void_v<decltype(detail::identity_of<std::decay_t<Operation>, std::remove_cv_t<T>>())>> {};
template <class Operation, class T>
inline constexpr bool has_known_identity_v = has_known_identity<Operation, T>::value;

template <class Operation, class T> struct known_identity {
  static_assert(has_known_identity_v<Operation, T>, "no identity is known for this operation and type: pass one");
  static constexpr T value = detail::identity_of<std::decay_t<Operation>, std::remove_cv_t<T>>();
};
template <class Operation, class T> inline constexpr T known_identity_v = known_identity<Operation, T>::value;

} // namespace sycl
