// A marked line would give another result where long and size_t have 64 bits.
#include <sycl/sycl.hpp>

int main() {
  sycl::queue q;
  long *total = sycl::malloc_shared<long>(1, q);
  size_t *sizes = sycl::malloc_shared<size_t>(4, q);
  *total = 0;
  auto sum = sycl::reduction(total, sycl::plus<>());
  q.parallel_for(sycl::range{4}, sum, [](sycl::id<1>, auto &each) { each += 1 << 30; }).wait(); // warning: 2147483648

  q.parallel_for(4, [=](sycl::id<1> i) {
     size_t side = 100000 + i, running = 0;
     size_t area = side * side; // warning: 10000000000
     for (int round = 0; round < 50000; ++round)
       running += side; // warning: 4295000000
     long collatz = 159487, steps = 0;
     for (; collatz > 1 && steps < 100; ++steps)
       collatz = collatz % 2 ? collatz * 3 + 1 : collatz / 2; // warning: does not fit
     sizes[i] = area + running + steps;
   }).wait();

  q.parallel_for(4, [=](sycl::id<1> i) {
     unsigned hash = 2166136261u * (i + 16777619u);
     size_t before = i - 1, scaled = before * 4, back = 10;
     back += -3;
     sizes[i] = hash ^ scaled ^ back;
   }).wait();
  sycl::free(total, q);
  sycl::free(sizes, q);
}
