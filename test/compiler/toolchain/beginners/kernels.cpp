// Each marked line has one error, whose hint has that text. Clang stops after 20 errors.
#include <sycl/sycl.hpp>

#include <memory>
#include <vector>
using namespace sycl;

// clang-format off
void mistakes(queue &q, handler &cgh, buffer<int> &b, buffer<float, 2> &grid, std::vector<int> v, int *p, int sum) {
  cgh.parallel_for(8, [=](id<1> i) { b[i] = 1; }); // hint: Make an accessor in the command group
  accessor in{b, cgh, read_only}; cgh.single_task([=] { in[0] += 1; }); // hint: A `read_only` accessor cannot be written
  accessor rows{grid, cgh, read_only}; cgh.single_task([=] { rows[0][1] = 1; }); // hint: A `read_only` accessor cannot be written
  cgh.single_task([=] { atomic_ref<int, memory_order::relaxed, memory_scope::device> r(in[0]); }); // hint: an element that can be written
  q.parallel_for(8, [=](id<1> i) { v[i] = 1; }); // hint: constant copy of the `std::vector`
  q.single_task([=] { v.push_back(1); }); // hint: constant copy of the `std::vector`
  q.single_task([=] { sum += 1; }); // hint: `sycl::reduction`
  int array[8]; q.single_task([=] { array[0] = 1; }); // hint: constant copies of the variables
  auto owner = std::make_unique<int>(); q.single_task([=] { *owner = 1; }); // hint: cannot be copied
  q.submit([=](handler &h) { accessor a{b, h}; }); // hint: capture by reference
  q.submit([&] {}); // hint: `submit` takes a function of `sycl::handler &`
  accessor all{grid, cgh}; cgh.parallel_for(8, [=](id<1> i) { all[i] = 1; }); // hint: an index for each of its buffer's dimensions
  cgh.parallel_for(nd_range<1>{8, 4}, [=](nd_item<1> it) { p[0] = in[it]; }); // hint: An `nd_item` is no index
  q.parallel_for(range{4, 4}, [=](id<2> i) { p[i] = 1; }); // hint: A pointer takes one number
  q.parallel_for(8, [=](item<1> it) { it.barrier(); }); // hint: Only a `sycl::nd_item` has that
  q.parallel_for(range{8}, range{4}, [=](id<1>) {}); // hint: give both ranges as one
  q.single_task([=] { p[0] = std::max(sum, 0.5); }); // hint: must all have one type
  q.single_task([=] { p[0] = sycl::sqrt(sum); }); // hint: needs a floating-point one
}
