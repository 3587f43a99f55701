#include <sycl/sycl.hpp>

#include <string>

int main(int, char **argv) {
  const std::string mistake = argv[1];
  const bool overflow = mistake == "overflow", endless = mistake == "endless", rounds = mistake == "rounds";
  sycl::queue q;
  float *out = sycl::malloc_shared<float>(8, q);
  q.parallel_for(sycl::nd_range<1>{8, 4}, [=](sycl::nd_item<1> it) {
    int i = it.get_global_id(0), scale = overflow ? 400000000 : 1;
    int product = i * scale;
    float distance = i - 5;
    out[i] = product / distance;
    for (int step = endless && i == 6 ? 0 : 1, k = 0; k < 2; k += step) {
      if (!endless && k == (rounds && i == 7))
        sycl::group_barrier(it.get_group());
    }
  });
  q.wait();
  sycl::free(out, q);
}
