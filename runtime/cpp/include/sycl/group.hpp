// Work-groups and sub-groups, and their barriers. Each keeps its ids, so that a copy answers for the original.
#pragma once
#include <cstdint>
#include <sycl/access.hpp>
#include <sycl/detail/elementwise.hpp>
#include <sycl/detail/preconditions.hpp>
#include <sycl/detail/queries.hpp>
#include <sycl/item.hpp>
#include <sycl/multi_ptr.hpp>

namespace sycl {

// The copy is made at once, with a share for each work-item, so waiting for it is a barrier.
class device_event {
public:
  explicit device_event(detail::internal) noexcept {}
  void wait() noexcept { detail::__scope_work_group_barrier(detail::fence_all); }
};

namespace detail {

// What group and nd_item have in common.
template <int Dimensions> class work_group_member {
public:
  static constexpr int dimensions = Dimensions;

  range<Dimensions> get_local_range() const noexcept { return local_range_.template as<range<Dimensions>>(); }
  size_t get_local_range(int dimension) const noexcept SYCL_SCOPE_CHECK_DIMENSION {
    return get_local_range().values_[dimension];
  }
  range<Dimensions> get_group_range() const noexcept { return group_range_.template as<range<Dimensions>>(); }
  size_t get_group_range(int dimension) const noexcept SYCL_SCOPE_CHECK_DIMENSION {
    return get_group_range().values_[dimension];
  }
  range<Dimensions> get_global_range() const noexcept { return global_range_.template as<range<Dimensions>>(); }
  size_t get_global_range(int dimension) const noexcept SYCL_SCOPE_CHECK_DIMENSION {
    return get_global_range().values_[dimension];
  }
  size_t get_group_linear_id() const noexcept {
    return linearize(group_id_.template as<id<Dimensions>>(), get_group_range());
  }

  template <class T, class Source, access::decorated To, access::decorated From>
  device_event async_work_group_copy(local_ptr<T, To> destination, global_ptr<Source, From> source, size_t count,
                                     size_t source_stride = 1) const noexcept {
    return copy_share<T>(destination.get(), 1, source.get(), source_stride, count);
  }
  template <class T, class Source, access::decorated To, access::decorated From>
  device_event async_work_group_copy(global_ptr<T, To> destination, local_ptr<Source, From> source, size_t count,
                                     size_t destination_stride = 1) const noexcept {
    return copy_share<T>(destination.get(), destination_stride, source.get(), 1, count);
  }
  template <class... Events> void wait_for(Events...) const noexcept {
    static_assert((std::is_same_v<Events, device_event> && ...), "wait_for takes sycl::device_event objects");
    __scope_work_group_barrier(fence_all);
  }

  template <access_mode = access_mode::read_write>
  void mem_fence(access::fence_space = access::fence_space::global_and_local) const noexcept {
    __scope_fence(int(memory_order::acq_rel), int(memory_scope::work_group));
  }

protected:
  bool in_same_group(const work_group_member &other) const noexcept {
    return group_id_ == other.group_id_ && local_range_ == other.local_range_ && group_range_ == other.group_range_;
  }

  kept_query<query_group_id, Dimensions> group_id_;
  kept_query<query_local_range, Dimensions> local_range_;
  kept_query<query_group_range, Dimensions> group_range_;
  kept_query<query_global_range, Dimensions> global_range_;

private:
  template <class T>
  device_event copy_share(T *to, size_t to_stride, const T *from, size_t from_stride, size_t count) const noexcept {
    __scope_work_group_barrier(fence_all);
    // Each work-item copies its neighbour's share, so that using its own before the wait shows up as a race.
    for (size_t step = get_local_range().size(), i = (local_linear_id() + 1) % step; i < count; i += step)
      to[i * to_stride] = from[i * from_stride];
    return device_event(internal{});
  }
};

} // namespace detail

template <int Dimensions = 1> class group : public detail::work_group_member<Dimensions> {
public:
  using id_type = id<Dimensions>;
  using range_type = range<Dimensions>;
  using linear_id_type = size_t;
  static constexpr memory_scope fence_scope = memory_scope::work_group;

  group() = delete;
  explicit group(detail::internal) noexcept {}
  group(detail::internal, const detail::work_group_member<Dimensions> &member) noexcept
      : detail::work_group_member<Dimensions>(member) {}

  // These answer for the work-item that asks, since a hierarchical kernel's work-items share one group object.
  id_type get_local_id() const noexcept { return detail::query<id_type, detail::query_local_id>(); }
  size_t get_local_id(int dimension) const noexcept SYCL_SCOPE_CHECK_DIMENSION {
    return get_local_id().values_[dimension];
  }
  size_t get_local_linear_id() const noexcept { return detail::local_linear_id(); }
  bool leader() const noexcept { return detail::local_linear_id() == 0; }

  id_type get_group_id() const noexcept { return this->group_id_.template as<id_type>(); }
  size_t get_group_id(int dimension) const noexcept SYCL_SCOPE_CHECK_DIMENSION {
    return get_group_id().values_[dimension];
  }
  size_t operator[](int dimension) const noexcept SYCL_SCOPE_CHECK_DIMENSION {
    return get_group_id().values_[dimension];
  }
  range_type get_max_local_range() const noexcept { return this->get_local_range(); }
  size_t get_group_linear_range() const noexcept { return this->get_group_range().size(); }
  size_t get_local_linear_range() const noexcept { return this->get_local_range().size(); }

  // SYCL 1.2.1
  id_type get_id() const noexcept { return get_group_id(); }
  size_t get_id(int dimension) const noexcept SYCL_SCOPE_CHECK_DIMENSION { return get_group_id(dimension); }
  size_t get_linear_id() const noexcept { return this->get_group_linear_id(); }

  // Defined in hierarchical.hpp.
  template <class Function> void parallel_for_work_item(const Function &function) const;
  template <class Function> void parallel_for_work_item(range_type logical_range, const Function &function) const;

  friend bool operator==(const group &lhs, const group &rhs) noexcept { return lhs.in_same_group(rhs); }
  friend bool operator!=(const group &lhs, const group &rhs) noexcept { return !lhs.in_same_group(rhs); }
};

class sub_group {
public:
  using id_type = id<1>;
  using range_type = range<1>;
  using linear_id_type = uint32_t;
  static constexpr int dimensions = 1;
  static constexpr memory_scope fence_scope = memory_scope::sub_group;

  sub_group() = delete;
  sub_group(detail::internal, unsigned work_group, unsigned work_group_size, unsigned local_linear_id,
            unsigned full_size) noexcept
      : work_group_(work_group), work_group_size_(work_group_size), local_linear_id_(local_linear_id),
        sub_group_size_(full_size) {}

  id<1> get_group_id() const noexcept { return get_group_linear_id(); }
  id<1> get_local_id() const noexcept { return get_local_linear_id(); }
  range<1> get_local_range() const noexcept { return get_local_linear_range(); }
  range<1> get_group_range() const noexcept { return get_group_linear_range(); }
  range<1> get_max_local_range() const noexcept { return sub_group_size_; }
  uint32_t get_group_linear_id() const noexcept { return local_linear_id_ / sub_group_size_; }
  uint32_t get_local_linear_id() const noexcept { return local_linear_id_ % sub_group_size_; }
  uint32_t get_group_linear_range() const noexcept {
    return (work_group_size_ + sub_group_size_ - 1) / sub_group_size_;
  }
  uint32_t get_local_linear_range() const noexcept {
    unsigned rest = work_group_size_ - get_group_linear_id() * sub_group_size_;
    return rest < sub_group_size_ ? rest : sub_group_size_;
  }
  bool leader() const noexcept { return get_local_linear_id() == 0; }

  // The spellings of oneAPI's first sub-groups. Each work-item may give its own distance or mask.
  void barrier(access::fence_space space = access::fence_space::global_and_local) const noexcept {
    detail::__scope_sub_group_barrier(int(space));
  }
  template <class T> T shuffle(T x, id<1> source) const { return select_from_group(*this, x, source); }
  template <class T> T shuffle_down(T x, uint32_t delta) const { return shuffle(x, detail::sub_group_lane() + delta); }
  template <class T> T shuffle_up(T x, uint32_t delta) const { return shuffle(x, detail::sub_group_lane() - delta); }
  template <class T> T shuffle_xor(T x, id<1> mask) const { return shuffle(x, detail::sub_group_lane() ^ mask[0]); }

  // Neighbouring work-items take neighbouring elements, so the elements of one's vector lie a sub-group apart.
  template <class Pointer> auto load(Pointer from) const { return from[detail::sub_group_lane()]; }
  template <int N, class Pointer> auto load(Pointer from) const {
    using Vector = vec<decltype(load(from)), N>;
    return detail::generate<Vector>([&](size_t i) { return load(from + i * sub_group_size_); });
  }
  template <int = 0, class Pointer, class T> void store(Pointer to, const T &x) const {
    if constexpr (detail::is_vector<T> && !detail::is_vector<decltype(load(to))>)
      detail::for_each_index<T::size()>([&](size_t i) { store(to + i * sub_group_size_, x[i]); });
    else
      to[detail::sub_group_lane()] = x;
  }

  size_t detail_work_group_size() const noexcept { return work_group_size_; }

  // The members of one sub-group have equal objects.
  friend bool operator==(const sub_group &lhs, const sub_group &rhs) noexcept {
    return lhs.work_group_ == rhs.work_group_ && lhs.get_group_linear_id() == rhs.get_group_linear_id() &&
           lhs.work_group_size_ == rhs.work_group_size_ && lhs.sub_group_size_ == rhs.sub_group_size_;
  }
  friend bool operator!=(const sub_group &lhs, const sub_group &rhs) noexcept { return !(lhs == rhs); }

private:
  // The work-group's linear id and its size, the work-item's place in it, and the size of a full sub-group.
  unsigned work_group_, work_group_size_, local_linear_id_, sub_group_size_;
};

namespace detail {
// The calling work-item's local linear id in a group. Collectives go by this, whichever member's copy they are given.
template <int Dimensions> size_t own_place(const group<Dimensions> &) noexcept { return local_linear_id(); }
inline uint32_t own_place(const sub_group &) noexcept { return sub_group_lane(); }
} // namespace detail

template <class T> struct is_group : std::false_type {};
template <int Dimensions> struct is_group<group<Dimensions>> : std::true_type {};
template <> struct is_group<sub_group> : std::true_type {};
template <class T> inline constexpr bool is_group_v = is_group<T>::value;

template <class Group> void group_barrier(Group) noexcept {
  static_assert(is_group_v<Group>, "group_barrier takes a group: pass item.get_group() or item.get_sub_group()");
  // Every group function comes through here.
  if (detail::__scope_is_hierarchical())
    SYCL_SCOPE_EXPECT(false, "invalid-argument", "calls a group function in a hierarchical kernel, which is undefined",
                      "The end of each `parallel_for_work_item` is a barrier already. For a group algorithm, launch "
                      "the kernel over an `nd_range`.");
  if constexpr (std::is_same_v<Group, sub_group>)
    detail::__scope_sub_group_barrier(detail::fence_all);
  else
    detail::__scope_work_group_barrier(detail::fence_all);
}

// With a scope wider than the group, the barrier also takes part in synchronisation through atomics.
template <class Group> void group_barrier(Group g, memory_scope fence_scope) noexcept {
  if (fence_scope > Group::fence_scope)
    detail::__scope_fence(int(memory_order::release), int(fence_scope));
  group_barrier(g);
  if (fence_scope > Group::fence_scope)
    detail::__scope_fence(int(memory_order::acquire), int(fence_scope));
}

} // namespace sycl
