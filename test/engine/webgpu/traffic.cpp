// A chain of kernels and copies that needs its data on the host only at the start and at the end.
#include <sycl/sycl.hpp>

int main() {
  constexpr size_t N = 1 << 16;
  sycl::queue q{sycl::property::queue::in_order{}};
  int *input = sycl::malloc_shared<int>(N, q), *a = sycl::malloc_device<int>(N, q), *b = sycl::malloc_device<int>(N, q);
  for (size_t i = 0; i < N; ++i)
    input[i] = i;
  for (int step = 0; step < 10; ++step)
    q.parallel_for(N, [=](size_t i) { a[i] = (step > 0 ? a[i] : 0) + input[i]; });
  q.copy(a, b, N).wait();

  // Reading the input leaves it on the GPU, and writing it does not.
  for (int change : {0, 0, 5}) {
    if (input[1] + change != 1)
      input[7] += change;
    q.parallel_for(N, [=](size_t i) { b[i] += input[i]; });
    int seventh;
    q.copy(b + 7, &seventh, 1).wait();
    std::cout << seventh << '\n';
  }
  for (int *memory : {input, a, b})
    sycl::free(memory, q);
}
