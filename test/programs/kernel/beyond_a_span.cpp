// An index beyond a span is found, although the allocation goes on.
#include <sycl/sycl.hpp>

constexpr int digits[] = {3, 1, 4};
static_assert(sycl::span(digits).back() == 4);

int main() {
  sycl::queue q;
  sycl::span<int> first{sycl::malloc_shared<int>(8, q), 4};
  q.parallel_for(5, [=](int i) { first[i] = i; }).wait(); // finding: out-of-bounds
  sycl::free(first.data(), q);
}
