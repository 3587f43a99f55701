// The program of the frozen lessons and report.
#include <sycl/sycl.hpp>

int main() {
  sycl::queue q;
  int *x = sycl::malloc_shared<int>(4, q);
  q.parallel_for<class racy>(sycl::nd_range<1>{4, 4}, [=](sycl::nd_item<1> it) {
     for (int k = 0; k < 3; ++k) {
       x[0] = k;
       sycl::group_barrier(it.get_group());
     }
   }).wait();
  sycl::free(x, q);
}
