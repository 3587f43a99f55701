// The common built-ins. With a type for each argument, they give way to std::min, std::max and std::clamp in a program
// that uses both namespaces.
#pragma once
#include <sycl/math_functions.hpp>

namespace sycl {

template <class X, class Y, detail::if_numbers<X, Y> = 0> auto min(X x, Y y) {
  using T = detail::common_number_t<X, Y>;
  if constexpr (detail::is_floating<T>)
    SYCL_SCOPE_EXPECT((T(x) == T(x)) & (T(y) == T(y)), "invalid-argument", "calls `min({}, {})`, which takes no NaN",
                      "Use `sycl::fmin`, which ignores a NaN. `--check non-finite` finds where it was made.", T(x), T(y));
  return T(y) < T(x) ? T(y) : T(x);
}
SYCL_SCOPE_VECTORIZE(min)

template <class X, class Y, detail::if_numbers<X, Y> = 0> auto max(X x, Y y) {
  using T = detail::common_number_t<X, Y>;
  if constexpr (detail::is_floating<T>)
    SYCL_SCOPE_EXPECT((T(x) == T(x)) & (T(y) == T(y)), "invalid-argument", "calls `max({}, {})`, which takes no NaN",
                      "Use `sycl::fmax`, which ignores a NaN. `--check non-finite` finds where it was made.", T(x), T(y));
  return T(x) < T(y) ? T(y) : T(x);
}
SYCL_SCOPE_VECTORIZE(max)

template <class X, class Low, class High, detail::if_numbers<X, Low, High> = 0> auto clamp(X x, Low low, High high) {
  using T = detail::common_number_t<X, Low, High>;
  SYCL_SCOPE_EXPECT(T(low) <= T(high), "invalid-argument",
                    "calls `clamp({}, {}, {})`, but the lower bound must be at most the upper",
                    "The arguments are the value, the lower bound and the upper bound, in that order.", T(x), T(low),
                    T(high));
  // In this order a NaN becomes `low`, as it does in fmin(fmax(x, low), high).
  T raised = T(x) > T(low) ? T(x) : T(low);
  return raised < T(high) ? T(raised) : T(high);
}
SYCL_SCOPE_VECTORIZE(clamp)

// Those of std cannot compare vectors, so for them ours have to be the better match.
#define SYCL_SCOPE_OUTRANK_STD(V, SIZE)                                                                                \
  template <class T, SIZE N> V<T, N> min(const V<T, N> &x, const V<T, N> &y) {                                         \
    return detail::vectorize([](T a, T b) { return sycl::min(a, b); }, x, y);                                          \
  }                                                                                                                    \
  template <class T, SIZE N> V<T, N> max(const V<T, N> &x, const V<T, N> &y) {                                         \
    return detail::vectorize([](T a, T b) { return sycl::max(a, b); }, x, y);                                          \
  }                                                                                                                    \
  template <class T, SIZE N> V<T, N> clamp(const V<T, N> &x, const V<T, N> &low, const V<T, N> &high) {                \
    return detail::vectorize([](T a, T b, T c) { return sycl::clamp(a, b, c); }, x, low, high);                        \
  }
SYCL_SCOPE_OUTRANK_STD(vec, int)
SYCL_SCOPE_OUTRANK_STD(marray, size_t)
#undef SYCL_SCOPE_OUTRANK_STD

template <class T, detail::if_any_floating<T> = 0> T degrees(T radians) {
  constexpr decltype(radians * 1.0f) factor = 180 / detail::math::pi<double>;
  return radians * factor;
}
SYCL_SCOPE_VECTORIZE(degrees)

template <class T, detail::if_any_floating<T> = 0> T radians(T degrees) {
  constexpr decltype(degrees * 1.0f) factor = detail::math::pi<double> / 180;
  return degrees * factor;
}
SYCL_SCOPE_VECTORIZE(radians)

template <class X, class Y, class A, detail::if_any_floating<X, Y, A> = 0> auto mix(X x, Y y, A amount) {
  using T = detail::common_number_t<X, Y, A>;
  SYCL_SCOPE_EXPECT((T(amount) >= 0) & (T(amount) <= 1), "invalid-argument",
                    "calls `mix({}, {}, {})`, but the last argument must be from 0 to 1",
                    "The weight comes last. Clamp it, or write `x + (y - x) * a` to extrapolate.", T(x), T(y),
                    T(amount));
  return T(x) + (T(y) - T(x)) * T(amount);
}
SYCL_SCOPE_VECTORIZE(mix)

template <class Edge, class X, detail::if_any_floating<Edge, X> = 0> auto step(Edge edge, X x) {
  return detail::common_number_t<Edge, X>(x < edge ? 0 : 1);
}
SYCL_SCOPE_VECTORIZE(step)

template <class Low, class High, class X, detail::if_any_floating<Low, High, X> = 0>
auto smoothstep(Low low, High high, X x) {
  using T = detail::common_number_t<Low, High, X>;
  SYCL_SCOPE_EXPECT((T(low) < T(high)) & (T(x) == T(x)), "invalid-argument",
                    "calls `smoothstep({}, {}, {})`, but the first edge must be below the second, and none may be NaN",
                    "The edges come first, and the value last. For a falling step, write `1 - smoothstep(low, high, x)`.",
                    T(low), T(high), T(x));
  T t = sycl::clamp((T(x) - T(low)) / (T(high) - T(low)), 0, 1);
  return t * t * (3 - 2 * t);
}
SYCL_SCOPE_VECTORIZE(smoothstep)

template <class T, detail::if_any_floating<T> = 0> T sign(T x) {
  return sycl::isnan(x) ? T(0) : sycl::copysign(T(x == 0 ? 0 : 1), x);
}
SYCL_SCOPE_VECTORIZE(sign)

} // namespace sycl
