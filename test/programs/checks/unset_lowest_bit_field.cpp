// The lowest bit-field is read with a mask alone, much as a neighbour is kept when another is written.
#include <sycl/sycl.hpp>

struct flags {
  unsigned low : 3, high : 20;
};

int main() {
  sycl::queue q;
  flags *unset = sycl::malloc_device<flags>(1, q);
  unsigned *result = sycl::malloc_shared<unsigned>(1, q);
  q.single_task([=] { *result = unset->low; }).wait(); // finding: uninitialized-read
  sycl::free(unset, q);
  sycl::free(result, q);
}
