// Without checks, the compiled tier does such work with SIMD instructions. Order and aliasing must survive that.
// stdout: wrong 0
#include <sycl/sycl.hpp>

constexpr int Items = 8, Floats = 16 * Items;

template <class Barrier> void work(float *own, int rounds, Barrier barrier) {
  float sum[4] = {0, 1, 2, 3};
  for (int round = 0; round < rounds; ++round) {
    for (int lane = 0; lane < 4; ++lane)
      sum[lane] += own[4 * (round % 2) + lane] * 0.5f;
    barrier();
    if (round == 1)
      std::swap(sum[0], sum[3]);
  }
  // Each lane reads what the one before it has just stored.
  for (int lane = 0; lane < 4; ++lane)
    own[lane + 1] = own[lane] + sum[lane];
  // Each lane needs the one before it, and then the lanes cross.
  float running = 1;
  for (int lane = 0; lane < 4; ++lane)
    own[12 + lane] = running = own[8 + lane] - running;
  const sycl::float4 four{own[4], own[5], own[6], own[7]};
  const sycl::float4 crossed = four * four.wzyx() / 4 + sycl::float4{sum[0], running, 2, sum[0]};
  for (int lane = 0; lane < 4; ++lane)
    own[8 + lane] = crossed[lane];
}

int main() {
  sycl::queue q;
  float *data = sycl::malloc_shared<float>(Floats, q), expected[Floats];
  for (int i = 0; i < Floats; ++i)
    data[i] = expected[i] = i * 7 % 23;
  const int rounds = 3 + (data[0] > 0);
  q.parallel_for(sycl::nd_range<1>{Items, 4}, [=](sycl::nd_item<1> it) {
     work(data + 16 * it.get_global_id(0), rounds, [&] { sycl::group_barrier(it.get_group()); });
   }).wait();
  for (int item = 0; item < Items; ++item)
    work(expected + 16 * item, rounds, [] {});
  int wrong = 0;
  for (int i = 0; i < Floats; ++i)
    wrong += data[i] != expected[i];
  std::printf("wrong %d\n", wrong);
  sycl::free(data, q);
}
