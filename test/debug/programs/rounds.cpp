// Work-items that go different ways through nested loops and calls.
#include <sycl/sycl.hpp>

int twice(int x) {
  int doubled = 2 * x;
  return doubled;
}

int main() {
  sycl::queue q;
  int *out = sycl::malloc_device<int>(24, q);
  int total = 0;
  for (int pass = 0; pass < 3; ++pass) {
    total += pass;
    total += twice(total);
  }
  q.submit([&](sycl::handler &cgh) {
    sycl::local_accessor<int, 2> tile({2, 4}, cgh);
    cgh.parallel_for<class uneven>(sycl::nd_range<1>{12, 4}, [=](sycl::nd_item<1> it) {
      int i = it.get_global_id(0), x = it.get_local_id(0);
      if (i == 11) {
        int edge = 7 * i;
        out[23] = edge;
      }
      int sum = 0;
      for (int round = 0; round < 3; ++round) {
        for (int k = 0; k <= i % 3 + i / 4; ++k)
          sum += twice(k + x);
        if ((i + round) % 2 == 0)
          sum += 100;
        tile[round % 2][x] = sum;
        sycl::group_barrier(it.get_group());
        sum += tile[round % 2][(x + 1) % 4];
      }
      if (i < 11)
        out[12 + i] = sum;
    });
  });
  q.wait();
  for (int again = 0; again < 2; ++again) q.parallel_for<class guarded>(8, [=](sycl::id<1> id) { out[id] = again; }).wait();
  q.parallel_for<class inner>(8, [=](sycl::id<1> id) {
    int i = id[0];
    if (i == 0)
      return;
    if (i < 3) {
      int left = out[i + 12];
      out[i] = left;
      return;
    }
    out[i] = i;
  });
  q.wait();
  sycl::free(out, q);
  return total - 15;
}
