// Each work-item reads its own element of an asynchronous copy before it waits for the copy.
#include <sycl/sycl.hpp>

int main() {
  sycl::queue q;
  int *data = sycl::malloc_shared<int>(16, q);
  std::fill_n(data, 16, 1);
  q.submit([&](sycl::handler &cgh) {
     sycl::local_accessor<int> tile(8, cgh);
     cgh.parallel_for(sycl::nd_range<1>(8, 8), [=](sycl::nd_item<1> it) {
       auto copied = it.async_work_group_copy(tile.get_pointer(), sycl::global_ptr<int>(data), 8);
       data[8 + it.get_local_id(0)] = tile[it.get_local_id(0)]; // finding: data-race
       copied.wait();
     });
   }).wait();
  sycl::free(data, q);
}
