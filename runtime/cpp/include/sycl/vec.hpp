// vec and its aliases.
#pragma once
#include <sycl/detail/swizzle.hpp>

namespace sycl {

struct elem {
  static constexpr int x = 0, y = 1, z = 2, w = 3;
  static constexpr int r = 0, g = 1, b = 2, a = 3;
  static constexpr int s0 = 0, s1 = 1, s2 = 2, s3 = 3, s4 = 4, s5 = 5, s6 = 6, s7 = 7;
  static constexpr int s8 = 8, s9 = 9, sA = 10, sB = 11, sC = 12, sD = 13, sE = 14, sF = 15;
};

template <class T, int N>
class vec : public detail::vec_members<vec<T, N>, T, N>,
            public detail::simple_swizzles<vec<T, N>, N <= 4>,
            detail::elementwise_operators<vec<T, N>> {
  static_assert(N == 1 || N == 2 || N == 3 || N == 4 || N == 8 || N == 16,
                "a sycl::vec has 1, 2, 3, 4, 8 or 16 elements: use sycl::marray for other sizes");
  static_assert(detail::is_vec_element<T>, "the elements of a sycl::vec are scalars");
  static constexpr size_t bytes = sizeof(T) * (N == 3 ? 4 : N);

  template <size_t... I> constexpr vec(std::index_sequence<I...>, T value) : values_{(void(I), value)...} {}

public:
  vec() = default;
  template <int Size = N, detail::require<Size == 1> = 0> constexpr vec(const T &value) : values_{value} {}
  template <int Size = N, detail::require<Size != 1> = 0>
  explicit constexpr vec(const T &value) : vec(detail::lanes<N>(), value) {}

  template <class... Scalars,
            detail::require<(N > 1) && sizeof...(Scalars) == N && (detail::is_scalar_for<Scalars, T> && ...)> = 0>
  constexpr vec(const Scalars &...scalars) : values_{static_cast<T>(scalars)...} {}
  template <class... Parts, detail::require<(sizeof...(Parts) > 1) && (detail::is_vector<Parts> || ...) &&
                                            detail::fills<T, N, Parts...>> = 0>
  constexpr vec(const Parts &...parts) : values_() {
    detail::concatenate(values_, parts...);
  }

  template <class S, detail::require<detail::is_scalar_for<S, T>> = 0> constexpr vec &operator=(const S &scalar) {
    return *this = vec(static_cast<T>(scalar));
  }

  constexpr operator std::conditional_t<N == 1, T, detail::no_conversion>() const { return values_[0]; }

  constexpr T &operator[](int index) { return values_[index]; }
  constexpr const T &operator[](int index) const { return values_[index]; }

  template <int... Indexes> constexpr auto swizzle() { return detail::swizzle_view<vec, Indexes...>(*this); }
  template <int... Indexes> constexpr auto swizzle() const {
    return detail::swizzle_view<const vec, Indexes...>(*this);
  }

  template <int Index> constexpr T &detail_element() {
    static_assert(Index < N, "this vec has too few elements for that name");
    return values_[Index];
  }
  template <int Index> constexpr const T &detail_element() const {
    static_assert(Index < N, "this vec has too few elements for that name");
    return values_[Index];
  }

  alignas(bytes < 64 ? bytes : 64) T values_[N];
};

template <class T, class... Rest, detail::require<!detail::is_vector<T>> = 0>
vec(T, Rest...) -> vec<T, 1 + sizeof...(Rest)>;
template <class Vec, int... Indexes>
vec(detail::swizzle_view<Vec, Indexes...>) -> vec<typename Vec::value_type, sizeof...(Indexes)>;

#define SYCL_SCOPE_ALIASES(NAME, T)                                                                                    \
  using NAME##2 = vec<T, 2>;                                                                                           \
  using NAME##3 = vec<T, 3>;                                                                                           \
  using NAME##4 = vec<T, 4>;                                                                                           \
  using NAME##8 = vec<T, 8>;                                                                                           \
  using NAME##16 = vec<T, 16>;
SYCL_SCOPE_ALIASES(char, int8_t)
SYCL_SCOPE_ALIASES(schar, int8_t)
SYCL_SCOPE_ALIASES(uchar, uint8_t)
SYCL_SCOPE_ALIASES(short, int16_t)
SYCL_SCOPE_ALIASES(ushort, uint16_t)
SYCL_SCOPE_ALIASES(int, int32_t)
SYCL_SCOPE_ALIASES(uint, uint32_t)
SYCL_SCOPE_ALIASES(long, int64_t)
SYCL_SCOPE_ALIASES(ulong, uint64_t)
SYCL_SCOPE_ALIASES(longlong, long long)
SYCL_SCOPE_ALIASES(ulonglong, unsigned long long)
SYCL_SCOPE_ALIASES(half, half)
SYCL_SCOPE_ALIASES(float, float)
SYCL_SCOPE_ALIASES(double, double)
#undef SYCL_SCOPE_ALIASES

// SYCL 1.2.1
using byte = uint8_t;
using schar = signed char;
using uchar = unsigned char;
using ushort = unsigned short;
using uint = unsigned int;
using ulong = unsigned long;
using longlong = long long;
using ulonglong = unsigned long long;

#define SYCL_SCOPE_OPENCL_ALIASES(NAME)                                                                                \
  using cl_##NAME = detail::element_t<NAME##2>;                                                                        \
  using cl_##NAME##2 = NAME##2;                                                                                        \
  using cl_##NAME##3 = NAME##3;                                                                                        \
  using cl_##NAME##4 = NAME##4;                                                                                        \
  using cl_##NAME##8 = NAME##8;                                                                                        \
  using cl_##NAME##16 = NAME##16;
SYCL_SCOPE_OPENCL_ALIASES(char)
SYCL_SCOPE_OPENCL_ALIASES(uchar)
SYCL_SCOPE_OPENCL_ALIASES(short)
SYCL_SCOPE_OPENCL_ALIASES(ushort)
SYCL_SCOPE_OPENCL_ALIASES(int)
SYCL_SCOPE_OPENCL_ALIASES(uint)
SYCL_SCOPE_OPENCL_ALIASES(long)
SYCL_SCOPE_OPENCL_ALIASES(ulong)
SYCL_SCOPE_OPENCL_ALIASES(half)
SYCL_SCOPE_OPENCL_ALIASES(float)
SYCL_SCOPE_OPENCL_ALIASES(double)
#undef SYCL_SCOPE_OPENCL_ALIASES

} // namespace sycl
