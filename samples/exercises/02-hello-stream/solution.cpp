// Hello, world, from a kernel. The task is in README.md.
#include <sycl/sycl.hpp>

#include <string>

int main(int argc, char *argv[]) {
  const int number = argc > 1 ? std::stoi(argv[1]) : 7;

  sycl::queue queue;
  queue.submit([&](sycl::handler &cgh) {
    sycl::stream out{1024, 128, cgh};

    cgh.single_task([=] {
      out << "Hello, world!" << sycl::endl;
      out << "The square of " << number << " is " << number * number << sycl::endl;
    });
  });
  queue.wait();
}
