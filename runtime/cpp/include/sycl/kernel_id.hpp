// Identifiers of the program's kernels.
#pragma once
#include <sycl/detail/reference.hpp>
#include <vector>

namespace sycl {

class kernel_id : detail::compared_by_identity<kernel_id> {
public:
  explicit kernel_id(int number) : number_(number) {}
  const char *get_name() const noexcept;
  std::size_t identity() const noexcept { return number_; }

private:
  int number_;
};

namespace detail {
// The code that launches a kernel sets this before main, for its name or else for its function object's type.
template <class Name> inline int kernel_number = -1;

// Throws if the number is still unset.
kernel_id named_kernel(int number);
} // namespace detail

template <class KernelName> kernel_id get_kernel_id() {
  return detail::named_kernel(detail::kernel_number<KernelName>);
}
std::vector<kernel_id> get_kernel_ids();

} // namespace sycl

template <> struct std::hash<sycl::kernel_id> : sycl::detail::identity_hash {};
