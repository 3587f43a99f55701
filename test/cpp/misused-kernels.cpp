// Each of these must give an error on its line, with the text of its comment.
#include <sycl/sycl.hpp>
using namespace sycl;

void free_function() {}

void misuse(queue &q, handler &cgh, int *p, stream out, nd_item<1> it, span<int> some) {
  q.parallel_for(range<1>(4), [=](nd_item<1>) {});         // error: A sycl::nd_item needs a sycl::nd_range
  q.parallel_for(range<2>(4, 4), [=](id<1>) {});           // error: as many dimensions as the range
  q.parallel_for(nd_range<1>(4, 2), [=](id<1>) {});        // error: takes a sycl::nd_item
  q.single_task([=](id<1>) {});                            // error: takes no arguments
  q.single_task([=]() mutable { ++p; });                   // error: remove `mutable`
  q.single_task(free_function);                            // error: not a function
  cgh.parallel_for_work_group(range<1>(4), [=](id<1>) {}); // error: takes a sycl::group
  auto sum = reduction(p, plus<>());
  q.parallel_for(4, sum, [=](id<1>) {});                   // error: for each reduction
  q.parallel_for(4, sum, [=](id<1>, auto r) { r += 1; });  // error: take it as `auto &`
  q.parallel_for(4, sum, [=](id<1>, auto &r) { r *= 2; }); // error: needs a reduction with sycl::multiplies
  reduction(some, plus<>());                               // error: whose extent is a constant
  group_barrier(it);                                       // error: pass item.get_group()
  reduce_over_group(it, 1, plus<>());                      // error: pass item.get_group()
  out << std::endl;                                        // error: needs sycl::endl
  out << std::string("text");                              // error: prints numbers, characters
}
