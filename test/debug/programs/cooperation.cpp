// Kernels whose work-items depend on each other in ways other than one barrier, and one that prints.
#include <sycl/sycl.hpp>

#include "scaler.hpp"

using flag = sycl::atomic_ref<int, sycl::memory_order::acq_rel, sycl::memory_scope::device>;

int main() {
  sycl::queue q{sycl::property::queue::in_order{}};
  int *data = sycl::malloc_shared<int>(8, q), *turn = sycl::malloc_shared<int>(1, q);
  *turn = 7;
  q.parallel_for(sycl::range<1>{8}, Scaler{{data, 3}});

  q.parallel_for(sycl::nd_range<1>{8, 8}, [=](sycl::nd_item<1> it) [[sycl::reqd_sub_group_size(4)]] {
    sycl::sub_group lanes = it.get_sub_group();
    int mine = data[it.get_global_id()];
    int near = sycl::reduce_over_group(lanes, mine, sycl::plus<>());
    int all = sycl::reduce_over_group(it.get_group(), mine, sycl::plus<>());
    data[it.get_global_id()] = all - near;
  });

  q.parallel_for(sycl::nd_range<1>{8, 4}, [=](sycl::nd_item<1> it) {
    int i = it.get_global_id(0);
    while (flag(*turn).load() != i) {}
    flag(*turn).store(i - 1);
  });

  q.submit([&](sycl::handler &cgh) {
    cgh.parallel_for_work_group(sycl::range<1>{2}, sycl::range<1>{4}, [=](sycl::group<1> g) {
      int shared[4];
      int base = 10 * g.get_group_id(0);
      g.parallel_for_work_item([&](sycl::h_item<1> it) {
        shared[it.get_local_id(0)] = base + it.get_local_id(0);
      });
      data[g.get_group_id(0)] = shared[3];
    });
  });

  std::vector<int> numbers{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11};
  sycl::buffer<int, 2> table{numbers.data(), {3, 4}};
  q.submit([&](sycl::handler &cgh) {
    sycl::accessor corner{table, cgh, sycl::range<2>{2, 2}, sycl::id<2>{1, 2}, sycl::read_only};
    sycl::stream out{256, 64, cgh};
    cgh.single_task([=] {
      out << "first " << corner[0][0] << sycl::endl;
      out << "last " << corner[1][1] << sycl::endl;
    });
  });
  q.wait();
  std::cout << data[0] << ' ' << data[1] << ' ' << data[7] << ' ' << scale(*turn, 2) << '\n';
  sycl::free(data, q);
  sycl::free(turn, q);
}
