// A work-item's place in its launch, as ids and ranges.
#pragma once
#include <sycl/detail/intrinsics.hpp>
#include <sycl/index_space.hpp>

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

inline size_t local_linear_id() noexcept { return __scope_query(query_local_linear_id, 0); }

} // namespace sycl::detail
