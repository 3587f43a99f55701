// Errors and async handlers. The task is in README.md.
#include <sycl/sycl.hpp>

#include <exception>
#include <iostream>
#include <stdexcept>
#include <string>

void fill_with_squares(sycl::queue &queue, int *squares, size_t count, size_t group_size) {
  queue.parallel_for(sycl::nd_range<1>{count, group_size}, [=](sycl::nd_item<1> item) {
    size_t i = item.get_global_id(0);
    squares[i] = i * i;
  });
  queue.wait();
}

int main(int argc, char *argv[]) {
  const size_t count = argc > 1 ? std::stoul(argv[1]) : 10;

  // TODO 2: Give the queue an async handler.
  sycl::queue queue;
  int *squares = sycl::malloc_shared<int>(count, queue);

  // TODO 1: This throws unless 8 divides `count`. Say so, and try again with groups of 1.
  fill_with_squares(queue, squares, count, 8);
  std::cout << "The last square is " << squares[count - 1] << '\n';

  // A host task is a command that runs on the host. This one stands for a step that fails.
  queue.submit([&](sycl::handler &cgh) {
    cgh.host_task([=] { throw std::runtime_error("no room to save " + std::to_string(count) + " squares"); });
  });
  // TODO 3: This waits, but hands no errors to the handler.
  queue.wait();

  sycl::free(squares, queue);
}
