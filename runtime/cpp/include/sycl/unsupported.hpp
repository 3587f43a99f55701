// The parts of SYCL that are not supported. Each is declared so that its use is an error that says so.
#pragma once
#include <sycl/backend.hpp>

#define SYCL_SCOPE_NO_IMAGES __attribute__((unavailable("SYCL Scope does not support images; use a buffer")))

namespace sycl {

#define SYCL_SCOPE_IMAGE(NAME)                                                                                         \
  template <int = 1, class = void> struct SYCL_SCOPE_NO_IMAGES NAME {                                                  \
    template <class... Arguments> NAME(Arguments &&...);                                                               \
  };
SYCL_SCOPE_IMAGE(unsampled_image)
SYCL_SCOPE_IMAGE(sampled_image)
#undef SYCL_SCOPE_IMAGE

template <class, int, auto...> struct SYCL_SCOPE_NO_IMAGES unsampled_image_accessor {};
template <class, int, auto...> struct SYCL_SCOPE_NO_IMAGES sampled_image_accessor {};
template <class, int, auto...> struct SYCL_SCOPE_NO_IMAGES host_unsampled_image_accessor {};
template <class, int> struct SYCL_SCOPE_NO_IMAGES host_sampled_image_accessor {};
struct SYCL_SCOPE_NO_IMAGES image_sampler {};
struct SYCL_SCOPE_NO_IMAGES image_allocator {};
struct SYCL_SCOPE_NO_IMAGES image_format {};
struct SYCL_SCOPE_NO_IMAGES image_target {};
struct SYCL_SCOPE_NO_IMAGES image_channel_order {};
struct SYCL_SCOPE_NO_IMAGES image_channel_type {};
struct SYCL_SCOPE_NO_IMAGES addressing_mode {};
struct SYCL_SCOPE_NO_IMAGES filtering_mode {};
struct SYCL_SCOPE_NO_IMAGES coordinate_normalization_mode {};

template <backend> struct SYCL_SCOPE_NO_INTEROP backend_traits {};
template <backend, class> struct SYCL_SCOPE_NO_INTEROP backend_input_t {};
template <backend, class> struct SYCL_SCOPE_NO_INTEROP backend_return_t {};

#define SYCL_SCOPE_INTEROP(NAME) template <backend, class... Arguments> int NAME(Arguments &&...) SYCL_SCOPE_NO_INTEROP;
SYCL_SCOPE_INTEROP(get_native)
SYCL_SCOPE_INTEROP(make_platform)
SYCL_SCOPE_INTEROP(make_device)
SYCL_SCOPE_INTEROP(make_context)
SYCL_SCOPE_INTEROP(make_queue)
SYCL_SCOPE_INTEROP(make_event)
SYCL_SCOPE_INTEROP(make_kernel)
#undef SYCL_SCOPE_INTEROP
template <backend, class, int = 1, class... Arguments> int make_buffer(Arguments &&...) SYCL_SCOPE_NO_INTEROP;
template <backend, auto, class... Arguments> int make_kernel_bundle(Arguments &&...) SYCL_SCOPE_NO_INTEROP;

// Programs name this namespace in a using-directive, where Clang's own error would not say what is missing.
#define SYCL_SCOPE_NO_MATRICES __attribute__((unavailable("SYCL Scope does not support oneAPI's matrix extension")))
namespace ext::oneapi::experimental::matrix {
template <class, class, auto...> struct SYCL_SCOPE_NO_MATRICES joint_matrix {};
struct SYCL_SCOPE_NO_MATRICES use {};
struct SYCL_SCOPE_NO_MATRICES layout {};
} // namespace ext::oneapi::experimental::matrix
#undef SYCL_SCOPE_NO_MATRICES

} // namespace sycl

#undef SYCL_SCOPE_NO_IMAGES
