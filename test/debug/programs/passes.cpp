#include <sycl/sycl.hpp>

#ifdef __SYCL_DEVICE_ONLY__
#define LANES 4
#else
#define LANES 1
#endif
constexpr int lanes = LANES, table[] = {5, 6}, varying[] = {LANES, 0};
constexpr float share = 1.0f / LANES;

int scaled(int x) {
#ifdef __SYCL_DEVICE_ONLY__
  int factor = lanes * share + varying[x % 2];
#else
  int factor = varying[x % 2] * lanes * share;
#endif
  return x * factor + table[x % 2];
}

int main() {
  sycl::queue q;
  static const int bias = 3;
  int *out = sycl::malloc_shared<int>(4, q);
  out[0] = scaled(2);
  q.parallel_for(4, [=](sycl::id<1> i) {
     out[i] = scaled(i) + bias;
   }).wait();
  sycl::free(out, q);
}
