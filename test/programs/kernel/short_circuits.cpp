// assert expands to ||, so it must not pick an element-wise operator.
// stdout: 63
// webgpu: may fall back
#include <sycl/sycl.hpp>

int main() {
  sycl::queue q;
  int *data = sycl::malloc_shared<int>(64, q);
  q.parallel_for(64, [=](sycl::id<1> i) {
     assert(i < 100);
     assert(i >= 0 && i <= 63 && "in range");
     assert(i == 64 || i + 1 > 0);
     sycl::float2 v{float(i), 1};
     assert(v.swizzle<0>() < 64);
     assert((sycl::marray<int, 1>(i) == int(i)));
     data[i] = i;
   }).wait();
  int *count = sycl::malloc_shared<int>(1, q);
  *count = 0;
  // Both operands are ids, and the second would read beyond the end.
  q.parallel_for(64, sycl::reduction(count, sycl::plus<>()), [=](sycl::id<1> i, auto &rising) {
     rising += i < 63 && data[i + 1] > i;
   }).wait();
  std::printf("%d\n", *count);
  sycl::free(data, q);
  sycl::free(count, q);
}
