// What lets the runtime try out an operation or an identity that the program has brought to a reduction.
#pragma once
#include <sycl/detail/intrinsics.hpp>

namespace sycl::detail {

// A kernel that is never launched. The runtime points it at values of its own, and works out the result.
template <class T, class Operation> struct operation_probe {
  void operator()() const {
    T combined = operation(*x, *y);
    __builtin_memcpy(static_cast<void *>(result), &combined, sizeof(T));
  }

  const T *x, *y;
  T *result;
  Operation operation;
};

template <class T> struct sample_list {
  alignas(T) unsigned char values[reduction_samples][sizeof(T)];
  uint32_t offered;
};

// Keeps the first and the last values of a checked launch. Each work-item offers only its first two.
template <class T> struct sampler {
  void offer(const T &value) {
    if (!__scope_is_checked() || own == 2)
      return;
    ++own;
    constexpr uint32_t kept = reduction_samples / 2;
    uint32_t count = list->offered;
    __builtin_memcpy(list->values[count < kept ? count : kept + count % kept], &value, sizeof(T));
    list->offered = count + 1;
  }

  sample_list<T> *list;
  int own;
};

struct no_sampler {};

} // namespace sycl::detail
