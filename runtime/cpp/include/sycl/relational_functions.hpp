// The relational built-ins. On a vec, true is -1.
#pragma once
#include <cmath>
#include <sycl/detail/preconditions.hpp>
#include <sycl/detail/vectorize.hpp>

namespace sycl {

namespace detail {

// Numbers are classified by their bits, because a GPU need not compare infinities and NaNs faithfully.
template <class T> constexpr auto magnitude_bits(T x) {
  using Bits = unsigned_of_size<sizeof(T)>;
  return Bits(bit_cast<Bits>(x) & (Bits(-1) >> 1));
}
template <class T> inline constexpr auto infinity_bits = magnitude_bits(std::numeric_limits<T>::infinity());
template <class T> inline constexpr auto smallest_normal_bits = magnitude_bits(std::numeric_limits<T>::min());

template <class T> constexpr bool top_bit(T x) { return bit_cast<signed_of_size<sizeof(T)>>(x) < 0; }

// How a vec or an marray says true.
template <class V> bool is_set(const V &flags, size_t index) {
  if constexpr (std::is_same_v<element_t<V>, bool>)
    return element_at(flags, index);
  else
    return top_bit(element_at(flags, index));
}

// Numbers of several sizes may well be tested for their signs. Zeros and one positive number were meant as booleans.
template <class V> void expect_mask(const V &flags) {
  if constexpr (!std::is_same_v<element_t<V>, bool>) {
    if (!__scope_on_device() || !__scope_is_checked())
      return;
    element_t<V> truth = 0;
    bool varied = false;
    for_each_index<shape<V>::size>([&](size_t i) { truth |= element_at(flags, i); });
    for_each_index<shape<V>::size>(
        [&](size_t i) { varied |= (element_at(flags, i) != 0) & (element_at(flags, i) != truth); });
    SYCL_SCOPE_EXPECT(varied | (truth == 0) | top_bit(truth), "invalid-argument warning",
                      "gives `any`, `all` or `select` a mask with {} for true, which counts as false: only the most "
                      "significant bit of each element is tested",
                      "Make the mask by comparing vectors, which gives -1 for true, or write `mask != 0`.", truth);
  }
}

template <class V> size_t count_set(const V &flags) {
  static_assert(std::is_integral_v<element_t<V>>, "any and all take integers, such as the result of a comparison");
  expect_mask(flags);
  size_t count = 0;
  for_each_index<shape<V>::size>([&](size_t i) { count += is_set(flags, i); });
  return count;
}

template <class V>
using vote = std::conditional_t<std::is_same_v<reshaped<V, int>, vec<int, int(shape<V>::size)>>, int, bool>;

} // namespace detail

// Being templates, these give way to <cmath>'s functions in a program that is `using namespace sycl`.
#define SYCL_SCOPE_CLASS(NAME, ...)                                                                                    \
  template <class T, detail::if_any_floating<T> = 0> bool NAME(T x) { return __VA_ARGS__; }                            \
  SYCL_SCOPE_VECTORIZE(NAME)
#define SYCL_SCOPE_RELATION(NAME, ...)                                                                                 \
  template <int = 0> bool NAME(float x, float y) { return __VA_ARGS__; }                                               \
  template <int = 0> bool NAME(double x, double y) { return __VA_ARGS__; }                                             \
  template <int = 0> bool NAME(half x, half y) { return __VA_ARGS__; }                                                 \
  SYCL_SCOPE_VECTORIZE(NAME)

SYCL_SCOPE_CLASS(isfinite, detail::magnitude_bits(x) < detail::infinity_bits<T>)
SYCL_SCOPE_CLASS(isinf, detail::magnitude_bits(x) == detail::infinity_bits<T>)
SYCL_SCOPE_CLASS(isnan, detail::magnitude_bits(x) > detail::infinity_bits<T>)
SYCL_SCOPE_CLASS(isnormal, isfinite(x) && detail::magnitude_bits(x) >= detail::smallest_normal_bits<T>)
SYCL_SCOPE_CLASS(signbit, detail::top_bit(x))
SYCL_SCOPE_RELATION(isequal, x == y)
SYCL_SCOPE_RELATION(isnotequal, x != y)
SYCL_SCOPE_RELATION(isgreater, x > y)
SYCL_SCOPE_RELATION(isgreaterequal, x >= y)
SYCL_SCOPE_RELATION(isless, x < y)
SYCL_SCOPE_RELATION(islessequal, x <= y)
SYCL_SCOPE_RELATION(islessgreater, x<y || x> y)
SYCL_SCOPE_RELATION(isordered, !isnan(x) && !isnan(y))
SYCL_SCOPE_RELATION(isunordered, isnan(x) || isnan(y))

#undef SYCL_SCOPE_RELATION
#undef SYCL_SCOPE_CLASS

template <class V> detail::vote<V> any(const V &flags) { return detail::count_set(flags) != 0; }
template <class V> detail::vote<V> all(const V &flags) { return detail::count_set(flags) == detail::shape<V>::size; }

template <class T, detail::if_numbers<T> = 0> T bitselect(T a, T b, T mask) {
  using Bits = detail::unsigned_of_size<sizeof(T)>;
  return bit_cast<T>(Bits((bit_cast<Bits>(a) & ~bit_cast<Bits>(mask)) | (bit_cast<Bits>(b) & bit_cast<Bits>(mask))));
}
SYCL_SCOPE_VECTORIZE(bitselect)

template <class T, detail::if_numbers<T> = 0> T select(T a, T b, bool condition) { return condition ? +b : +a; }
template <class A, class B, class Flags, detail::require<detail::is_vector<A> && detail::is_vector<Flags>> = 0>
auto select(const A &a, const B &b, const Flags &flags) {
  static_assert(std::is_same_v<detail::evaluated<A>, detail::evaluated<B>> &&
                    detail::shape<Flags>::size == detail::shape<A>::size,
                "select takes two vectors of one type, and a mask with as many elements");
  detail::expect_mask(flags);
  return detail::generate<detail::evaluated<A>>(
      [&](size_t i) { return detail::is_set(flags, i) ? detail::element_at(b, i) : detail::element_at(a, i); });
}

} // namespace sycl
