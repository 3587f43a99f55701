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

  sycl::queue queue{[](sycl::exception_list errors) {
    for (std::exception_ptr error : errors) {
      try {
        std::rethrow_exception(error);
      } catch (const std::exception &caught) {
        std::cout << "Async error: " << caught.what() << '\n';
      }
    }
  }};
  int *squares = sycl::malloc_shared<int>(count, queue);

  try {
    fill_with_squares(queue, squares, count, 8);
  } catch (const sycl::exception &error) {
    if (error.code() != sycl::errc::nd_range)
      throw;
    std::cout << "Groups of 8 do not fit\n";
    fill_with_squares(queue, squares, count, 1);
  }
  std::cout << "The last square is " << squares[count - 1] << '\n';

  // A host task is a command that runs on the host. This one stands for a step that fails.
  queue.submit([&](sycl::handler &cgh) {
    cgh.host_task([=] { throw std::runtime_error("no room to save " + std::to_string(count) + " squares"); });
  });
  queue.wait_and_throw();

  sycl::free(squares, queue);
}
