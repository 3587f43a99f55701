// Launches one kernel three times, and one that only the CPU can run. With an argument, it then waits for ever.
#include <sycl/sycl.hpp>

int main(int argc, char **) {
  sycl::queue q{sycl::property::queue::in_order{}};
  int *x = sycl::malloc_shared<int>(4, q);
  for (int round = 0; round < 3; ++round)
    q.parallel_for<class repeated>(4, [=](sycl::id<1> i) { x[i] = round; });
  q.parallel_for<class precise>(4, [=](sycl::id<1> i) { x[i] += x[i] / 3.0; }).wait();
  std::cout << "done" << std::endl;
  for (volatile bool forever = argc > 1; forever;) {}
  sycl::free(x, q);
}
