#include "state.hpp"

namespace sycl {
namespace detail {

static void check_aspect(const device &target, aspect needed) {
  check(runtime::model_require(target.identity(), int(needed)));
}

usm_owner::usm_owner(const queue &from) : scope(from.get_context()), target(from.get_device()) {}
usm_owner::usm_owner(const context &within) : scope(within), target(within.state().devices.front()) {}
usm_owner::usm_owner(const device &on, const context &within) : scope(within), target(on) {}

void *allocate_usm(usm::alloc kind, size_t count, size_t size, size_t alignment, size_t natural_alignment,
                   const usm_owner &owner) {
  if (kind == usm::alloc::unknown)
    raise(errc::invalid, "usm::alloc::unknown is not a kind of memory that can be allocated");
  const std::vector<device> &devices = owner.scope.state().devices;
  device target = kind == usm::alloc::host ? devices.front() : owner.target;
  if (!contains(devices, target))
    raise(errc::invalid, "the allocation's device is not in its context");
  // Any device of the context may provide host memory.
  auto provides = [](const device &member) { return member.has(aspect::usm_host_allocations); };
  if (kind != usm::alloc::host)
    check_aspect(target, kind == usm::alloc::device ? aspect::usm_device_allocations : aspect::usm_shared_allocations);
  else if (devices.size() == 1 || std::none_of(devices.begin(), devices.end(), provides))
    check_aspect(target, aspect::usm_host_allocations);
  size_t bytes = checked_size({size, 1, 1, &count}).value_or(0);
  if (bytes == 0 || (alignment & (alignment - 1)) != 0)
    return nullptr;
  return runtime::usm_allocate(kind, bytes, std::max(alignment, natural_alignment), owner.scope.identity(),
                               target.identity());
}

} // namespace detail

void free(void *pointer, const context &within) {
  if (pointer)
    detail::runtime::usm_free(pointer, within.identity());
}

void free(void *pointer, const queue &q) { free(pointer, q.get_context()); }

usm::alloc get_pointer_type(const void *pointer, const context &within) {
  detail::device_number number;
  return detail::runtime::usm_find(pointer, within.identity(), &number);
}

device get_pointer_device(const void *pointer, const context &within) {
  detail::device_number number;
  if (detail::runtime::usm_find(pointer, within.identity(), &number) == usm::alloc::unknown)
    detail::raise(errc::invalid, "the pointer is not within a USM allocation of this context");
  return device(number);
}

} // namespace sycl
