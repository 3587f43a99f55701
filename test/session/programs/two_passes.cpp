// The host and the device disagree about each of these kernels.
#include <sycl/sycl.hpp>

#ifdef __SYCL_DEVICE_ONLY__
using real = float;
#define ON_DEVICE(...) __VA_ARGS__
#define ON_HOST(...)
#else
using real = int;
#define ON_DEVICE(...)
#define ON_HOST(...) __VA_ARGS__
#endif

struct Params {
  int count;
  real weights[2];
};
struct Aligned {
  char tag;
  ON_DEVICE(alignas(8)) int value;
};

int main() {
  sycl::queue q;
  int *out = sycl::malloc_shared<int>(1, q);
  int a = 1, b = 2;
  Params params{};
  Aligned aligned{};
  q.single_task([=] { *out = 1 ON_DEVICE(+a); });
  q.single_task([=] { *out = 1 ON_HOST(+b); });
  q.single_task([=] { *out = ON_HOST(a - b) ON_DEVICE(-b + a); });
  q.single_task([=] { *out = params.count; });
  q.single_task([=] { *out = aligned.value; });
  ON_HOST(q.parallel_for(1, [=](sycl::id<1>) { *out = 0; }));
}
