// Some arguments of a group function must be the same for all members. A checked launch compares each with the
// leader's.
#pragma once
#include <sycl/group.hpp>
#include <sycl/multi_ptr.hpp>

namespace sycl::detail {

template <class T> struct uniform_argument {
  const char *name;
  T value;
};
template <class T> uniform_argument<T> uniform(const char *name, T value) { return {name, value}; }

template <class T>
constexpr scope_argument_kind argument_kind = std::is_integral_v<T>                     ? argument_integer
                                              : std::is_pointer_v<T> || is_multi_ptr<T> ? argument_pointer
                                                                                        : argument_other;

// A class may have padding, so it is not compared.
template <class T> int64_t argument_bits(const T &value) {
  if constexpr (is_multi_ptr<T>)
    return argument_bits(value.get());
  else if constexpr (std::is_pointer_v<T>)
    return reinterpret_cast<uintptr_t>(value);
  else if constexpr (std::is_integral_v<T>)
    return value;
  else if constexpr (std::is_same_v<T, float>)
    return __builtin_bit_cast(int32_t, value);
  else if constexpr (std::is_same_v<T, double>)
    return __builtin_bit_cast(int64_t, value);
  else
    return 0;
}

template <class T> void compare_argument(const char *function, const uniform_argument<T> &own, int64_t leaders) {
  int64_t bits = argument_bits(own.value);
  if (bits != leaders)
    __scope_non_uniform(function, own.name, argument_kind<T>, bits, leaders);
}

// A barrier that compares the arguments. Another barrier must follow before the group calls this again.
template <class Group, class... T> void barrier_with(Group g, const char *function, uniform_argument<T>... arguments) {
  static_assert(sizeof...(T) <= 4, "each argument takes a slot, and a sub-group may have only four");
  auto slots = [&] { return __scope_argument_scratch() + (local_linear_id() - own_place(g)); };
  if (__scope_is_checked() && own_place(g) == 0) {
    int64_t *slot = slots();
    ((*slot++ = argument_bits(arguments.value)), ...);
  }
  group_barrier(g);
  if (__scope_is_checked()) {
    const int64_t *slot = slots();
    (compare_argument(function, arguments, *slot++), ...);
  }
}

} // namespace sycl::detail
