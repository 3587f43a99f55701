// Add two numbers with USM. The task is in README.md.
#include <sycl/sycl.hpp>

#include <iostream>
#include <string>

int main(int argc, char *argv[]) {
  const int a = argc > 2 ? std::stoi(argv[1]) : 18;
  const int b = argc > 2 ? std::stoi(argv[2]) : 24;
  int sum = 0;

  sycl::queue queue;

  int *device_a = sycl::malloc_device<int>(1, queue);
  int *device_b = sycl::malloc_device<int>(1, queue);
  int *device_sum = sycl::malloc_device<int>(1, queue);

  queue.memcpy(device_a, &a, sizeof(int)).wait();
  queue.memcpy(device_b, &b, sizeof(int)).wait();

  queue.single_task([=] { *device_sum = *device_a + *device_b; }).wait();

  queue.memcpy(&sum, device_sum, sizeof(int)).wait();
  sycl::free(device_a, queue);
  sycl::free(device_b, queue);
  sycl::free(device_sum, queue);

  std::cout << a << " + " << b << " = " << sum << '\n';
}
