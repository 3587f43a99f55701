// What vec, its swizzles and marray have in common: their operators, and applying a function to each element.
#pragma once
#include <cstdint>
#include <sycl/half.hpp>
#include <utility>

namespace sycl {

template <class T, int N> class vec;
template <class T, size_t N> class marray;

namespace detail {

template <class Vec, int... Indexes> class swizzle_view;

template <size_t Bytes>
using signed_of_size =
    std::conditional_t<Bytes == 1, int8_t,
                       std::conditional_t<Bytes == 2, int16_t, std::conditional_t<Bytes == 4, int32_t, int64_t>>>;
template <size_t Bytes> using unsigned_of_size = std::make_unsigned_t<signed_of_size<Bytes>>;

// A scalar has one element. `with<U>` is the same shape over U, and `mask` is what a comparison gives.
template <class T> struct shape {
  static constexpr bool is_vector = false;
  static constexpr size_t size = 1;
  using element = T;
  template <class U> using with = U;
};
template <class T, int N> struct shape<vec<T, N>> {
  static constexpr bool is_vector = true;
  static constexpr size_t size = N;
  using element = T;
  template <class U> using with = vec<U, N>;
  using mask = signed_of_size<sizeof(T)>;
};
template <class T, size_t N> struct shape<marray<T, N>> {
  static constexpr bool is_vector = true;
  static constexpr size_t size = N;
  using element = T;
  template <class U> using with = marray<U, N>;
  using mask = bool;
};
template <class Vec, int... Indexes>
struct shape<swizzle_view<Vec, Indexes...>> : shape<vec<typename Vec::value_type, sizeof...(Indexes)>> {};

template <class T> inline constexpr bool is_vector = shape<T>::is_vector;
template <class T> using element_t = typename shape<T>::element;
template <class T, class Element> using reshaped = typename shape<T>::template with<Element>;
// A swizzle's vec; any other type stays as it is.
template <class T> using evaluated = reshaped<T, element_t<T>>;

template <class S, class Element>
inline constexpr bool is_scalar_for =
    std::conjunction_v<std::bool_constant<!is_vector<S>>, std::is_convertible<S, Element>>;

// Short vectors are unrolled, so that they can live in registers. A long marray needs a loop.
inline constexpr size_t unroll_limit = 16;
template <size_t N> using lanes = std::make_index_sequence<N <= unroll_limit ? N : 1>;

// Evaluates an expression for each element index `at + I`, where the pack I comes from lanes<N>.
#define SYCL_SCOPE_EACH_ELEMENT(N, ...)                                                                                \
  if constexpr (N <= ::sycl::detail::unroll_limit) {                                                                   \
    [[maybe_unused]] constexpr size_t at = 0;                                                                          \
    ((__VA_ARGS__), ...);                                                                                              \
  } else {                                                                                                             \
    for (size_t at = 0; at < N; ++at)                                                                                  \
      ((__VA_ARGS__), ...);                                                                                            \
  }

template <class V, class Lanes = lanes<shape<V>::size>> class elementwise_operators;

template <class V, size_t... I> class elementwise_operators<V, std::index_sequence<I...>> {
  using T = element_t<V>;
  using Flag = typename shape<V>::mask;
  using Mask = reshaped<V, Flag>;
  static constexpr size_t N = shape<V>::size;

  // With one element and a scalar, && and || are the built-in operators, because assert needs the short circuit.
  template <class S>
  static constexpr bool is_logical_operand = std::is_same_v<evaluated<S>, V> || (N > 1 && is_scalar_for<S, T>);
  template <class L, class R>
  static constexpr bool are_logical_operands = (is_vector<L> ||
                                                is_vector<R>)&&is_logical_operand<L> &&is_logical_operand<R>;

#define SYCL_SCOPE_RETURN_EACH(RESULT, ELEMENT)                                                                        \
  RESULT result{};                                                                                                     \
  SYCL_SCOPE_EACH_ELEMENT(N, result.values_[at + I] = ELEMENT)                                                         \
  return result;
// A true Flag has all its bits set.
#define SYCL_SCOPE_TO_FLAG(CONDITION) Flag(-int(CONDITION))
#define SYCL_SCOPE_BINARY(OP, RESULT, CONVERT)                                                                         \
  friend constexpr RESULT operator OP(const V &lhs, const V &rhs) {                                                    \
    SYCL_SCOPE_RETURN_EACH(RESULT, CONVERT(lhs.values_[at + I] OP rhs.values_[at + I]))                                \
  }                                                                                                                    \
  template <class S, require<is_scalar_for<S, T>> = 0>                                                                 \
  friend constexpr RESULT operator OP(const V &lhs, const S &scalar) {                                                 \
    T rhs = scalar;                                                                                                    \
    SYCL_SCOPE_RETURN_EACH(RESULT, CONVERT(lhs.values_[at + I] OP rhs))                                                \
  }                                                                                                                    \
  template <class S, require<is_scalar_for<S, T>> = 0>                                                                 \
  friend constexpr RESULT operator OP(const S &scalar, const V &rhs) {                                                 \
    T lhs = scalar;                                                                                                    \
    SYCL_SCOPE_RETURN_EACH(RESULT, CONVERT(lhs OP rhs.values_[at + I]))                                                \
  }
#define SYCL_SCOPE_ARITHMETIC(OP)                                                                                      \
  SYCL_SCOPE_BINARY(OP, V, T)                                                                                          \
  friend constexpr V &operator OP##=(V &lhs, const V &rhs) { return lhs = lhs OP rhs; }                                \
  template <class S, require<is_scalar_for<S, T>> = 0> friend constexpr V &operator OP##=(V &lhs, const S &rhs) {      \
    return lhs = lhs OP rhs;                                                                                           \
  }
#define SYCL_SCOPE_RELATION(OP) SYCL_SCOPE_BINARY(OP, Mask, SYCL_SCOPE_TO_FLAG)
#define SYCL_SCOPE_LOGIC(OP, BITWISE)                                                                                  \
  template <class L, class R, require<are_logical_operands<L, R>> = 0>                                                 \
  friend constexpr Mask operator OP(const L &lhs, const R &rhs) {                                                      \
    return (V(lhs) != T(0)) BITWISE(V(rhs) != T(0));                                                                   \
  }

  SYCL_SCOPE_ARITHMETIC(+)
  SYCL_SCOPE_ARITHMETIC(-)
  SYCL_SCOPE_ARITHMETIC(*)
  SYCL_SCOPE_ARITHMETIC(/)
  SYCL_SCOPE_ARITHMETIC(%)
  SYCL_SCOPE_ARITHMETIC(&)
  SYCL_SCOPE_ARITHMETIC(|)
  SYCL_SCOPE_ARITHMETIC(^)
  SYCL_SCOPE_ARITHMETIC(<<)
  SYCL_SCOPE_ARITHMETIC(>>)
  SYCL_SCOPE_RELATION(==)
  SYCL_SCOPE_RELATION(!=)
  SYCL_SCOPE_RELATION(<)
  SYCL_SCOPE_RELATION(>)
  SYCL_SCOPE_RELATION(<=)
  SYCL_SCOPE_RELATION(>=)
  SYCL_SCOPE_LOGIC(&&, &)
  SYCL_SCOPE_LOGIC(||, |)

  friend constexpr V operator+(const V &v) { return v; }
  friend constexpr V operator-(const V &v) { SYCL_SCOPE_RETURN_EACH(V, T(-v.values_[at + I])) }
  friend constexpr V operator~(const V &v) { SYCL_SCOPE_RETURN_EACH(V, T(~v.values_[at + I])) }
  friend constexpr Mask operator!(const V &v) { SYCL_SCOPE_RETURN_EACH(Mask, SYCL_SCOPE_TO_FLAG(!v.values_[at + I])) }
  friend constexpr V &operator++(V &v) { return v += T(1); }
  friend constexpr V &operator--(V &v) { return v -= T(1); }
  friend constexpr V operator++(V &v, int) {
    V old = v;
    ++v;
    return old;
  }
  friend constexpr V operator--(V &v, int) {
    V old = v;
    --v;
    return old;
  }

#undef SYCL_SCOPE_LOGIC
#undef SYCL_SCOPE_RELATION
#undef SYCL_SCOPE_ARITHMETIC
#undef SYCL_SCOPE_BINARY
#undef SYCL_SCOPE_TO_FLAG
#undef SYCL_SCOPE_RETURN_EACH
};

// A scalar has the same value at every index.
template <class V> constexpr element_t<V> element_at(const V &value, size_t index) {
  if constexpr (!is_vector<V>)
    return value;
  else if constexpr (std::is_same_v<V, evaluated<V>>)
    return value.values_[index];
  else
    return value[int(index)];
}

// Copies a scalar or the elements of a vector to `to`.
template <class T, class Part, size_t... I> constexpr void place(T *to, const Part &part, std::index_sequence<I...>) {
  SYCL_SCOPE_EACH_ELEMENT(shape<Part>::size, to[at + I] = static_cast<T>(element_at(part, at + I)))
}

template <class T, class... Parts> constexpr void concatenate(T *to, const Parts &...parts) {
  ((place(to, parts, lanes<shape<Parts>::size>()), to += shape<Parts>::size), ...);
}

template <class T, size_t N, class... Parts>
inline constexpr bool fills = (std::is_convertible_v<element_t<Parts>, T> && ...) &&
                              (shape<Parts>::size + ... + 0) == N;

template <class Result, class Function, size_t... I>
constexpr Result generate(const Function &element_for, std::index_sequence<I...>) {
  Result result{};
  SYCL_SCOPE_EACH_ELEMENT(shape<Result>::size, result.values_[at + I] = element_for(at + I))
  return result;
}

// The vector whose element `i` is `element_for(i)`.
template <class Result, class Function> constexpr Result generate(const Function &element_for) {
  return generate<Result>(element_for, lanes<shape<Result>::size>());
}

template <size_t N, class Function, size_t... I>
constexpr void for_each_index(const Function &function, std::index_sequence<I...>) {
  SYCL_SCOPE_EACH_ELEMENT(N, function(at + I))
}

template <size_t N, class Function> constexpr void for_each_index(const Function &function) {
  for_each_index<N>(function, lanes<N>());
}

#undef SYCL_SCOPE_EACH_ELEMENT

} // namespace detail
} // namespace sycl
