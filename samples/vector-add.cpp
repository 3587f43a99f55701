// Adds two vectors in device memory. Events put the copies and the kernel in order.
#include <sycl/sycl.hpp>

#include <iostream>
#include <vector>

constexpr size_t count = 1024;

int main() {
  std::vector<float> a(count), b(count), sum(count);
  for (size_t i = 0; i < count; ++i) {
    a[i] = i;
    b[i] = 2 * i;
  }

  sycl::queue queue;
  float *device_a = sycl::malloc_device<float>(count, queue);
  float *device_b = sycl::malloc_device<float>(count, queue);
  float *device_sum = sycl::malloc_device<float>(count, queue);

  // Nothing orders these two copies, so a device may make both at once.
  sycl::event copied_a = queue.copy(a.data(), device_a, count);
  sycl::event copied_b = queue.copy(b.data(), device_b, count);

  sycl::event added = queue.submit([&](sycl::handler &cgh) {
    cgh.depends_on(copied_a);
    cgh.depends_on(copied_b);
    cgh.parallel_for<class vector_add>(sycl::range{count}, [=](sycl::id<1> i) {
      // One work-item for each element.
      device_sum[i] = device_a[i] + device_b[i];
    });
  });

  sycl::event copied_back = queue.submit([&](sycl::handler &cgh) {
    cgh.depends_on(added);
    cgh.copy(device_sum, sum.data(), count);
  });
  copied_back.wait();

  size_t wrong = 0;
  for (size_t i = 0; i < count; ++i)
    wrong += sum[i] != a[i] + b[i];
  std::cout << "sum[" << count - 1 << "] = " << sum[count - 1] << ", " << wrong << " wrong\n";

  sycl::free(device_a, queue);
  sycl::free(device_b, queue);
  sycl::free(device_sum, queue);
  return wrong == 0 ? 0 : 1;
}
