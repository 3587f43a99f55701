#include <sycl/sycl.hpp>

int main() {
  sycl::queue q;
  auto *items = sycl::malloc_shared<sycl::nd_item<1>>(8, q);
  auto *groups = sycl::malloc_shared<sycl::group<1>>(2, q);
  q.parallel_for(sycl::nd_range<1>(8, 4), [=](sycl::nd_item<1> it) {
     new (items + it.get_global_id(0)) sycl::nd_item<1>(it);
     if (it.get_group().leader())
       new (groups + it.get_group(0)) sycl::group<1>(it.get_group());
   }).wait();
  q.parallel_for(sycl::nd_range<1>(2, 2), [=](sycl::nd_item<1> it) {
     sycl::nd_item<1> other = items[6 + it.get_local_id(0)];
     sycl::sub_group lanes = other.get_sub_group();
     items[it.get_local_id(0)] = other;
   }).wait();
  sycl::free(items, q);
  sycl::free(groups, q);
}
