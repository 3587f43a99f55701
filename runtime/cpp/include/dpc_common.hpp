// Comes with the oneAPI toolkit, whose samples use it for a stopwatch and an async handler.
#pragma once
#include <CL/sycl.hpp>

namespace dpc_common {

inline void exception_handler(sycl::exception_list errors) noexcept {
  // Leaving a noexcept function ends the program, with a finding that describes the error.
  for (const std::exception_ptr &error : errors)
    std::rethrow_exception(error);
}

class TimeInterval {
public:
  // In seconds.
  double Elapsed() const { return std::chrono::duration<double>(clock::now() - began_).count(); }

private:
  using clock = std::chrono::steady_clock;
  clock::time_point began_ = clock::now();
};

} // namespace dpc_common
