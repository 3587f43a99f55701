// oneAPI's local memory that a kernel declares for itself, as CUDA's __shared__ does.
#pragma once
#include <new>
#include <sycl/group.hpp>

#define SYCL_EXT_ONEAPI_LOCAL_MEMORY 1

namespace sycl {
namespace detail {

template <class T, class Group> T *group_variable() {
  static_assert(is_group_v<Group> && !std::is_same_v<Group, sub_group>,
                "group_local_memory takes a work-group: pass item.get_group()");
  static_assert(std::is_trivially_destructible_v<T>, "the type of group_local_memory must be trivially destructible");
  return static_cast<T *>(__scope_group_variable(sizeof(T), alignof(T)));
}

} // namespace detail

namespace ext::oneapi {

template <class T, class Group, class... Arguments> local_ptr<T> group_local_memory(Group g, Arguments &&...arguments) {
  T *object = detail::group_variable<T, Group>();
  if (g.leader()) {
    if constexpr (std::is_constructible_v<T, Arguments...>)
      new (object) T(std::forward<Arguments>(arguments)...);
    else
      new (object) T{std::forward<Arguments>(arguments)...};
  }
  group_barrier(g);
  return object;
}

template <class T, class Group> local_ptr<T> group_local_memory_for_overwrite(Group g) {
  T *object = detail::group_variable<T, Group>();
  if constexpr (!std::is_trivially_default_constructible_v<T>) {
    if (g.leader())
      new (object) T;
    group_barrier(g);
  }
  return object;
}

} // namespace ext::oneapi
} // namespace sycl
