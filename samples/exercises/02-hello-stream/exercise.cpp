// Hello, world, from a kernel. The task is in README.md.
#include <sycl/sycl.hpp>

#include <string>

int main(int argc, char *argv[]) {
  const int number = argc > 1 ? std::stoi(argv[1]) : 7;

  sycl::queue queue;
  queue.submit([&](sycl::handler &cgh) {
    // TODO 1: Make a sycl::stream.

    // TODO 2: Run a single task that prints the greeting, and then the square of `number`.
  });
  queue.wait();
}
