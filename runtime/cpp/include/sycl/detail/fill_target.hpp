// The `void *` of a fill or a memset. It remembers what the program's pointer was to, for a check of the pattern.
#pragma once
#include <sycl/detail/abi.hpp>
#include <sycl/detail/elementwise.hpp>

namespace sycl::detail {

template <class T> constexpr number_type classify_number() {
  if constexpr (std::is_same_v<T, bool>)
    return number_bool;
  else if constexpr (std::is_same_v<T, half>)
    return number_f16;
  else if constexpr (std::is_same_v<T, float> || std::is_same_v<T, double>)
    return sizeof(T) == 4 ? number_f32 : number_f64;
  else if constexpr (std::is_integral_v<T>)
    return sizeof(T) > 8 ? number_other
                         : number_type((std::is_signed_v<T> ? number_i8 : number_u8) + __builtin_ctz(sizeof(T)));
  else
    return number_other;
}
template <class T> inline constexpr number_type number_type_of = classify_number<std::remove_cv_t<T>>();

struct fill_target {
  fill_target(void *to) : address(to), element(number_other) {}
  template <class Pointer, require<std::is_convertible_v<Pointer, void *>> = 0>
  fill_target(Pointer to)
      : address(to), element(number_type_of<element_t<std::remove_all_extents_t<std::remove_pointer_t<Pointer>>>>) {}

  void *address;
  number_type element;
};

} // namespace sycl::detail
