// A first program. The task is in README.md.
#include <sycl/sycl.hpp>

#include <iostream>
#include <string>

int main(int argc, char *argv[]) {
  const int input = argc > 1 ? std::stoi(argv[1]) : 21;

  sycl::queue queue;

  // TODO 1: Ask the queue's device for these two facts.
  std::string name = "unknown";
  size_t largest_group = 0;
  std::cout << "Device: " << name << '\n';
  std::cout << "Largest work-group: " << largest_group << '\n';

  // Both the host and the device can reach shared memory.
  int *number = sycl::malloc_shared<int>(1, queue);
  *number = input;

  queue.single_task([=] {
    // TODO 2: This lambda is the kernel. Double the number here.
  });
  queue.wait();

  std::cout << "Twice " << input << " is " << *number << '\n';
  sycl::free(number, queue);
}
