// Back ends and aspects.
#pragma once
#include <iosfwd>
#include <sycl/detail/abi.hpp>
#include <type_traits>

// Using a declaration with this attribute is an error that names it, at the user's line.
#define SYCL_SCOPE_NO_INTEROP __attribute__((unavailable("SYCL Scope does not support back-end interoperability")))

namespace sycl {

// Only the first exists here. The others are named so that a program can ask whether it runs on them.
enum class backend { ext_syclscope, opencl, ext_oneapi_level_zero, ext_oneapi_cuda, ext_oneapi_hip };

std::ostream &operator<<(std::ostream &out, backend which);

namespace detail {

constexpr bool no_device_has(aspect which) {
  return which == aspect::accelerator || which == aspect::custom || which == aspect::image ||
         which == aspect::usm_system_allocations;
}

// What every runtime class says of its back end.
class on_backend {
public:
  backend get_backend() const noexcept { return backend::ext_syclscope; }

  template <class Param> void get_backend_info() const SYCL_SCOPE_NO_INTEROP;
};

} // namespace detail

template <aspect Aspect> struct any_device_has : std::bool_constant<!detail::no_device_has(Aspect)> {};
template <aspect Aspect>
struct all_devices_have
    : std::bool_constant<!detail::no_device_has(Aspect) && Aspect != aspect::cpu && Aspect != aspect::gpu> {};

template <aspect Aspect> inline constexpr bool any_device_has_v = any_device_has<Aspect>::value;
template <aspect Aspect> inline constexpr bool all_devices_have_v = all_devices_have<Aspect>::value;

} // namespace sycl
