// A kernel in a member function, which reaches its object through a copy of `*this`.
#include <sycl/sycl.hpp>
using Bin = sycl::atomic_ref<int, sycl::memory_order::relaxed, sycl::memory_scope::device>;
struct Histogram {
  int *bins;
  int width;

  void count(sycl::queue &q) {
    q.submit([&](sycl::handler &cgh) {
       cgh.parallel_for(sycl::nd_range<1>{12, 2}, [*this](sycl::nd_item<1> it) {
         auto binOf = [&](int value) {
           return value / width;
         };
         sycl::int4 digits{1, 2, 3, 4};
         Bin bin(bins[binOf(it.get_global_id(0))]);
         bin += digits.x();
       });
     }).wait();
  }
};

int main(int count, char **) {
  sycl::queue q;
  int open[count + 1];
  open[1] = 7;
  std::string name = "declared here";
  Histogram histogram{sycl::malloc_shared<int>(3, q), 4};
  q.fill(histogram.bins, 0, 3).wait();
  histogram.count(q);
  q.single_task([=] {
     Bin total(histogram.bins[0]);
     for (int round = 0; round < 20000; ++round)
       total++;
     while (total > 0) {
       total = 0;
       break;
     }
   }).wait();
  sycl::free(histogram.bins, q);
}
