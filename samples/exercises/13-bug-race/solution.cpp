// Find the bug: a histogram. The task is in README.md.
#include <sycl/sycl.hpp>

#include <iostream>
#include <string>
#include <vector>

int main(int argc, char *argv[]) {
  const size_t count = argc > 1 ? std::stoul(argv[1]) : 100;
  std::vector<int> histogram(10, 0);

  sycl::queue queue;
  {
    sycl::buffer buffer{histogram};

    queue.submit([&](sycl::handler &cgh) {
      sycl::accessor bins{buffer, cgh, sycl::read_write};

      cgh.parallel_for(sycl::range{count}, [=](sycl::id<1> i) {
        size_t digit = i[0] * i[0] % 10;
        // Many work-items share a bin, so the load, the addition and the store must be one indivisible step.
        sycl::atomic_ref<int, sycl::memory_order::relaxed, sycl::memory_scope::device> bin{bins[digit]};
        bin += 1;
      });
    });
  }

  std::cout << "Last digits:";
  for (int occurrences : histogram)
    std::cout << ' ' << occurrences;
  std::cout << '\n';
}
