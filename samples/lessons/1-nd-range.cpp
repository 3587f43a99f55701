// The program of the lesson "The nd-range and its ids".
#include <sycl/sycl.hpp>

#include <iostream>

int main() {
  const sycl::range<2> global_size{8, 12};
  const sycl::range<2> group_size{4, 4};

  sycl::queue queue;
  sycl::buffer<int, 2> labels{global_size};

  queue.submit([&](sycl::handler &cgh) {
    sycl::accessor label{labels, cgh, sycl::write_only, sycl::no_init};

    cgh.parallel_for<class label_cells>(sycl::nd_range<2>{global_size, group_size}, [=](sycl::nd_item<2> item) {
      sycl::id<2> global = item.get_global_id();
      sycl::id<2> local = item.get_local_id();
      sycl::id<2> group = item.get_group().get_group_id();

      int group_number = group[0] * item.get_group_range(1) + group[1];
      int local_number = local[0] * item.get_local_range(1) + local[1];
      label[global] = 100 * group_number + local_number;
    });
  });

  sycl::host_accessor result{labels, sycl::read_only};
  std::cout << "The last work-item wrote " << result[7][11] << '\n';
}
