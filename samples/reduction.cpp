// Sums an array. Each work-group folds its share in half, again and again, in local memory. Then one of its
// work-items adds the group's sum to the total.
#include <sycl/sycl.hpp>

#include <iostream>

constexpr size_t count = 1024;
constexpr size_t group_size = 64;

using atomic_int = sycl::atomic_ref<int, sycl::memory_order::relaxed, sycl::memory_scope::device,
                                    sycl::access::address_space::global_space>;

int main() {
  sycl::queue queue;
  int *numbers = sycl::malloc_shared<int>(count, queue);
  int *total = sycl::malloc_shared<int>(1, queue);
  for (size_t i = 0; i < count; ++i)
    numbers[i] = i + 1;
  *total = 0;

  queue.submit([&](sycl::handler &cgh) {
    sycl::local_accessor<int, 1> partial{sycl::range{group_size}, cgh};

    cgh.parallel_for<class tree_sum>(sycl::nd_range<1>{count, group_size}, [=](sycl::nd_item<1> item) {
      size_t local = item.get_local_id(0);
      partial[local] = numbers[item.get_global_id(0)];

      for (size_t half = group_size / 2; half > 0; half /= 2) {
        // The barrier stands outside the `if`, because every work-item of the group has to reach it.
        sycl::group_barrier(item.get_group());
        if (local < half)
          partial[local] += partial[local + half];
      }

      // No barrier spans work-groups, so they share the total through an atomic.
      if (local == 0)
        atomic_int{*total}.fetch_add(partial[0]);
    });
  });
  queue.wait();

  std::cout << "1 + 2 + ... + " << count << " = " << *total << '\n';
  bool correct = *total == count * (count + 1) / 2;

  sycl::free(numbers, queue);
  sycl::free(total, queue);
  return correct ? 0 : 1;
}
