// nd_item: a work-item of a parallel_for over an nd_range.
#pragma once
#include <sycl/group.hpp>

namespace sycl {

template <int Dimensions = 1> class nd_item : public detail::work_group_member<Dimensions> {
public:
  nd_item() = delete;
  explicit nd_item(detail::internal) noexcept {}

  id<Dimensions> get_global_id() const noexcept {
    return detail::global_id_of(this->group_id_, this->local_range_, local_id_, offset_);
  }
  size_t get_global_id(int dimension) const noexcept SYCL_SCOPE_CHECK_DIMENSION {
    return get_global_id().values_[dimension];
  }
  size_t get_global_linear_id() const noexcept {
    return detail::linearize(detail::global_id_of(this->group_id_, this->local_range_, local_id_),
                             this->get_global_range());
  }

  id<Dimensions> get_local_id() const noexcept { return local_id_.template as<id<Dimensions>>(); }
  size_t get_local_id(int dimension) const noexcept SYCL_SCOPE_CHECK_DIMENSION {
    return get_local_id().values_[dimension];
  }
  size_t get_local_linear_id() const noexcept { return local_linear_id_; }

  group<Dimensions> get_group() const noexcept { return {detail::internal{}, *this}; }
  size_t get_group(int dimension) const noexcept SYCL_SCOPE_CHECK_DIMENSION {
    return this->group_id_.template as<id<Dimensions>>().values_[dimension];
  }
  sub_group get_sub_group() const noexcept {
    return {detail::internal{}, unsigned(this->get_group_linear_id()), unsigned(this->get_local_range().size()),
            local_linear_id_, sub_group_size_};
  }

  id<Dimensions> get_offset() const noexcept { return offset_.template as<id<Dimensions>>(); }
  nd_range<Dimensions> get_nd_range() const noexcept {
    return {this->get_global_range(), this->get_local_range(), get_offset()};
  }

  void barrier(access::fence_space space = access::fence_space::global_and_local) const noexcept {
    detail::__scope_work_group_barrier(int(space));
  }

  friend bool operator==(const nd_item &lhs, const nd_item &rhs) noexcept {
    return lhs.in_same_group(rhs) && lhs.local_id_ == rhs.local_id_ && lhs.offset_ == rhs.offset_;
  }
  friend bool operator!=(const nd_item &lhs, const nd_item &rhs) noexcept { return !(lhs == rhs); }

private:
  detail::kept_query<detail::query_local_id, Dimensions> local_id_;
  detail::kept_query<detail::query_global_offset, Dimensions> offset_;
  unsigned local_linear_id_ = detail::__scope_query(detail::query_local_linear_id, 0);
  unsigned sub_group_size_ = detail::__scope_query(detail::query_sub_group_size, 0);
};

} // namespace sycl
