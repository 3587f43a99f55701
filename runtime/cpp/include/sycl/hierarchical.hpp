// Hierarchical parallelism: h_item, private_memory and parallel_for_work_item.
#pragma once
#include <sycl/group.hpp>

namespace sycl {

template <int Dimensions = 1> class h_item {
  using id_type = id<Dimensions>;
  using range_type = range<Dimensions>;
  using item_type = item<Dimensions, false>;

public:
  static constexpr int dimensions = Dimensions;

  h_item() = delete;
  h_item(detail::internal, id_type logical_id, range_type logical_range) noexcept
      : logical_id_(logical_id), logical_range_(logical_range) {}

  item_type get_global() const noexcept { return {detail::internal{}, get_global_id(), get_global_range()}; }
  range_type get_global_range() const noexcept {
    return group_range_.template as<range_type>() * get_physical_local_range();
  }
  size_t get_global_range(int dimension) const noexcept { return get_global_range().values_[dimension]; }
  id_type get_global_id() const noexcept { return detail::global_id_of(group_id_, local_range_, local_id_); }
  size_t get_global_id(int dimension) const noexcept { return get_global_id().values_[dimension]; }

  item_type get_local() const noexcept { return get_logical_local(); }
  range_type get_local_range() const noexcept { return logical_range_; }
  size_t get_local_range(int dimension) const noexcept { return logical_range_.values_[dimension]; }
  id_type get_local_id() const noexcept { return logical_id_; }
  size_t get_local_id(int dimension) const noexcept { return logical_id_.values_[dimension]; }

  item_type get_logical_local() const noexcept { return {detail::internal{}, logical_id_, logical_range_}; }
  range_type get_logical_local_range() const noexcept { return logical_range_; }
  size_t get_logical_local_range(int dimension) const noexcept { return logical_range_.values_[dimension]; }
  id_type get_logical_local_id() const noexcept { return logical_id_; }
  size_t get_logical_local_id(int dimension) const noexcept { return logical_id_.values_[dimension]; }

  item_type get_physical_local() const noexcept {
    return {detail::internal{}, get_physical_local_id(), get_physical_local_range()};
  }
  range_type get_physical_local_range() const noexcept { return local_range_.template as<range_type>(); }
  size_t get_physical_local_range(int dimension) const noexcept {
    return get_physical_local_range().values_[dimension];
  }
  id_type get_physical_local_id() const noexcept { return local_id_.template as<id_type>(); }
  size_t get_physical_local_id(int dimension) const noexcept { return get_physical_local_id().values_[dimension]; }

  friend bool operator==(const h_item &lhs, const h_item &rhs) noexcept {
    return lhs.logical_id_ == rhs.logical_id_ && lhs.logical_range_ == rhs.logical_range_ &&
           lhs.group_id_ == rhs.group_id_ && lhs.local_range_ == rhs.local_range_ &&
           lhs.group_range_ == rhs.group_range_;
  }
  friend bool operator!=(const h_item &lhs, const h_item &rhs) noexcept { return !(lhs == rhs); }

private:
  id_type logical_id_;
  range_type logical_range_;
  // Of the physical work-item.
  detail::kept_query<detail::query_group_id, Dimensions> group_id_;
  detail::kept_query<detail::query_local_id, Dimensions> local_id_;
  detail::kept_query<detail::query_local_range, Dimensions> local_range_;
  detail::kept_query<detail::query_group_range, Dimensions> group_range_;
};

// The kernel compiler knows this type by name, and gives each physical work-item its own variable.
template <class T, int Dimensions = 1> class private_memory {
public:
  private_memory(const group<Dimensions> &) {}
  T &operator()(const h_item<Dimensions> &) { return value_; }

private:
  T value_;
};

namespace detail {

// Calls `function` for each logical id that is congruent to the physical id, from dimension `D` on.
template <int D, int Dimensions, class Function>
void for_each_logical_item(id<Dimensions> logical_id, range<Dimensions> logical_range, const Function &function) {
  if constexpr (D == Dimensions) {
    h_item<Dimensions> work_item(internal{}, logical_id, logical_range);
    function(work_item);
  } else {
    for (size_t at = __scope_query(query_local_id, D); at < logical_range.values_[D];
         at += __scope_query(query_local_range, D)) {
      logical_id.values_[D] = at;
      for_each_logical_item<D + 1>(logical_id, logical_range, function);
    }
  }
}

} // namespace detail

// Leaving and entering work-group scope are both barriers.
template <int Dimensions>
template <class Function>
void group<Dimensions>::parallel_for_work_item(const Function &function) const {
  detail::__scope_leave_work_group_scope();
  h_item<Dimensions> work_item(detail::internal{}, this->get_local_id(), this->get_local_range());
  function(work_item);
  detail::__scope_enter_work_group_scope();
}

template <int Dimensions>
template <class Function>
void group<Dimensions>::parallel_for_work_item(range_type logical_range, const Function &function) const {
  detail::__scope_leave_work_group_scope();
  detail::for_each_logical_item<0>(id_type(), logical_range, function);
  detail::__scope_enter_work_group_scope();
}

} // namespace sycl
