// Three kernels: a sum through local memory, a plain range that does not fill its groups, and a picture in a buffer.
#include <sycl/sycl.hpp>

constexpr int group_size = 4;

int twice(int value) {
  int result = 2 * value;
  return result;
}

int main() {
  constexpr int count = 16;
  sycl::queue q;
  int *data = sycl::malloc_shared<int>(count, q);
  int *sums = sycl::malloc_device<int>(count / group_size, q);
  for (int i = 0; i < count; ++i)
    data[i] = i;
  int bonus = 100;

  auto summed = q.submit([&](sycl::handler &cgh) {
    sycl::local_accessor<int> tile(group_size, cgh);
    cgh.parallel_for<class group_sums>(sycl::nd_range<1>{count, group_size}, [=](sycl::nd_item<1> it) {
      size_t l = it.get_local_id(0);
      int value = data[it.get_global_id(0)];
      if (l % 2 == 0) {
        value = twice(value);
      } else {
        value += bonus;
        value -= 100;
      }
      tile[l] = value;
      for (size_t stride = group_size / 2; stride > 0; stride /= 2) {
        sycl::group_barrier(it.get_group());
        if (l < stride)
          tile[l] += tile[l + stride];
      }
      if (l == 0)
        sums[it.get_group(0)] = tile[0];
    });
  });
  q.parallel_for(sycl::range<1>{3}, summed, [=](sycl::id<1> i) { data[i] = sums[i] + sums[i + 1]; }).wait();
  std::cout << data[0] << ' ' << data[1] << ' ' << data[2] << '\n';

  std::vector<sycl::float2> pixels(4 * 6);
  {
    sycl::buffer<sycl::float2, 2> picture{pixels.data(), {4, 6}};
    for (int pass = 1; pass <= 2; ++pass)
      q.submit([&](sycl::handler &cgh) {
        sycl::accessor image{picture, cgh};
        cgh.parallel_for<class paint>(sycl::nd_range<2>{{4, 6}, {2, 3}}, [=](sycl::nd_item<2> it) {
          sycl::id<2> at = it.get_global_id();
          sycl::float2 shade{float(at[0]), float(at[1])};
          image[at] += shade * float(pass);
        });
      });
  }
  std::cout << pixels.back().x() << ' ' << pixels.back().y() << '\n';
  sycl::free(data, q);
  sycl::free(sums, q);
}
