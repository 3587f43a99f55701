// The parts of Intel's oneAPI that ordinary programs use most. Many are older names of what became standard.
#pragma once
#include <cstdio>
#include <sycl/atomic.hpp>
#include <sycl/ext/oneapi/bfloat16.hpp>
#include <sycl/ext/oneapi/group_local_memory.hpp>
#include <sycl/ext/oneapi/sub_group_mask.hpp>
#include <sycl/khr.hpp>
#include <sycl/reduction.hpp>

#define SYCL_EXT_ONEAPI_QUEUE_PRIORITY 1

namespace sycl {
namespace ext::oneapi {

using sycl::atomic_fence, sycl::atomic_ref, sycl::memory_order, sycl::memory_scope;
using sycl::bit_and, sycl::bit_or, sycl::bit_xor, sycl::maximum, sycl::minimum, sycl::multiplies, sycl::plus;
using sycl::reduction, sycl::sub_group;

namespace experimental {
using std::printf;
}

namespace this_work_item {
template <int Dimensions> nd_item<Dimensions> get_nd_item() { return khr::this_nd_item<Dimensions>(); }
template <int Dimensions> group<Dimensions> get_work_group() { return khr::this_group<Dimensions>(); }
inline sub_group get_sub_group() { return khr::this_sub_group(); }
} // namespace this_work_item

// These are hints, and change nothing here.
namespace property::queue {
struct discard_events : detail::property_flag<detail::property_discard_events> {};
struct priority_low : detail::property_flag<detail::property_priority_low> {};
struct priority_normal : detail::property_flag<detail::property_priority_normal> {};
struct priority_high : detail::property_flag<detail::property_priority_high> {};
} // namespace property::queue

} // namespace ext::oneapi

namespace ONEAPI = ext::oneapi;

inline constexpr property::no_init noinit{};

} // namespace sycl

// DPC++ brings OpenCL's header with it, and programs keep profiling times in a cl_ulong.
using sycl::cl_char, sycl::cl_double, sycl::cl_float, sycl::cl_int, sycl::cl_long, sycl::cl_short;
using sycl::cl_uchar, sycl::cl_uint, sycl::cl_ulong, sycl::cl_ushort;
