// The standard algorithms work in a kernel, except those that are recursive.
#include <sycl/sycl.hpp>

int main() {
  sycl::queue q;
  int *values = sycl::malloc_shared<int>(8, q);
  q.single_task([=] {
    std::make_heap(values, values + 8);
    std::sort_heap(values, values + 8);
    std::sort(values, values + 8); // finding: kernel-restriction
  });
}
