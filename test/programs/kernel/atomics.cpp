// atomic_ref in global and local memory, and the atomic accessors of SYCL 1.2.1.
// stdout: 6 passed
#include "expect.hpp"
using namespace sycl;

template <class T> using Relaxed = sycl::atomic_ref<T, memory_order::relaxed, memory_scope::device>;

struct Cells {
  int sum = 0, lowest = 0, doubled = 0, mask = -1, parity = 0;
  unsigned highest = 0, bits = 0;
  float total = 0, peak = -100;
};

int main() {
  queue q{property::queue::in_order{}};
  Expect expect(q);
  Cells *cells = new (malloc_shared<Cells>(1, q)) Cells;

  q.parallel_for(100, [=](int i) {
     Relaxed<int>(cells->sum) -= i;
     Relaxed<int>(cells->lowest).fetch_min(50 - i);
     Relaxed<unsigned>(cells->highest).fetch_max(unsigned(i) << 25);
     Relaxed<unsigned>(cells->bits) |= 1u << i % 20;
     Relaxed<int>(cells->mask) &= ~(1 << i % 4);
     Relaxed<int>(cells->parity) ^= i + 1;
     Relaxed<float>(cells->total) += 0.5f;
     Relaxed<float>(cells->peak).fetch_max(-1.f - i);
     Relaxed<int> doubled(cells->doubled);
     for (int seen = doubled; !doubled.compare_exchange_weak(seen, seen + 2);) {
     }
   }).wait();
  expect(cells->sum == -4950 && cells->lowest == -49 && cells->highest == 99u << 25 && cells->doubled == 200);
  expect(cells->bits == 0xfffff && cells->mask == -16 && cells->parity == 100);
  expect(cells->total == 50 && cells->peak == -1);

  auto one_at_a_time = [=] {
    Relaxed<int> cell(cells->sum);
    cell = 5;
    int guess = 4;
    expect(!cell.compare_exchange_strong(guess, 9) && guess == 5 && cell.compare_exchange_strong(guess, 9));
    expect(cell.exchange(1) == 9 && cell++ == 1 && ++cell == 3 && cell.load() == 3);
  };
  one_at_a_time();
  q.single_task(one_at_a_time);

  buffer<int> histogram(range<1>{4});
  q.submit([&](handler &cgh) { cgh.fill(accessor(histogram, cgh, write_only, no_init), 0); });
  q.submit([&](handler &cgh) {
    auto bins = histogram.get_access<access::mode::atomic>(cgh);
    local_accessor<int> counts(4, cgh);
    cgh.parallel_for(nd_range<1>(90, 30), [=](nd_item<1> it) {
      size_t local = it.get_local_id(0);
      if (local < 4)
        counts[local] = 0;
      group_barrier(it.get_group());
      sycl::atomic_ref<int, memory_order::relaxed, memory_scope::work_group, access::address_space::local_space>(
          counts[local % 4])++;
      group_barrier(it.get_group());
      if (local < 4)
        atomic_fetch_add(bins[local], counts[local]);
    });
  });
  host_accessor bins(histogram);
  expect(bins[0] == 24 && bins[1] == 24 && bins[2] == 21 && bins[3] == 21);

  expect.report(q);
  free(cells, q);
}
