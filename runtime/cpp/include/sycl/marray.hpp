// marray and its aliases.
#pragma once
#include <sycl/detail/elementwise.hpp>

namespace sycl {

template <class T, size_t N> class marray : detail::elementwise_operators<marray<T, N>> {
  static_assert(N > 0, "a sycl::marray has at least one element");

public:
  using value_type = T;
  using reference = T &;
  using const_reference = const T &;
  using iterator = T *;
  using const_iterator = const T *;

  constexpr marray() : values_() {}
  explicit constexpr marray(const T &value) : marray(detail::generate<marray>([&](size_t) { return value; })) {}
  template <class... Parts, detail::require<detail::fills<T, N, Parts...> && (N == 1 || sizeof...(Parts) > 1)> = 0>
  constexpr marray(const Parts &...parts) : values_() {
    detail::concatenate(values_, parts...);
  }

  template <class S, detail::require<detail::is_scalar_for<S, T>> = 0> constexpr marray &operator=(const S &scalar) {
    return *this = marray(static_cast<T>(scalar));
  }

  constexpr operator std::conditional_t<N == 1, T, detail::no_conversion>() const { return values_[0]; }

  static constexpr size_t size() noexcept { return N; }
  constexpr T &operator[](size_t index) { return values_[index]; }
  constexpr const T &operator[](size_t index) const { return values_[index]; }

  constexpr iterator begin() { return values_; }
  constexpr const_iterator begin() const { return values_; }
  constexpr iterator end() { return values_ + N; }
  constexpr const_iterator end() const { return values_ + N; }

  T values_[N];
};

template <class T, class... Rest, detail::require<!detail::is_vector<T>> = 0>
marray(T, Rest...) -> marray<T, 1 + sizeof...(Rest)>;

#define SYCL_SCOPE_ALIASES(NAME, T)                                                                                    \
  using m##NAME##2 = marray<T, 2>;                                                                                     \
  using m##NAME##3 = marray<T, 3>;                                                                                     \
  using m##NAME##4 = marray<T, 4>;                                                                                     \
  using m##NAME##8 = marray<T, 8>;                                                                                     \
  using m##NAME##16 = marray<T, 16>;
SYCL_SCOPE_ALIASES(bool, bool)
SYCL_SCOPE_ALIASES(char, int8_t)
SYCL_SCOPE_ALIASES(uchar, uint8_t)
SYCL_SCOPE_ALIASES(short, int16_t)
SYCL_SCOPE_ALIASES(ushort, uint16_t)
SYCL_SCOPE_ALIASES(int, int32_t)
SYCL_SCOPE_ALIASES(uint, uint32_t)
SYCL_SCOPE_ALIASES(long, int64_t)
SYCL_SCOPE_ALIASES(ulong, uint64_t)
SYCL_SCOPE_ALIASES(half, half)
SYCL_SCOPE_ALIASES(float, float)
SYCL_SCOPE_ALIASES(double, double)
#undef SYCL_SCOPE_ALIASES

} // namespace sycl
