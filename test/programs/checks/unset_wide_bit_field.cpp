// Writing one end of a wide run of bit-fields does not set the other.
#include <sycl/sycl.hpp>

struct entry {
  uint64_t index : 40;
  uint64_t tag : 8;
};

int main() {
  sycl::queue q;
  uint64_t *result = sycl::malloc_shared<uint64_t>(1, q);
  q.single_task([=] {
     entry e;
     e.tag = 3;
     *result = e.index; // finding: uninitialized-read
   }).wait();
  sycl::free(result, q);
}
