// The program of the lesson "The memory hierarchy". It measures how far each number is from its group's mean.
#include <sycl/sycl.hpp>

#include <iostream>
#include <vector>

constexpr size_t count = 16;
constexpr size_t group_size = 4;

int main() {
  std::vector<int> numbers{2, 4, 6, 8, 10, 30, 50, 70, 5, 5, 5, 5, 9, 1, 9, 1};
  std::vector<int> distances(count);

  sycl::queue queue;
  {
    sycl::buffer input{numbers};
    sycl::buffer output{distances};

    queue.submit([&](sycl::handler &cgh) {
      sycl::accessor in{input, cgh, sycl::read_only};
      sycl::accessor out{output, cgh, sycl::write_only, sycl::no_init};
      sycl::local_accessor<int, 1> tile{sycl::range{group_size}, cgh};

      cgh.parallel_for<class from_mean>(sycl::nd_range<1>{count, group_size}, [=](sycl::nd_item<1> item) {
        int mine = in[item.get_global_id(0)];
        tile[item.get_local_id(0)] = mine;
        sycl::group_barrier(item.get_group());

        int sum = 0;
        for (size_t i = 0; i < group_size; ++i)
          sum += tile[i];
        out[item.get_global_id(0)] = mine - sum / int(group_size);
      });
    });
  }

  std::cout << "30 is " << distances[5] << " from its group's mean\n";
}
