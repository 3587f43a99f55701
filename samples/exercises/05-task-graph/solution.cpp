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

  sycl::event squared = queue.single_task(copied_in, [=] { *square = *x * *x; });
  sycl::event cubed = queue.single_task(copied_in, [=] { *cube = *x * *x * *x; });

  sycl::event added = queue.single_task({squared, cubed}, [=] { *total = *square + *cube; });

  // To wait for a command is also to wait for all that it depends on.
  queue.memcpy(&result, total, sizeof(int), added).wait();

  std::cout << "x = " << input << ": square + cube = " << result << '\n';
  for (int *pointer : {x, square, cube, total})
    sycl::free(pointer, queue);
}
