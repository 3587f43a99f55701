// Each kernel runs its own code as the device sees it, though lambdas that only one pass has shift their numbers.
// stdout: 101 102 | 104 108 | 111 112 | 121 122 | 130 140 | 406 | 1
// stdout: format 100
// webgpu: may fall back
#include <sycl/sycl.hpp>

#ifdef __SYCL_DEVICE_ONLY__
#define CONSTANT __attribute__((opencl_constant))
constexpr int side = 100;
SYCL_EXTERNAL int only_on_device() { return 140; }
#else
#define CONSTANT
constexpr int side = 0;
SYCL_EXTERNAL int only_on_device();
#endif

template <class T> void sized(sycl::queue &q, int *out) {
#ifndef __SYCL_DEVICE_ONLY__
  [] {}();
#endif
  q.single_task([=] { *out = side + sizeof(T); });
}

template <class Function> void launch(sycl::queue &q, int *out, Function function) {
  q.single_task([=] { *out = function(); });
}

#define TWO_KERNELS(q, out)                                                                                            \
  q.single_task([=] { out[0] = side + 21; });                                                                          \
  q.single_task([=] { out[1] = side + 22; })

int main() {
  sycl::queue q;
  int *out = sycl::malloc_shared<int>(12, q), *pair = out + 6;
#ifndef __SYCL_DEVICE_ONLY__
  out[11] = [] { return side + 1; }();
#endif
  q.single_task([=] { out[0] = side + 1; });
  q.single_task([=] { out[1] = side + 2; });
  sized<int>(q, out + 2);
  sized<int64_t>(q, out + 3);
#ifdef __SYCL_DEVICE_ONLY__
  launch(q, out, [] { return -1; });
#endif
  launch(q, out + 4, [] { return side + 11; });
  launch(q, out + 5, [] { return side + 12; });
  TWO_KERNELS(q, pair);
#ifdef __SYCL_DEVICE_ONLY__
  q.single_task<class twice>([=] { out[8] = 130; });
#else
  q.single_task<class twice>([=] { out[8] = 30; });
#endif
  q.single_task([=] { out[9] = only_on_device(); });
  out[10] = 0;
  q.parallel_for(4, sycl::reduction(out + 10, [](int a, int b) { return a + b; }),
                 [](sycl::id<1> i, auto &sum) { sum.combine(side + int(i)); });
  q.wait();
  std::printf("%d %d | %d %d | %d %d | %d %d | %d %d | %d | %d\n", out[0], out[1], out[2], out[3], out[4], out[5],
              out[6], out[7], out[8], out[9], out[10], out[11]);
  q.single_task([] {
     static const CONSTANT char format[] = "format %d\n";
     sycl::ext::oneapi::experimental::printf(format, side);
   }).wait();
  sycl::free(out, q);
}
