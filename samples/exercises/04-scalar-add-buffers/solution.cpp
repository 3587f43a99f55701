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
    sycl::buffer buffer_a{&a, sycl::range{1}};
    sycl::buffer buffer_b{&b, sycl::range{1}};
    sycl::buffer buffer_sum{&sum, sycl::range{1}};

    queue.submit([&](sycl::handler &cgh) {
      sycl::accessor in_a{buffer_a, cgh, sycl::read_only};
      sycl::accessor in_b{buffer_b, cgh, sycl::read_only};
      sycl::accessor out{buffer_sum, cgh, sycl::write_only, sycl::no_init};

      cgh.single_task([=] { out[0] = in_a[0] + in_b[0]; });
    });
  } // The buffers are destroyed here, and `sum` is yours again.

  std::cout << a << " + " << b << " = " << sum << '\n';
}
