// A reduction. The task is in README.md.
#include <sycl/sycl.hpp>

#include <iostream>
#include <string>

constexpr size_t group_size = 16;

int main(int argc, char *argv[]) {
  const size_t count = argc > 1 ? std::stoul(argv[1]) : 100;
  const size_t groups = (count + group_size - 1) / group_size;

  sycl::queue queue;
  int *numbers = sycl::malloc_shared<int>(count, queue);
  int *group_sums = sycl::malloc_shared<int>(groups, queue);
  for (size_t i = 0; i < count; ++i)
    numbers[i] = i + 1;
  for (size_t group = 0; group < groups; ++group)
    group_sums[group] = 0;

  queue.submit([&](sycl::handler &cgh) {
    sycl::local_accessor<int, 1> partial{sycl::range{group_size}, cgh};

    cgh.parallel_for(sycl::nd_range<1>{groups * group_size, group_size}, [=](sycl::nd_item<1> item) {
      size_t global = item.get_global_id(0);
      size_t local = item.get_local_id(0);

      // TODO 1: Load this work-item's number, if it has one, into `partial`.

      // TODO 2: Fold `partial` in half until one value is left.

      // TODO 3: Let one work-item store that value in group_sums[item.get_group(0)].
    });
  });
  queue.wait();

  int total = 0;
  std::cout << "Group sums:";
  for (size_t group = 0; group < groups; ++group) {
    std::cout << ' ' << group_sums[group];
    total += group_sums[group];
  }
  std::cout << "\n1 + ... + " << count << " = " << total << '\n';

  sycl::free(numbers, queue);
  sycl::free(group_sums, queue);
}
