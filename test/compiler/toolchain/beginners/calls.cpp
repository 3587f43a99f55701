// Each marked line has one error, whose hint has that text. Clang stops after 20 errors.
#include <sycl/sycl.hpp>

#include <memory>
#include <vector>
using namespace sycl;

// clang-format off
void mistakes(queue &q, handler &cgh, buffer<int> &b, std::vector<int> &v, int *p, float *f, int sum) {
  accessor fromVector{v, cgh}; // hint: made from a `sycl::buffer`
  accessor fromQueue{b, q}; // hint: the command group's handler
  host_accessor onHost{b, cgh}; // hint: takes no handler
  local_accessor<int> tile{8}; // hint: and then the handler
  stream out{1024, 128}; // hint: with its handler
  nd_range<2> shape{range<1>{8}, range<1>{4}}; // hint: two ranges with as many dimensions
  range<2> size{8}; // hint: one number for each of its dimensions
  buffer<int, 2> grid{p, range<1>{8}}; // hint: its dimensions must be theirs
  q.parallel_for([=](id<1>) {}); // hint: takes a `range` or an `nd_range` first
  cgh.single_task([] {}).wait(); // hint: what `submit` returns
  int *untyped = malloc_shared(8, q); // hint: name the type
  sycl::free(p); // hint: the queue that allocated
  q.memcpy(p, v, 32); // hint: `values.data()`
  q.copy(p, f, 8); // hint: elements of one type
  reduction(sum, plus<>()); // hint: takes a USM pointer
  atomic_ref<int> counter(*p); // hint: a memory order and a scope
  queue gpu{gpu_selector}; // hint: end in `_v`
  auto one = std::make_unique<int>(); auto two = one; // hint: none
}
