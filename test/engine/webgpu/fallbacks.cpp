// Kernels that WebGPU cannot run exactly, between kernels that it can. All work on the same memory.
#include <sycl/sycl.hpp>

template <class T, sycl::memory_order Order = sycl::memory_order::relaxed>
using Atomic = sycl::atomic_ref<T, Order, sycl::memory_scope::device>;

int main() {
  sycl::queue q{sycl::property::queue::in_order{}};
  float *x = sycl::malloc_shared<float>(4, q);
  int *flag = sycl::malloc_shared<int>(2, q);
  auto *wide = sycl::malloc_shared<long long>(1, q);
  flag[0] = flag[1] = *wide = 0;

  q.parallel_for<class first>(4, [=](int i) { x[i] = 4 * i * 0.25; });
  for (int round = 0; round < 2; ++round)
    q.parallel_for<class inexact_double>(4, [=](int i) { x[i] = x[i] * 0.1 * 10 + 1; });
  q.parallel_for<class exact_double>(4, [=](int i) { x[i] = x[i] > 2.1 ? x[i] * 0.5 : x[i] + 8.0; });
  q.submit([&](sycl::handler &cgh) {
    sycl::stream out(64, 64, cgh);
    cgh.single_task<class printing>([=] { out << int(x[0]) << '\n'; });
  });
  q.parallel_for<class asserting>(4, [=](int i) { assert(x[i] > 0); });
  q.parallel_for<class wide_maximum>(4, [=](int i) { Atomic<long long>{*wide}.fetch_max(x[i]); });
  q.parallel_for<class spinning>(2, [=](int i) {
    if (i == 1)
      Atomic<int>{flag[0]} = 1;
    while (Atomic<int>{flag[0]}.load() == 0) {
    }
  });
  q.parallel_for<class last_one_sums>(3, [=](int i) {
    x[i] += 1;
    if (Atomic<int, sycl::memory_order::acq_rel> { flag[1] } ++ == 2)
      x[3] = x[0] + x[1] + x[2];
  });
  q.submit([&](sycl::handler &cgh) {
    sycl::local_accessor<float, 1> tile(16384, cgh);
    cgh.parallel_for<class much_local_memory>(sycl::nd_range<1>{1, 1}, [=](sycl::nd_item<1>) {
      tile[flag[1]] = x[3];
      x[2] = tile[3];
    });
  });
  q.parallel_for<class last>(4, [=](int i) { x[i] *= 2; }).wait();
  std::cout << x[0] << ' ' << x[1] << ' ' << x[2] << ' ' << x[3] << ' ' << *wide << '\n';
  for (void *memory : std::initializer_list<void *>{x, flag, wide})
    sycl::free(memory, q);
}
