// A broadcast from a work-item that the group does not have.
#include <sycl/sycl.hpp>

int main() {
  sycl::queue q;
  int *out = sycl::malloc_shared<int>(8, q);
  q.parallel_for(sycl::nd_range<1>(8, 8), [=](sycl::nd_item<1> it) {
     out[it.get_global_id(0)] = sycl::group_broadcast(it.get_group(), 1, 8); // finding: out-of-bounds
   }).wait();
  sycl::free(out, q);
}
