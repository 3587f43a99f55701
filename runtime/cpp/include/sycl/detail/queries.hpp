// A work-item's place in its launch, as ids and ranges.
#pragma once
#include <sycl/detail/intrinsics.hpp>
#include <sycl/index_space.hpp>
#include <utility>

namespace sycl::detail {

template <class Index, scope_query What> Index query() noexcept {
  if constexpr (Index::dimensions == 1)
    return {__scope_query(What, 0)};
  else if constexpr (Index::dimensions == 2)
    return {__scope_query(What, 0), __scope_query(What, 1)};
  else
    return {__scope_query(What, 0), __scope_query(What, 1), __scope_query(What, 2)};
}

template <int Dimension, bool WithOffset> size_t global_coordinate() noexcept {
  // A launch has no more work-items than 32 bits can count.
  size_t coordinate = __scope_query(query_group_id, Dimension) * __scope_query(query_local_range, Dimension) +
                      __scope_query(query_local_id, Dimension);
  if constexpr (WithOffset)
    return coordinate + __scope_query(query_global_offset, Dimension);
  else
    return coordinate;
}

template <int Dimensions, bool WithOffset = true> id<Dimensions> global_id() noexcept {
  if constexpr (Dimensions == 1)
    return {global_coordinate<0, WithOffset>()};
  else if constexpr (Dimensions == 2)
    return {global_coordinate<0, WithOffset>(), global_coordinate<1, WithOffset>()};
  else
    return {global_coordinate<0, WithOffset>(), global_coordinate<1, WithOffset>(), global_coordinate<2, WithOffset>()};
}

// The answers for each dimension, kept so that a copy of a group or an item still knows where it came from.
template <scope_query What, int Dimensions, class = std::make_integer_sequence<int, Dimensions>> struct kept_query;
template <scope_query What, int Dimensions, int... D>
struct kept_query<What, Dimensions, std::integer_sequence<int, D...>> {
  template <class Index> Index as() const noexcept { return {words[D]...}; }
  bool operator==(const kept_query &other) const noexcept { return ((words[D] == other.words[D]) && ...); }

  unsigned words[Dimensions] = {unsigned(__scope_query(What, D))...};
};

// As global_id, but from kept answers.
template <int Dimensions, int... D>
id<Dimensions> global_id_of(const kept_query<query_group_id, Dimensions, std::integer_sequence<int, D...>> &group,
                            const kept_query<query_local_range, Dimensions> &size,
                            const kept_query<query_local_id, Dimensions> &local) noexcept {
  return {group.words[D] * size.words[D] + local.words[D]...};
}
template <int Dimensions, int... D>
id<Dimensions> global_id_of(const kept_query<query_group_id, Dimensions, std::integer_sequence<int, D...>> &group,
                            const kept_query<query_local_range, Dimensions> &size,
                            const kept_query<query_local_id, Dimensions> &local,
                            const kept_query<query_global_offset, Dimensions> &offset) noexcept {
  return {size_t(group.words[D] * size.words[D] + local.words[D]) + offset.words[D]...};
}

inline size_t local_linear_id() noexcept { return __scope_query(query_local_linear_id, 0); }
inline uint32_t sub_group_lane() noexcept {
  return __scope_query(query_local_linear_id, 0) % __scope_query(query_sub_group_size, 0);
}

} // namespace sycl::detail
