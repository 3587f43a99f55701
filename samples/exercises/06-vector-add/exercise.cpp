// Add two vectors. The task is in README.md.
#include <sycl/sycl.hpp>

#include <iostream>
#include <numeric>
#include <string>
#include <vector>

int main(int argc, char *argv[]) {
  const size_t count = argc > 1 ? std::stoul(argv[1]) : 1001;
  std::vector<int> a(count), b(count), sum(count);
  for (size_t i = 0; i < count; ++i) {
    a[i] = i * i;
    b[i] = 3 * i;
  }

  sycl::queue queue;
  {
    sycl::buffer buffer_a{a};
    sycl::buffer buffer_b{b};
    sycl::buffer buffer_sum{sum};

    queue.submit([&](sycl::handler &cgh) {
      // TODO 1: Make an accessor for each buffer.

      // TODO 2: Add the vectors, with one work-item for each element.
    });
  }

  for (size_t i = 0; i < count; ++i)
    if (sum[i] != a[i] + b[i]) {
      std::cout << "sum[" << i << "] is " << sum[i] << ", but should be " << a[i] + b[i] << '\n';
      return 1;
    }
  std::cout << "All " << count << " sums are right\n";
  std::cout << "Their total is " << std::accumulate(sum.begin(), sum.end(), 0LL) << '\n';
}
