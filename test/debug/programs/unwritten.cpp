#include <sycl/sycl.hpp>

struct Settings {
  int count;
  float scale;
};

int main() {
  sycl::queue q;
  int later;
  bool flag;
  Settings settings;
  settings.count = 3;
  float *shared = sycl::malloc_shared<float>(4, q);
  int *heap = new int[2];
  shared[0] = heap[0] = later = 1;
  q.parallel_for(2, [=](sycl::id<1> i) {
     shared[i + 1] = settings.count;
   }).wait();
  float copy = shared[3];
  float sum = copy + 1;
  delete[] heap;
  sycl::free(shared, q);
  return int(sum) - 1 + (flag = false);
}
