// A first program. The task is in README.md.
#include <sycl/sycl.hpp>

#include <iostream>
#include <string>

int main(int argc, char *argv[]) {
  const int input = argc > 1 ? std::stoi(argv[1]) : 21;

  sycl::queue queue;

  sycl::device device = queue.get_device();
  std::string name = device.get_info<sycl::info::device::name>();
  size_t largest_group = device.get_info<sycl::info::device::max_work_group_size>();
  std::cout << "Device: " << name << '\n';
  std::cout << "Largest work-group: " << largest_group << '\n';

  // Both the host and the device can reach shared memory.
  int *number = sycl::malloc_shared<int>(1, queue);
  *number = input;

  queue.single_task([=] {
    // This lambda is the kernel: it runs on the device.
    *number *= 2;
  });
  queue.wait();

  std::cout << "Twice " << input << " is " << *number << '\n';
  sycl::free(number, queue);
}
