// Loops that wait for another work-item, and loops that only look as if they did. Each kernel's name says which it is.
#include <sycl/sycl.hpp>
using namespace sycl;
using Atomic = sycl::atomic_ref<int, memory_order::relaxed, memory_scope::device>;

#define KERNEL(NAME, ...) q.parallel_for<class NAME>(nd_range<1>(8, 4), [=](nd_item<1> it) { __VA_ARGS__ })

void launch(queue &q, int *p, int *out, int n) {
  KERNEL(waits_counting, int spins = 0; while (Atomic(*p).load() == 0)++ spins; out[0] = spins;);
  KERNEL(waits_counting_in_memory, while (Atomic(*p).load() == 0) Atomic(*out) += 1;);
  KERNEL(waits_for_its_neighbour, while (Atomic(p[it.get_group(0) - 1]).load() == 0){});
  KERNEL(waits_by_adding_nothing, while (Atomic(*p).fetch_add(0) < n){});
  KERNEL(waits_by_setting_a_bit, while (Atomic(*p).fetch_or(1) & 1){});
  KERNEL(waits_on_volatile, while (*static_cast<volatile int *>(p) == 0){});
  KERNEL(
      waits_backing_off, for (int delay = 1; Atomic(*p).exchange(1); delay *= 2) {
        for (int i = 0; i < delay; ++i)
          out[i] = 0;
      });
  KERNEL(
      waits_with_a_flag, for (bool done = false; !done;) {
        if (int free = 0; Atomic(*p).compare_exchange_strong(free, 1)) {
          for (int i = 0; i < n; ++i)
            ++out[i];
          Atomic(*p).store(0);
          done = true;
        }
      });
  KERNEL(waits_before_it_tries,
         for (int seen; (seen = Atomic(*p).load()) < 0 || !Atomic(*p).compare_exchange_weak(seen, seen + 1);){});
  KERNEL(waits_as_a_group, while (group_broadcast(it.get_group(), Atomic(*p).load()) == 0){});
  KERNEL(
      waits_with_a_flag_in_memory, while (!out[it.get_global_id(0)]) {
        if (Atomic(*p).load())
          out[it.get_global_id(0)] = 1;
      });
  KERNEL(waits_saving_what_it_saw, for (int *seen = out + it.get_global_id(0); *seen == 0;) *seen = Atomic(*p).load(););

  KERNEL(ends_counting_in_memory,
         for (int *left = out + it.get_global_id(0); *left > 0 && !Atomic(*p).load();)-- * left;);
  KERNEL(ends_retrying, for (int seen = Atomic(*p).load(); !Atomic(*p).compare_exchange_weak(seen, seen * 3);){});
  KERNEL(
      ends_reloading, for (bool done = false; !done;) {
        int seen = Atomic(*p).load();
        done = seen >= n || Atomic(*p).compare_exchange_weak(seen, n);
      });
  KERNEL(ends_raising, for (int seen; (seen = Atomic(*p).load()) < n && !Atomic(*p).compare_exchange_weak(seen, n);){});
  KERNEL(ends_at_a_pointer, int sum = 0; for (int *at = out; at != out + n; ++at) sum += *at * *p; p[1] = sum;);
  KERNEL(ends_taking_work, for (int i; (i = Atomic(*p)++) < n;) out[i] = i;);
  KERNEL(ends_giving_up, for (int tries = 0; Atomic(*p).load() == 0 && tries < n;) out[0] = ++tries;);
  KERNEL(ends_probing, for (int at = n; Atomic(p[at]).exchange(1) != 0;)++ at;);
  KERNEL(ends_at_the_root, int at = n; while (Atomic(p[at]).load() != at) at = Atomic(p[at]).load(); out[0] = at;);
  KERNEL(ends_at_a_limit_in_memory, int sum = 0; for (int i = 0; i < p[0]; ++i) sum += out[i]; p[1] = sum;);
  KERNEL(ends_with_two_in_turn, int a = n, b = 1; while (a < *p) b = std::exchange(a, b) + a; out[0] = b;);
  KERNEL(
      ends_when_the_group_agrees, do {
        group_barrier(it.get_group());
        Atomic(*p).store(0);
        group_barrier(it.get_group());
        if (out[it.get_global_id(0)]-- > 0)
          Atomic(*p).store(1);
        group_barrier(it.get_group());
      } while (Atomic(*p).load()););
}
