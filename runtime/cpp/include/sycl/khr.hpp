// The extensions of Khronos. Those that add members to a class are in that class's header.
#pragma once
#include <sycl/detail/preconditions.hpp>
#include <sycl/device_info.hpp>
#include <sycl/nd_item.hpp>

#define SYCL_KHR_DEFAULT_CONTEXT 1
#define SYCL_KHR_MAX_WORK_GROUP_QUERIES 1
#define SYCL_KHR_QUEUE_EMPTY_QUERY 1
#define SYCL_KHR_QUEUE_FLUSH 1
#define SYCL_KHR_WORK_ITEM_QUERIES 1

namespace sycl::detail {

// With 0 for `wanted`, any number of dimensions will do.
inline void expect_nd_range(int wanted) {
  int launched = __scope_nd_range_dimensions();
  SYCL_SCOPE_EXPECT(launched != 0, "invalid-argument",
                    "asks for its `nd_item`, work-group or sub-group, but the kernel was not launched over an `nd_range`",
                    "Launch the kernel with `parallel_for` over an `nd_range`. No other launch has groups to ask for.");
  SYCL_SCOPE_EXPECT((launched == 0) | (wanted == 0) | (launched == wanted), "invalid-argument",
                    "asks for its `nd_item<{}>` or `group<{}>`, but the kernel was launched over an `nd_range<{}>`",
                    "Give the query as many dimensions as the launch has.", wanted, wanted, launched);
}

} // namespace sycl::detail

namespace sycl::khr {

template <int Dimensions> nd_item<Dimensions> this_nd_item() {
  detail::expect_nd_range(Dimensions);
  return nd_item<Dimensions>(detail::internal{});
}
template <int Dimensions> group<Dimensions> this_group() {
  detail::expect_nd_range(Dimensions);
  return group<Dimensions>(detail::internal{});
}
inline sub_group this_sub_group() {
  detail::expect_nd_range(0);
  // A dimension that the kernel lacks has a range of 1.
  return nd_item<3>(detail::internal{}).get_sub_group();
}

namespace info::device {

// However large its work-groups are, a launch may have this many.
SYCL_SCOPE_DESCRIPTOR(sycl::device, max_work_group_range_size, size_t, detail::ask(object, detail::ask_group_count))

template <int Dimensions = 3> struct max_work_group_range {
  using return_type = range<Dimensions>;
  static return_type query(const sycl::device &object) {
    return_type counts;
    for (int dimension = 0; dimension < Dimensions; ++dimension)
      counts[dimension] = detail::ask(object, detail::ask_group_count, Dimensions - 1 - dimension);
    return counts;
  }
};

} // namespace info::device
} // namespace sycl::khr
