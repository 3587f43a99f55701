// The extensions of Khronos. Those that add members to a class are in that class's header.
#pragma once
#include <sycl/device_info.hpp>
#include <sycl/nd_item.hpp>

#define SYCL_KHR_DEFAULT_CONTEXT 1
#define SYCL_KHR_MAX_WORK_GROUP_QUERIES 1
#define SYCL_KHR_QUEUE_EMPTY_QUERY 1
#define SYCL_KHR_QUEUE_FLUSH 1
#define SYCL_KHR_WORK_ITEM_QUERIES 1

namespace sycl::khr {

template <int Dimensions> nd_item<Dimensions> this_nd_item() { return nd_item<Dimensions>(detail::internal{}); }
template <int Dimensions> group<Dimensions> this_group() { return group<Dimensions>(detail::internal{}); }
// A dimension that the kernel lacks has a range of 1.
inline sub_group this_sub_group() { return this_nd_item<3>().get_sub_group(); }

namespace info::device {

// However large its work-groups are, a launch may have this many.
SYCL_SCOPE_DESCRIPTOR(sycl::device, max_work_group_range_size, size_t,
                      detail::limits().max_work_items / detail::limits().max_work_group_size)

template <int Dimensions = 3> struct max_work_group_range {
  using return_type = range<Dimensions>;
  static return_type query(const sycl::device &object) {
    return return_type() + max_work_group_range_size::query(object);
  }
};

} // namespace info::device
} // namespace sycl::khr
