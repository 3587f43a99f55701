// One access pattern to a line, for the profiler's test. The kernel runs twice, with two sub-groups of 32.
#include <sycl/sycl.hpp>

int main() {
  sycl::queue queue{sycl::property::queue::in_order{}};
  int *in = sycl::malloc_shared<int>(1024, queue), *out = sycl::malloc_shared<int>(65, queue);
  std::fill_n(in, 1024, 1);
  out[64] = 0;

  for (int launch = 0; launch < 2; ++launch)
    queue.submit([&](sycl::handler &cgh) {
      sycl::local_accessor<int> tile{2048, cgh};
      cgh.parallel_for<class patterns>(sycl::nd_range<1>{64, 64}, [=](sycl::nd_item<1> item) {
        int i = item.get_local_id(0);
        int sum = in[i];    // adjacent
        sum += in[i + 1];   // shifted
        sum += in[16 * i];  // strided
        sum += in[7];       // broadcast
        tile[32 * i] = sum; // one bank
        sycl::group_barrier(item.get_group());
        sum += tile[0];             // local broadcast
        for (int k = 0; k < 3; ++k) // even loop
          sum += in[64 * k + i];    // in the loop
        for (int k = 0; k < 4; ++k)
          sum += in[4 * i + k]; // a row each
        sycl::int4 quad;
        quad.load(i, sycl::global_ptr<const int>{in}); // vector
        sum += quad[i % 4];
        if (i % 2 == 0) // alternating
          sum += in[i / 2];
        if (i < 32) // by sub-group
          sum += in[i];
        out[i] = sum; // store
        using counter = sycl::atomic_ref<int, sycl::memory_order::relaxed, sycl::memory_scope::device>;
        counter{out[64]}.fetch_add(1); // atomic
      });
    });
  queue.wait();
  sycl::free(in, queue);
  sycl::free(out, queue);
}
