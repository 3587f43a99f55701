// This program is wrong on purpose: only some work-items of the group reach the barrier. On a GPU it might hang,
// or seem to work. Press F5 to stop at the fault and see who waits and who has left.
#include <sycl/sycl.hpp>

#include <iostream>

constexpr size_t count = 10;
constexpr size_t group_size = 16;

int main() {
  sycl::queue queue;
  int *out = sycl::malloc_shared<int>(count, queue);

  queue.submit([&](sycl::handler &cgh) {
    sycl::local_accessor<int, 1> tile{sycl::range{group_size}, cgh};

    cgh.parallel_for<class rotate_left>(sycl::nd_range<1>{group_size, group_size}, [=](sycl::nd_item<1> item) {
      size_t local = item.get_local_id(0);
      if (local < count) {
        tile[local] = local * local;
        sycl::group_barrier(item.get_group()); // Work-items 10 to 15 never come here.
        out[local] = tile[(local + 1) % count];
      }
    });
  });
  queue.wait();

  std::cout << "out[0] = " << out[0] << '\n';
  sycl::free(out, queue);
}
