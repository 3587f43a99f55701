// Extends a built-in function from scalars to vec, swizzles and marray.
#pragma once
#include <sycl/marray.hpp>
#include <sycl/vec.hpp>

namespace sycl::detail {

template <class First, class... Rest> struct first_vector {
  using type =
      typename std::conditional_t<is_vector<First>, std::enable_if<true, First>, first_vector<Rest..., void>>::type;
};

// A scalar argument takes the type of the vector's elements.
template <class Element, class Argument> auto argument_at(const Argument &argument, size_t index) {
  if constexpr (is_vector<Argument>)
    return element_at(argument, index);
  else
    return static_cast<Element>(argument);
}

template <class Function, class... Arguments> auto vectorize(const Function &function, const Arguments &...arguments) {
  using V = typename first_vector<Arguments...>::type;
  using T = element_t<V>;
  static_assert(((!is_vector<Arguments> || shape<Arguments>::size == shape<V>::size) && ...),
                "the vectors that a built-in function takes must have the same number of elements");
  using Result = decltype(function(argument_at<T>(arguments, 0)...));
  if constexpr (std::is_same_v<Result, bool>) {
    using Flag = typename shape<V>::mask;
    return generate<reshaped<V, Flag>>([&](size_t i) { return Flag(-int(function(argument_at<T>(arguments, i)...))); });
  } else {
    return generate<reshaped<V, Result>>([&](size_t i) { return function(argument_at<T>(arguments, i)...); });
  }
}

// The type in which a built-in works on these scalars. SYCL wants them all alike, but types that are alike on a 64-bit
// host, such as size_t and uint64_t, may differ here.
template <class... T> struct common_number {
  static constexpr bool has_half = (std::is_same_v<T, half> || ...);
  static_assert((is_floating<T> || ...) || (std::is_signed_v<T> && ...) || (std::is_unsigned_v<T> && ...),
                "this built-in function cannot mix signed and unsigned integers: cast one of them");
  using builtin = std::common_type_t<std::conditional_t<std::is_same_v<T, half>, int, T>...>;
  using type = std::conditional_t<has_half && std::is_integral_v<builtin>, half, builtin>;
};
template <class... T> using common_number_t = typename common_number<T...>::type;

template <class... T> using if_numbers = require<(is_number<T> && ...)>;
template <class... T> using if_integers = require<(std::is_integral_v<T> && ...)>;
template <class... T> using if_any_floating = require<(is_number<T> && ...) && (is_floating<T> || ...)>;

} // namespace sycl::detail

// Put this after the scalar overloads of NAME.
#define SYCL_SCOPE_VECTORIZE(NAME)                                                                                     \
  template <class... Arguments, detail::require<(detail::is_vector<Arguments> || ...)> = 0>                            \
  auto NAME(const Arguments &...arguments) {                                                                           \
    return detail::vectorize([](auto... scalars) { return (NAME)(scalars...); }, arguments...);                        \
  }
