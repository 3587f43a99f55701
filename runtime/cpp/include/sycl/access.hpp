// The enumerations that say how memory is reached and ordered, under their SYCL 2020 and 1.2.1 names.
#pragma once
#include <sycl/detail/abi.hpp>

namespace sycl {

enum class access_mode { read, write, read_write, discard_write, discard_read_write, atomic };

enum class target { device, host_task, constant_buffer, local, host_buffer, global_buffer = device };

namespace access {
using mode = sycl::access_mode;
using sycl::target;
enum class decorated { no, yes, legacy };
enum class placeholder { false_t, true_t };
enum class fence_space {
  local_space = detail::fence_local,
  global_space = detail::fence_global,
  global_and_local = detail::fence_all,
};
} // namespace access

using addrspace = access::address_space;
inline constexpr addrspace addrspace_global = addrspace::global_space;
inline constexpr addrspace addrspace_local = addrspace::local_space;
inline constexpr addrspace addrspace_private = addrspace::private_space;
inline constexpr addrspace addrspace_generic = addrspace::generic_space;

inline constexpr auto memory_order_relaxed = memory_order::relaxed;
inline constexpr auto memory_order_acquire = memory_order::acquire;
inline constexpr auto memory_order_release = memory_order::release;
inline constexpr auto memory_order_acq_rel = memory_order::acq_rel;
inline constexpr auto memory_order_seq_cst = memory_order::seq_cst;

inline constexpr auto memory_scope_work_item = memory_scope::work_item;
inline constexpr auto memory_scope_sub_group = memory_scope::sub_group;
inline constexpr auto memory_scope_work_group = memory_scope::work_group;
inline constexpr auto memory_scope_device = memory_scope::device;
inline constexpr auto memory_scope_system = memory_scope::system;

} // namespace sycl
