// Reverse an array through local memory. The task is in README.md.
#include <sycl/sycl.hpp>

#include <iostream>
#include <numeric>
#include <string>
#include <vector>

int main(int argc, char *argv[]) {
  const size_t count = argc > 2 ? std::stoul(argv[1]) : 8;
  const size_t group_size = argc > 2 ? std::stoul(argv[2]) : 4; // It divides `count`.
  std::vector<int> numbers(count), reversed(count);
  std::iota(numbers.begin(), numbers.end(), 1);

  sycl::queue queue;
  {
    sycl::buffer input{numbers};
    sycl::buffer output{reversed};

    queue.submit([&](sycl::handler &cgh) {
      sycl::accessor in{input, cgh, sycl::read_only};
      sycl::accessor out{output, cgh, sycl::write_only};
      sycl::local_accessor<int, 1> tile{sycl::range{group_size}, cgh};

      cgh.parallel_for(sycl::nd_range<1>{count, group_size}, [=](sycl::nd_item<1> item) {
        size_t global = item.get_global_id(0);
        size_t local = item.get_local_id(0);
        size_t mirror = item.get_group_range(0) - 1 - item.get_group(0);

        tile[group_size - 1 - local] = in[global];
        sycl::group_barrier(item.get_group());
        out[mirror * group_size + local] = tile[local];
      });
    });
  }

  std::cout << "reversed:";
  for (int number : reversed)
    std::cout << ' ' << number;
  std::cout << '\n';
}
