// How the work-items of a group pass values to each other: each has a slot in the work-group's scratch memory.
// Outside a collective only its owner touches a slot, so every collective needs just two barriers.
#pragma once
#include <sycl/detail/elementwise.hpp>
#include <sycl/detail/uniform_arguments.hpp>
#include <sycl/group.hpp>

namespace sycl::detail {

// Room for a T, which need not have a default constructor.
template <class T> struct raw_storage {
  const T &get() const { return *reinterpret_cast<const T *>(bytes); }
  alignas(T) unsigned char bytes[sizeof(T)];
};

template <class T> class group_slots {
  // Values are cut into pieces, and a slot has one piece in each plane. That puts a slot in the same place for every
  // T, so sub-groups can exchange different types at the same time.
  static constexpr size_t piece = 8;
  static constexpr size_t planes = (sizeof(T) + piece - 1) / piece;

public:
  template <int Dimensions>
  explicit group_slots(group<Dimensions> g) : first_(scratch()), plane_size_(g.get_local_linear_range()) {}
  explicit group_slots(sub_group g)
      : first_(scratch() + (local_linear_id() - own_place(g))), plane_size_(g.detail_work_group_size()) {}

  void put(size_t member, const T &value) const {
    if constexpr (std::is_scalar_v<T> && planes == 1)
      *reinterpret_cast<T *>(address(member, 0)) = value;
    else
      put_pieces(member, reinterpret_cast<const char *>(&value), std::make_index_sequence<planes>());
  }

  T get(size_t member) const {
    if constexpr (std::is_scalar_v<T> && planes == 1) {
      return *reinterpret_cast<const T *>(address(member, 0));
    } else {
      raw_storage<T> value;
      get_pieces(member, value.bytes, std::make_index_sequence<planes>());
      return value.get();
    }
  }

  // Reports a `member` that a group of this size does not have.
  T get_checked(size_t member, size_t size) const {
    group_slots checked = *this;
    checked.first_ = static_cast<uint64_t *>(__scope_subscript(first_, 0, member, size));
    return checked.get(member);
  }

  void make_unspecified(size_t member) const { make_unspecified(member, std::make_index_sequence<planes>()); }

private:
  template <size_t Plane> static constexpr size_t bytes_in = Plane + 1 < planes ? piece : sizeof(T) - Plane * piece;

  static uint64_t *scratch() { return static_cast<uint64_t *>(__scope_group_scratch(planes * piece)); }
  uint64_t *address(size_t member, size_t plane) const { return first_ + (plane * plane_size_ + member); }
  template <size_t... Plane> void put_pieces(size_t member, const char *from, std::index_sequence<Plane...>) const {
    (__builtin_memcpy(address(member, Plane), from + Plane * piece, bytes_in<Plane>), ...);
  }
  template <size_t... Plane> void make_unspecified(size_t member, std::index_sequence<Plane...>) const {
    (__scope_unspecified(address(member, Plane)), ...);
  }
  template <size_t... Plane> void get_pieces(size_t member, unsigned char *to, std::index_sequence<Plane...>) const {
    (__builtin_memcpy(to + Plane * piece, address(member, Plane), bytes_in<Plane>), ...);
  }

  uint64_t *first_;
  size_t plane_size_;
};

// Every member offers `value`, then the leader alone calls `work` with the slots.
template <class Group, class T, class Work> group_slots<T> gather(Group g, const T &value, const Work &work) {
  group_slots<T> slots(g);
  slots.put(own_place(g), value);
  group_barrier(g);
  if (own_place(g) == 0)
    work(slots);
  group_barrier(g);
  return slots;
}

// Combines `total` with the slots from `first` up to `end`.
template <class T, class Operation>
T fold(group_slots<T> slots, size_t first, size_t end, T total, const Operation &operation) {
  for (size_t member = first; member < end; ++member)
    total = operation(total, slots.get(member));
  return total;
}

// Every member offers `value`, and gets back what the leader's `work` makes of the slots.
template <class Group, class T, class Work> T gather_and_share(Group g, const T &value, const Work &work) {
  auto share = [&](group_slots<T> slots) {
    T result = work(slots);
    for (size_t member = 0, size = g.get_local_linear_range(); member < size; ++member)
      slots.put(member, result);
  };
  return gather(g, value, share).get(own_place(g));
}

// The `value` of the member `source`. Where there is no such member the result is unspecified, and is the caller's own.
template <class Group, class T, class... Uniform>
T shuffle(Group g, const T &value, size_t source, const char *function = nullptr, Uniform... arguments) {
  group_slots<T> slots(g);
  size_t self = own_place(g);
  slots.put(self, value);
  barrier_with(g, function, arguments...);
  bool exists = source < g.get_local_linear_range();
  T result = slots.get(exists ? source : self);
  group_barrier(g);
  if (__scope_is_checked() && !exists) {
    slots.make_unspecified(self);
    return slots.get(self);
  }
  return result;
}

} // namespace sycl::detail
