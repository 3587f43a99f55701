// A marked line would give another result where long and size_t have 64 bits.
#include <sycl/sycl.hpp>

int main() {
  sycl::queue q;
  long *total = sycl::malloc_shared<long>(1, q);
  size_t *sizes = sycl::malloc_shared<size_t>(4, q);
  *total = 0;
  auto sum = sycl::reduction(total, sycl::plus<>());
  q.parallel_for(sycl::range{4}, sum, [](sycl::id<1>, auto &each) { each += 1 << 30; }).wait(); // warning: 2147483648

  using counter = sycl::atomic_ref<size_t, sycl::memory_order::relaxed, sycl::memory_scope::device>;
  using signed_counter = sycl::atomic_ref<long, sycl::memory_order::relaxed, sycl::memory_scope::device>;
  const size_t large = 3000000000;
  sycl::range two{2};
  *total = sizes[0] = sizes[1] = 0;
  auto size_sum = sycl::reduction(sizes, sycl::plus<>());
  auto span_sum = sycl::reduction(sycl::span<size_t, 1>(sizes + 1, 1), sycl::plus<size_t>());
  q.parallel_for(two, size_sum, [=](sycl::id<1>, auto &each) { each += large; }).wait();    // warning: 6000000000
  q.parallel_for(two, span_sum, [=](sycl::id<1>, auto &each) { each[0] += large; }).wait(); // warning: 6000000000
  sizes[0] = sizes[1] = 0;
  q.parallel_for(sycl::nd_range{two, two}, [=](sycl::nd_item<1> it) {
     auto group = it.get_group();
     size_t own = 100000;
     counter(sizes[0]).fetch_add(large);                                               // warning: 6000000000
     signed_counter(*total).fetch_add(1 << 30);                                        // warning: 2147483648
     size_t product = sycl::reduce_over_group(group, own, sycl::multiplies<size_t>()); // warning: 10000000000
     size_t scanned = sycl::inclusive_scan_over_group(group, large, sycl::plus<>());   // warning: 6000000000
     unsigned wraps_everywhere = sycl::reduce_over_group(group, unsigned(large), sycl::plus<>());
     sizes[2 + it.get_local_id(0)] = product ^ scanned ^ wraps_everywhere;
     counter(sizes[1]).fetch_add(5);
     counter(sizes[1]).fetch_add(-2);
   }).wait();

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

  std::vector<size_t> elements{large, 100000, 0};
  sycl::buffer buffer{elements};
  q.submit([&](sycl::handler &cgh) {
     sycl::accessor a{buffer, cgh};
     cgh.single_task([=] {
       a[2] = a[0] + large;    // warning: 6000000000
       sizes[0] = a[1] * a[1]; // warning: 10000000000
       sizes[1] = a[1] << 20;  // warning: 104857600000
     });
   }).wait();

  q.parallel_for(4, [=](sycl::id<1> i) {
     unsigned hash = 2166136261u * (i + 16777619u);
     size_t before = i - 1, scaled = before * 4, back = 10;
     back += -3;
     sizes[i] = hash ^ scaled ^ back ^ (before + 2);
   }).wait();
  sycl::free(total, q);
  sycl::free(sizes, q);
}
