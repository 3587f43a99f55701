// Find the bug: running totals. The task is in README.md.
#include <sycl/sycl.hpp>

#include <iostream>
#include <numeric>
#include <string>
#include <vector>

int main(int argc, char *argv[]) {
  const size_t count = argc > 1 ? std::stoul(argv[1]) : 8; // They all fit in one work-group.
  std::vector<int> numbers(count);
  std::iota(numbers.begin(), numbers.end(), 1);

  sycl::queue queue;
  {
    sycl::buffer buffer{numbers};

    queue.submit([&](sycl::handler &cgh) {
      sycl::accessor data{buffer, cgh, sycl::read_write};
      sycl::local_accessor<int, 1> totals{sycl::range{count}, cgh};

      cgh.parallel_for(sycl::nd_range<1>{count, count}, [=](sycl::nd_item<1> item) {
        size_t i = item.get_local_id(0);
        totals[i] = data[i];

        for (size_t step = 1; step < count; step *= 2) {
          sycl::group_barrier(item.get_group());
          // Only the load depends on the work-item, so the whole group reaches both barriers.
          int left = i >= step ? totals[i - step] : 0;
          sycl::group_barrier(item.get_group());
          totals[i] += left;
        }
        data[i] = totals[i];
      });
    });
  }

  std::cout << "Running totals:";
  for (int total : numbers)
    std::cout << ' ' << total;
  std::cout << '\n';
}
