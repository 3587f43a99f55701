// Add two numbers with USM. The task is in README.md.
#include <sycl/sycl.hpp>

#include <iostream>
#include <string>

int main(int argc, char *argv[]) {
  const int a = argc > 2 ? std::stoi(argv[1]) : 18;
  const int b = argc > 2 ? std::stoi(argv[2]) : 24;
  int sum = 0;

  sycl::queue queue;

  // TODO 1: Allocate device memory for a, b and the sum.

  // TODO 2: Copy a and b to the device.

  // TODO 3: Add them in a single task.

  // TODO 4: Copy the result to `sum`, and free the device memory.

  std::cout << a << " + " << b << " = " << sum << '\n';
}
