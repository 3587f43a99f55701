// The program of the lesson "Why a barrier is needed". Each work-item takes its right-hand neighbour's number.
// The first kernel is wrong on purpose.
#include <sycl/sycl.hpp>

#include <iostream>

constexpr size_t count = 8;
const sycl::nd_range<1> one_group{count, count};

int main() {
  sycl::queue queue;
  int *hasty = sycl::malloc_shared<int>(count, queue);
  int *patient = sycl::malloc_shared<int>(count, queue);

  queue.submit([&](sycl::handler &cgh) {
    sycl::local_accessor<int, 1> tile{sycl::range{count}, cgh};
    cgh.parallel_for<class without_barrier>(one_group, [=](sycl::nd_item<1> item) {
      size_t me = item.get_local_id(0);
      tile[me] = 10 * (me + 1);
      hasty[me] = tile[(me + 1) % count];
    });
  });
  queue.wait();

  queue.submit([&](sycl::handler &cgh) {
    sycl::local_accessor<int, 1> tile{sycl::range{count}, cgh};
    cgh.parallel_for<class with_barrier>(one_group, [=](sycl::nd_item<1> item) {
      size_t me = item.get_local_id(0);
      tile[me] = 10 * (me + 1);
      sycl::group_barrier(item.get_group());
      patient[me] = tile[(me + 1) % count];
    });
  });
  queue.wait();

  std::cout << "Work-item 0 took " << patient[0] << '\n';
  sycl::free(hasty, queue);
  sycl::free(patient, queue);
}
