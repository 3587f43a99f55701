// Asks too much of the device, in the way that its argument names.
#include <sycl/sycl.hpp>

int main(int, char **argv) {
  const std::string way = argv[1];
  sycl::queue q;
  constexpr int Count = 1 << 18;
  int *data = sycl::malloc_device<int>(Count, q);
  try {
    if (way == "allocation")
      std::cout << (sycl::malloc_device<int>(1000'000'000, q) ? "allocated" : "null");
    if (way == "range")
      q.parallel_for(sycl::range{1 << 20, 1 << 20}, [=](sycl::id<2>) {});
    if (way == "group")
      q.parallel_for(sycl::nd_range<1>{2048, 2048}, [=](sycl::nd_item<1>) {});
    if (way == "variables")
      q.parallel_for(sycl::nd_range<1>{1024, 1024}, [=](sycl::nd_item<1> it) {
        int huge[1 << 20];
        huge[it.get_global_id(0)] = 1;
        sycl::group_barrier(it.get_group());
        data[it.get_global_id(0)] = huge[it.get_global_id(0)];
      });
    if (way == "findings")
      q.parallel_for(Count, [=](sycl::id<1> i) { data[i] += 1; });
    if (way == "endless") {
      q.fill(data, 0, 1).wait();
      std::cout << "looping" << std::endl;
      q.single_task([=] {
        for (;;)
          ++*data;
      });
    }
    if (way == "one-endless") {
      unsigned *rounds = reinterpret_cast<unsigned *>(data);
      q.fill(rounds, 0u, 1).wait();
      q.parallel_for<class counting>(sycl::range{4, 8}, [=](sycl::id<2> i) {
        while (i == sycl::id{2, 5}) ++*rounds;
      });
    }
    if (way == "idle") {
      q.single_task([=] { *data = 1; }).wait();
      std::cout << "looping" << std::endl;
      for (volatile int spin = 0;;)
        spin = 1;
    }
    q.wait();
  } catch (const sycl::exception &error) {
    std::cout << error.what();
  }
  sycl::free(data, q);
}
