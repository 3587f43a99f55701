// Submits as many small kernels as the first argument says, and waits only at the end.
#include <chrono>
#include <sycl/sycl.hpp>

int main(int, char **argv) {
  const int count = std::atoi(argv[1]);
  sycl::queue q{sycl::property::queue::in_order{}};
  int *counter = sycl::malloc_shared<int>(1, q);
  *counter = 0;
  const auto start = std::chrono::steady_clock::now();
  for (int i = 0; i < count; ++i)
    q.single_task([=] { ++*counter; });
  q.wait();
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
  std::printf("seconds %.4f checksum %d\n", elapsed.count(), *counter);
  sycl::free(counter, q);
}
