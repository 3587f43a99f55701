// Add two numbers with buffers. The task is in README.md.
#include <sycl/sycl.hpp>

#include <iostream>
#include <string>

int main(int argc, char *argv[]) {
  int a = argc > 2 ? std::stoi(argv[1]) : 18;
  int b = argc > 2 ? std::stoi(argv[2]) : 24;
  int sum = 0;

  sycl::queue queue;
  {
    // TODO 1: Make a buffer for each of a, b and sum.

    // TODO 2: Submit a command group that makes three accessors, and adds the numbers in a single task.

  } // The buffers are destroyed here, and `sum` is yours again.

  std::cout << a << " + " << b << " = " << sum << '\n';
}
