// Makes the mistake that its argument names, in a group other than the first.
#include <sycl/sycl.hpp>

int main(int, char **argv) {
  const std::string mistake = argv[1];
  const bool race = mistake == "race", bounds = mistake == "bounds", barrier = mistake == "barrier";
  const bool division = mistake == "division", endless = mistake == "endless";
  sycl::queue q;
  int *out = sycl::malloc_shared<int>(16, q);
  std::cout << "started" << std::endl;
  q.submit([&](sycl::handler &cgh) {
    sycl::local_accessor<int> tile(4, cgh);
    cgh.parallel_for(sycl::nd_range<1>{16, 4}, [=](sycl::nd_item<1> it) {
      int i = it.get_global_id(0), l = it.get_local_id(0);
      int divisor = division && i == 10 ? 0 : 1;
      tile[race && i == 10 ? 0 : l] = i / divisor;
      if (barrier && i == 10)
        return;
      sycl::group_barrier(it.get_group());
      for (size_t k = 0; endless && i == 10; ++k) tile[l] = k;
      out[bounds && i == 10 ? 16 : i] = tile[0];
    });
  });
  if (mistake != "wait")
    q.wait();
  int first = out[0];
  while (mistake == "host-loop") {}
  assert(mistake != "assert");
  std::cout << "ended\n";
  if (mistake != "leak")
    sycl::free(out, q);
  return first;
}
