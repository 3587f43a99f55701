// Each of these must give an error on its line, with the text of its comment.
#include <sycl/sycl.hpp>
using namespace sycl;

void misuse(float4 v, const int2 fixed, int *p, span<int> some) {
  v.swizzle<0, 0>() = float2(1); // error: repeats an element
  v.swizzle<4, 0>();             // error: an element that the vec lacks
  fixed.z();                     // error: too few elements
  v.as<int2>();                  // error: the same size in bytes
  vec<float, 5> five;            // error: use sycl::marray
  sycl::min(*p, some.size());    // error: signed and unsigned
  char c;
  sycl::atomic_ref<char, memory_order::relaxed, memory_scope::device> byte(c); // error: an integer of 32 or 64 bits
}

void unsupported(handler &cgh, kernel native, sub_group sg) {
  using namespace ext::oneapi::experimental::matrix;
  cgh.parallel_for(range<1>(4), native);    // error: back-end interoperability
  layout order;                             // error: matrix extension
  ext::oneapi::group_local_memory<int>(sg); // error: takes a work-group
}
