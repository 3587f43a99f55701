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
      // TODO 1: Ask for a tile of local memory, with one element for each work-item of a group.

      cgh.parallel_for(sycl::nd_range<1>{count, group_size}, [=](sycl::nd_item<1> item) {
        size_t global = item.get_global_id(0);

        // TODO 2: Put in[global] into the tile, back to front.
        // TODO 3: Wait for the rest of the group.
        // TODO 4: In place of this plain copy, store the tile in the mirror group's part of `out`.
        out[global] = in[global];
      });
    });
  }

  std::cout << "reversed:";
  for (int number : reversed)
    std::cout << ' ' << number;
  std::cout << '\n';
}
