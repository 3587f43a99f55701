// The geometric built-ins. A scalar is a vector with one element.
#pragma once
#include <sycl/math_functions.hpp>

namespace sycl {

namespace detail {

template <class... V> using if_geometric = require<(is_floating<element_t<V>> && ...)>;

// Halves are summed as floats.
template <class P, class Q> auto sum_of_products(const P &p, const Q &q) {
  static_assert(std::is_same_v<evaluated<P>, evaluated<Q>>, "this geometric function takes two vectors of one type");
  using T = decltype(element_t<P>() * 1.0f);
  T sum = T(element_at(p, 0)) * T(element_at(q, 0));
  for_each_index<shape<P>::size - 1>([&](size_t i) { sum += T(element_at(p, i + 1)) * T(element_at(q, i + 1)); });
  return sum;
}

// The power of two to scale a vector by, so that its squares neither overflow nor vanish.
template <class P> auto safe_scale(const P &p) {
  SYCL_SCOPE_ASIDE();
  auto squares = sum_of_products(p, p);
  using T = decltype(squares);
  constexpr T large = sizeof(T) == 4 ? 0x1p100 : 0x1p600, small = 1 / large;
  constexpr T tiny = std::numeric_limits<T>::min() / std::numeric_limits<T>::epsilon();
  return sycl::isinf(squares) ? small : squares < tiny ? large : T(1);
}

} // namespace detail

template <class P, class Q, detail::if_geometric<P, Q> = 0> detail::element_t<P> dot(const P &p, const Q &q) {
  return detail::sum_of_products(p, q);
}

template <class P, class Q, detail::if_geometric<P, Q> = 0> detail::evaluated<P> cross(const P &p, const Q &q) {
  constexpr size_t size = detail::shape<P>::size;
  static_assert(size == 3 || size == 4, "cross takes vectors of 3 or 4 elements");
  detail::evaluated<P> result{};
  result[0] = p[1] * q[2] - p[2] * q[1];
  result[1] = p[2] * q[0] - p[0] * q[2];
  result[2] = p[0] * q[1] - p[1] * q[0];
  return result;
}

template <class P, detail::if_geometric<P> = 0> detail::element_t<P> fast_length(const P &p) {
  return sycl::sqrt(detail::sum_of_products(p, p));
}
template <class P, detail::if_geometric<P> = 0> detail::element_t<P> length(const P &p) {
  if constexpr (std::is_same_v<detail::element_t<P>, half>) {
    return fast_length(p);
  } else {
    auto scale = detail::safe_scale(p);
    return fast_length(p * scale) / scale;
  }
}

template <class P, class Q, detail::if_geometric<P, Q> = 0> auto fast_distance(const P &p, const Q &q) {
  return fast_length(p - q);
}
template <class P, class Q, detail::if_geometric<P, Q> = 0> auto distance(const P &p, const Q &q) {
  return length(p - q);
}

template <class P, detail::if_geometric<P> = 0> detail::evaluated<P> fast_normalize(const P &p) {
  auto size = fast_length(p);
  return p / (size == 0 ? decltype(size)(1) : size);
}
template <class P, detail::if_geometric<P> = 0> detail::evaluated<P> normalize(const P &p) {
  if constexpr (std::is_same_v<detail::element_t<P>, half>)
    return fast_normalize(p);
  else
    return fast_normalize(p * detail::safe_scale(p));
}

} // namespace sycl
