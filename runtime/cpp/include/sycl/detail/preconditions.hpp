// How header code in a kernel reports a broken precondition. All of this is nothing on the host, on WebGPU and in an
// unchecked launch.
#pragma once
#include <sycl/detail/intrinsics.hpp>
#include <type_traits>

namespace sycl {

class half;

namespace detail {

extern "C" {
// Each of these adds a value to the next __scope_expect.
void __scope_show_signed(int64_t value) noexcept;
void __scope_show_unsigned(uint64_t value) noexcept;
void __scope_show_float(float value) noexcept;
void __scope_show_double(double value) noexcept;
void __scope_expect(bool holds, const char *finding, const char *deed, const char *hint) noexcept;
void __scope_aside() noexcept;
// The dimensions of the kernel's nd_range, or 0 if it was launched without one. A branch on this is folded first.
int __scope_nd_range_dimensions() noexcept;
bool __scope_is_hierarchical() noexcept;
}

template <class T> void show(T value) noexcept {
  if constexpr (std::is_same_v<T, float> || std::is_same_v<T, half>)
    __scope_show_float(value);
  else if constexpr (std::is_floating_point_v<T>)
    __scope_show_double(value);
  else if constexpr (std::is_signed_v<T>)
    __scope_show_signed(value);
  else
    __scope_show_unsigned(value);
}

template <class... Numbers>
void expect(bool holds, const char *finding, const char *deed, const char *hint, Numbers... numbers) noexcept {
  (show(numbers), ...);
  __scope_expect(holds, finding, deed, hint);
}

} // namespace detail
} // namespace sycl

// SYCL_SCOPE_EXPECT(holds, finding, deed, hint, numbers...) makes a finding at the user's line unless `holds`, and the
// kernel goes on. The three texts are literals. `finding` is a code, followed by " warning" where the use is only
// suspect. `deed` follows the work-item's name, and each {} in it stands for the next of the numbers.
#define SYCL_SCOPE_EXPECT(...)                                                                                         \
  do {                                                                                                                 \
    if (::sycl::detail::__scope_on_device() && ::sycl::detail::__scope_is_checked())                                   \
      ::sycl::detail::expect(__VA_ARGS__);                                                                             \
  } while (false)

// The rest of this function, and all that it calls, works on values that the program did not ask for. An overflow, a
// NaN or a broken precondition there is not reported.
#define SYCL_SCOPE_ASIDE()                                                                                             \
  do {                                                                                                                 \
    if (::sycl::detail::__scope_on_device())                                                                           \
      ::sycl::detail::__scope_aside();                                                                                 \
  } while (false)
