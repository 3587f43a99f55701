// Prints the order of its atomics. With an argument, its work-groups then wait for one another, and with two
// its work-items take a lock.
#include <sycl/sycl.hpp>

#include <iostream>
using namespace sycl;

int main(int argc, char **) {
  queue q;
  const int groups = 6, size = 12, count = groups * size;
  int *next = malloc_shared<int>(2, q), *order = malloc_shared<int>(3 * count, q);
  next[0] = next[1] = 0;
  q.submit([&](handler &h) {
     local_accessor<int> tile{size, h};
     h.parallel_for(nd_range<1>{count, size}, [=](nd_item<1> it) {
       atomic_ref<int, memory_order::relaxed, memory_scope::device> ticket{next[0]}, arrived{next[1]};
       int id = it.get_global_id(0), place = it.get_local_id(0);
       order[ticket++] = id; // first
       tile[place] = id;
       if (id % 2 == 1)
         order[ticket++] = -id; // odd
       else
         order[ticket++] = 100 + id;
       group_barrier(it.get_group());
       int slot = ticket++;
       order[slot] = tile[size - 1 - place];
       if (argc == 3) {
         while (arrived.exchange(1)) // lock
           continue;
         arrived = 0;
       }
       if (argc == 2 && place == 0) {
         arrived++;
         while (arrived < groups) // meet
           continue;
       }
     });
   }).wait();
  for (int at = 0; at < 3 * count; ++at)
    std::cout << order[at] << ' ';
  free(next, q);
  free(order, q);
}
