// What the sources of the library share.
#pragma once
#include <sycl/sycl.hpp>

namespace sycl::detail {

using status = errc;
using callback = void (*)(void *) noexcept;

// Throws the runtime's latest error, unless `result` is success.
void check(status result);

struct context_state {
  std::vector<device> devices;
  async_handler on_error;
  property_list properties;
};

bool contains(const std::vector<device> &devices, const device &wanted);

// A queue's unconsumed errors. Host tasks share it, because they can outlive the queue.
class async_errors : public shared_state {
public:
  explicit async_errors(async_handler on_error);
  void add(std::exception_ptr error, const char *description);
  void report();
  // From now on nobody can ask for errors, so they are reported at once.
  void close();

private:
  async_handler on_error_;
  std::vector<std::exception_ptr> errors_;
  // A line for each error, for the default handler.
  std::string descriptions_;
  bool closed_ = false;
};

struct queue_state : shared_state {
  queue_state(const context &owner, const device &target, const async_handler &on_error, const property_list &list);
  ~queue_state() override;

  context owner;
  device target;
  property_list properties;
  reference errors;
  int handle;
};

// The size in bytes, or nothing if size_t cannot hold it.
std::optional<size_t> checked_size(const buffer_shape &shape);

} // namespace sycl::detail

// runtime/compiler/abi/ writes this. It uses the types above.
#include "imports.hpp"
