// An unsupported part of SYCL is refused at the line that uses it.
#include <sycl/sycl.hpp>

int main() {
  sycl::unsampled_image<2> picture{sycl::range{4, 4}}; // finding: compile-error
}
