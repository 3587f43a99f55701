// The command group being built, as the code that launches kernels sees it.
#pragma once
#include <sycl/detail/intrinsics.hpp>

namespace sycl {

class handler;
class kernel_handler;

namespace detail {

class command_group {
public:
  explicit command_group(int handle) : handle_(handle) {}

  // Copies the closure. Throws if the group already has a command, or if the ranges do not suit the kernel.
  void add_launch(const launch_request &request);

  // These two only tell the runtime of a reduction. The second returns a number for the line that makes it.
  void add_reduction(const reduction_request &request);
  static int declare_reduction();

  // Zeroed device memory that lives as long as the command. Throws if there is none.
  void *temporary(size_t bytes, size_t alignment = 16);

  // Trivially copyable, so a closure can hold it.
  kernel_handler get_kernel_handler();

  // Writes the local range that a launch over this plain range gets when it names none. It need not divide the range.
  static void choose_local_range(int dimensions, const size_t *global_range, size_t *local_range);

  int handle() const { return handle_; }

private:
  int handle_;
};

command_group &group_of(handler &cgh);

} // namespace detail
} // namespace sycl
