// Hierarchical parallelism: shared and private variables, loops at work-group scope, and logical ranges.
// stdout: sums 28 92 156 kept 24 entered 3
// stdout: logical 70 of 70
#include <sycl/sycl.hpp>
using namespace sycl;

int main() {
  queue q{property::queue::in_order{}};
  int *sums = malloc_shared<int>(3, q), *entered = malloc_shared<int>(3, q), *marks = malloc_shared<int>(70, q);
  std::fill_n(entered, 3, 0);

  q.submit([&](handler &cgh) {
     cgh.parallel_for_work_group(range<1>(3), range<1>(8), [=](group<1> g) {
       int tile[8];
       private_memory<int> mine(g);
       ++entered[g.get_group_id(0)];
       g.parallel_for_work_item([&](h_item<1> it) { tile[it.get_local_id(0)] = mine(it) = it.get_global_id(0); });
       for (size_t stride = 4; stride > 0; stride /= 2) {
         g.parallel_for_work_item(range<1>(stride),
                                  [&](h_item<1> it) { tile[it.get_local_id(0)] += tile[it.get_local_id(0) + stride]; });
       }
       sums[g.get_group_id(0)] = tile[0];
       g.parallel_for_work_item([&](h_item<1> it) { marks[it.get_global_id(0)] = mine(it) == it.get_global_id(); });
     });
   }).wait();
  std::printf("sums %d %d %d kept %d entered %d\n", sums[0], sums[1], sums[2], std::accumulate(marks, marks + 24, 0),
              entered[0] + entered[1] + entered[2]);

  std::fill_n(marks, 70, 0);
  q.submit([&](handler &cgh) {
     cgh.parallel_for_work_group(range<2>(2, 1), range<2>(2, 4), [=](group<2> g) {
       int *base = marks + 35 * g.get_group_linear_id();
       g.parallel_for_work_item(range<2>(5, 7), [&](h_item<2> it) {
         base[it.get_logical_local().get_linear_id()] +=
             it.get_logical_local_id() % range<2>(2, 4) == it.get_physical_local_id();
       });
     });
   }).wait();
  std::printf("logical %d of 70\n", int(std::count(marks, marks + 70, 1)));

  free(sums, q);
  free(entered, q);
  free(marks, q);
}
