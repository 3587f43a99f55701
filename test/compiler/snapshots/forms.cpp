// forms: optimised, checked, debuggable
// One small kernel, to show how the forms differ.
#include <sycl/sycl.hpp>

static int square(int x) { return x * x; }

void sum_of_squares(sycl::queue &q, const int *in, int *out, int n) {
  q.single_task<class squares_kernel>([=] {
    int sums[2] = {0, 0};
    for (int i = 0; i < n; ++i)
      sums[i % 2] += square(in[i]);
    *out = sums[0] - sums[1];
  });
}
