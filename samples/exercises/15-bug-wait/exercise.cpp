// Find the bug: temperatures. The task is in README.md.
#include <sycl/sycl.hpp>

#include <iostream>
#include <string>
#include <vector>

constexpr size_t count = 4;

int main(int argc, char *argv[]) {
  const int coldest = argc > 1 ? std::stoi(argv[1]) : 0;
  std::vector<int> celsius(count), fahrenheit(count);
  for (size_t i = 0; i < count; ++i)
    celsius[i] = coldest + 10 * static_cast<int>(i);

  sycl::queue queue{sycl::property::queue::in_order{}};
  int *degrees = sycl::malloc_device<int>(count, queue);

  queue.copy(celsius.data(), degrees, count);
  queue.parallel_for(sycl::range{count}, [=](sycl::id<1> i) { degrees[i] = degrees[i] * 9 / 5 + 32; });
  queue.copy(degrees, fahrenheit.data(), count);

  for (size_t i = 0; i < count; ++i)
    std::cout << celsius[i] << " C is " << fahrenheit[i] << " F\n";

  queue.wait();
  sycl::free(degrees, queue);
}
