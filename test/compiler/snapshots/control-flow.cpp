// forms: optimised
// Control flow that a pass must reshape.
#include <sycl/sycl.hpp>

void jump_into_loop(sycl::queue &q, int *out, int n) {
  q.single_task<class goto_kernel>([=] {
    int i = 0;
    if (n & 1)
      goto odd;
    while (i < n) {
      out[i++] = 0;
    odd:
      out[i++] = 1;
    }
  });
}

void channels(sycl::queue &q, const float *in, float *out) {
  q.single_task<class unrolled_kernel>([=] {
    float pixel[3];
    for (int c = 0; c < 3; ++c)
      pixel[c] = in[c];
    *out = pixel[0] + pixel[2];
  });
}

void hierarchical(sycl::handler &cgh, int *out) {
  cgh.parallel_for_work_group<class leader_kernel>(sycl::range{2}, sycl::range{4}, [=](sycl::group<1> group) {
    int base = out[0]++;
    group.parallel_for_work_item([&](sycl::h_item<1> item) { out[1 + item.get_global_id(0)] = base; });
  });
}
