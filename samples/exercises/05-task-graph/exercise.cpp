// Events and the task graph. The task is in README.md.
#include <sycl/sycl.hpp>

#include <iostream>
#include <string>

int main(int argc, char *argv[]) {
  const int input = argc > 1 ? std::stoi(argv[1]) : 3;
  int result = 0;

  sycl::queue queue;
  int *x = sycl::malloc_device<int>(1, queue);
  int *square = sycl::malloc_device<int>(1, queue);
  int *cube = sycl::malloc_device<int>(1, queue);
  int *total = sycl::malloc_device<int>(1, queue);

  sycl::event copied_in = queue.memcpy(x, &input, sizeof(int));

  // TODO 1: After the copy, compute *square in one kernel and *cube in another.

  // TODO 2: After both, add them into *total in a third kernel.

  // TODO 3: After that, copy *total to `result`. Wait for that copy instead of this one.
  copied_in.wait();

  std::cout << "x = " << input << ": square + cube = " << result << '\n';
  for (int *pointer : {x, square, cube, total})
    sycl::free(pointer, queue);
}
