// One kernel gets small arguments and then large ones, so that code which was narrowed for the first would be wrong.
#include <cstdio>
#include <sycl/sycl.hpp>

struct results {
  size_t quotient, shifted, rounds;
  long difference;
  float real;
};

results work(size_t id, size_t size, long step, int count) {
  results out{(id + size) * size / 3, (size + id) << count >> 2, 0, (long(id) - step) * step % 1000003, float(size * id)};
  for (size_t at = size; at > id; at /= 2)
    out.rounds += at < size_t(step) ? 1 : 100;
  return out;
}

int main() {
  sycl::queue q;
  auto *out = sycl::malloc_shared<results>(8, q);
  int wrong = 0;
  for (size_t size : {5ul, 32768ul, 65536ul, 0xfffffffful, 1ul << 32, ~0ul})
    for (long step : {3l, -3l, 1l << 31}) {
      int count = size % 37;
      q.parallel_for(8, [=](sycl::id<1> i) { out[i] = work(i, size, step, count); }).wait();
      for (size_t id = 0; id < 8; ++id) {
        auto [quotient, shifted, rounds, difference, real] = work(id, size, step, count);
        wrong += out[id].quotient != quotient || out[id].shifted != shifted || out[id].rounds != rounds ||
                 out[id].difference != difference || out[id].real != real;
      }
    }
  std::printf("%d wrong\n", wrong);
  sycl::free(out, q);
}
// stdout: 0 wrong
