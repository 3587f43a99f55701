// The command group being built, as the code that launches kernels sees it.
#pragma once
#include <sycl/detail/intrinsics.hpp>

namespace sycl {

class handler;
class kernel_handler;

namespace detail {

// Each range has `dimensions` entries. A single task has one dimension and a global range of 1.
struct launch_request {
  int kernel;
  scope_launch_kind kind;
  int dimensions;
  // In work-items. For a hierarchical launch it counts work-groups instead.
  const size_t *global_range;
  // Null lets the runtime choose.
  const size_t *local_range;
  // May be null.
  const size_t *offset;
  const void *closure;
  size_t closure_size;
  // A kernel of our own that runs after the user's in the same command, such as the last step of a reduction.
  bool follow_up;
};

class command_group {
public:
  explicit command_group(int handle) : handle_(handle) {}

  // Copies the closure. Throws if the group already has a command, or if the ranges do not suit the kernel.
  void add_launch(const launch_request &request);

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
