// Adds two arrays of device memory, whose length is the first argument.
#include <chrono>
#include <sycl/sycl.hpp>

int main(int, char **argv) {
  const size_t count = std::atoi(argv[1]);
  sycl::queue q{sycl::property::queue::in_order{}};
  float *a = sycl::malloc_device<float>(count, q), *b = sycl::malloc_device<float>(count, q);
  float *sum = sycl::malloc_device<float>(count, q), last = 0;
  q.fill(a, 1.f, count);
  q.fill(b, 2.f, count).wait();
  const auto start = std::chrono::steady_clock::now();
  q.parallel_for(count, [=](sycl::id<1> i) { sum[i] = a[i] + b[i]; }).wait();
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
  q.copy(sum + count - 1, &last, 1).wait();
  std::printf("seconds %.4f checksum %.2f\n", elapsed.count(), last);
  for (float *array : {a, b, sum})
    sycl::free(array, q);
}
