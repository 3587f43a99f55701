// The environment hides devices, and a selector that then finds none says why.
// stdout: 1 SYCL Scope CPU
// stdout: no device satisfies the selector among those that ONEAPI_DEVICE_SELECTOR=*:cpu allows
// webgpu: no kernel runs
#include <sycl/sycl.hpp>

int main() {
  setenv("ONEAPI_DEVICE_SELECTOR", "*:cpu", 1);
  std::cout << sycl::device::get_devices().size() << ' ' << sycl::device().get_info<sycl::info::device::name>() << '\n';
  try {
    sycl::queue q{sycl::gpu_selector_v};
  } catch (const sycl::exception &error) {
    std::cout << error.what() << '\n';
  }
}
