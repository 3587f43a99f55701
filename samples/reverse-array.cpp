// Reverses an array through local memory.
//
// To look inside the kernel, click in the margin beside the line that writes `out` and press F5.
#include <sycl/sycl.hpp>

#include <iostream>
#include <numeric>
#include <vector>

constexpr size_t count = 64;
constexpr size_t group_size = 16;

int main() {
  std::vector<int> numbers(count), reversed(count);
  std::iota(numbers.begin(), numbers.end(), 0);

  sycl::queue queue;
  {
    sycl::buffer input{numbers};
    sycl::buffer output{reversed};

    queue.submit([&](sycl::handler &cgh) {
      sycl::accessor in{input, cgh, sycl::read_only};
      sycl::accessor out{output, cgh, sycl::write_only, sycl::no_init};
      // Each work-group has a tile of its own, which its work-items share.
      sycl::local_accessor<int, 1> tile{sycl::range{group_size}, cgh};

      cgh.parallel_for<class reverse_array>(sycl::nd_range<1>{count, group_size}, [=](sycl::nd_item<1> item) {
        size_t global = item.get_global_id(0);
        size_t local = item.get_local_id(0);
        size_t mirror_group = item.get_group_range(0) - 1 - item.get_group(0);

        tile[group_size - 1 - local] = in[global];
        // The next line reads what another work-item wrote, so the whole group must get here first.
        sycl::group_barrier(item.get_group());
        out[mirror_group * group_size + local] = tile[local];
      });
    });
  } // The buffers end here: they wait for the kernel, and copy its results back to the vectors.

  std::cout << "reversed:";
  for (int number : reversed)
    std::cout << ' ' << number;
  std::cout << '\n';
}
