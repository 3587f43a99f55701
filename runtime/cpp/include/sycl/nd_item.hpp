// nd_item: a work-item of a parallel_for over an nd_range.
#pragma once
#include <sycl/group.hpp>

namespace sycl {

template <int Dimensions = 1> class nd_item : public detail::work_group_member<Dimensions> {
public:
  nd_item() = delete;
  explicit nd_item(detail::internal) noexcept {}

  id<Dimensions> get_global_id() const noexcept { return detail::global_id<Dimensions>(); }
  size_t get_global_id(int dimension) const noexcept SYCL_SCOPE_CHECK_DIMENSION {
    return detail::global_id<Dimensions>().values_[dimension];
  }
  size_t get_global_linear_id() const noexcept {
    return detail::linearize(detail::global_id<Dimensions, false>(), this->get_global_range());
  }

  group<Dimensions> get_group() const noexcept { return group<Dimensions>(detail::internal{}); }
  size_t get_group(int dimension) const noexcept SYCL_SCOPE_CHECK_DIMENSION {
    return detail::query<id<Dimensions>, detail::query_group_id>().values_[dimension];
  }
  sub_group get_sub_group() const noexcept { return {detail::internal{}, this->get_local_range().size()}; }

  id<Dimensions> get_offset() const noexcept { return detail::query<id<Dimensions>, detail::query_global_offset>(); }
  nd_range<Dimensions> get_nd_range() const noexcept {
    return {this->get_global_range(), this->get_local_range(), get_offset()};
  }

  void barrier(access::fence_space space = access::fence_space::global_and_local) const noexcept {
    detail::__scope_work_group_barrier(int(space));
  }

  // A work-item can only ever see its own nd_item.
  friend bool operator==(const nd_item &, const nd_item &) noexcept { return true; }
  friend bool operator!=(const nd_item &, const nd_item &) noexcept { return false; }
};

} // namespace sycl
