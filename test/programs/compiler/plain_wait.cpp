// Work-item 0 waits on a plain variable that a later work-item sets. It must give way, or the race is never seen.
#include <sycl/sycl.hpp>

int main() {
  sycl::queue q;
  int *ready = sycl::malloc_shared<int>(1, q);
  *ready = 0;
  q.parallel_for(sycl::nd_range<1>{2, 2}, [=](sycl::nd_item<1> it) {
     if (it.get_local_id(0) == 1)
       *ready = 1; // finding: data-race
     else
       while (*ready == 0) {
       }
   }).wait();
  sycl::free(ready, q);
}
