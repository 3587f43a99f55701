// Work-items that spin on an atomic make progress, and what they acquire is ordered.
// stdout: counter 48 message 42
// webgpu: may fall back
#include <sycl/sycl.hpp>
using namespace sycl;
using Flag = sycl::atomic_ref<int, memory_order::acq_rel, memory_scope::device>;

int main() {
  queue q{property::queue::in_order{}};
  int *words = malloc_shared<int>(5, q);
  std::fill_n(words, 5, 0);
  int *lock = words, *counter = words + 1, *ready = words + 2, *message = words + 3, *received = words + 4;

  q.parallel_for(nd_range<1>(48, 16), [=](nd_item<1>) {
    while (Flag(*lock).exchange(1) == 1) {
    }
    ++*counter;
    Flag(*lock).store(0);
  });

  // The first work-item waits for the last group.
  q.parallel_for(nd_range<1>(8, 2), [=](nd_item<1> it) {
     if (it.get_global_id(0) == 7) {
       *message = 42;
       atomic_fence(memory_order::release, memory_scope::device);
       Flag(*ready).store(1, memory_order::relaxed);
     } else if (it.get_global_id(0) == 0) {
       while (!Flag(*ready).load()) {
       }
       *received = *message;
     }
   }).wait();

  std::printf("counter %d message %d\n", *counter, *received);
  free(words, q);
}
