// Times the kernel that the first argument names, and fails if its results are wrong. kernels.cl has each one's twin.
#include <algorithm>
#include <chrono>
#include <cstdio>
#include <map>
#include <string>
#include <sycl/sycl.hpp>
#include <vector>

template <class CommandGroup> void time_command(sycl::queue &q, CommandGroup command_group) {
  const auto start = std::chrono::steady_clock::now();
  q.submit(command_group).wait();
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
  std::printf("seconds %.6f\n", elapsed.count());
}

// Small whole numbers, whose sums are exact in any order.
std::vector<float> sawtooth(size_t count, size_t period) {
  std::vector<float> values(count);
  for (size_t i = 0; i < count; ++i)
    values[i] = i % period;
  return values;
}

// Compares one element of each row, in columns that vary.
template <class Expected> bool rows_agree(sycl::buffer<float, 2> &results, Expected expected) {
  const sycl::host_accessor actual{results, sycl::read_only};
  const size_t side = results.get_range()[0];
  for (size_t row = 0; row < side; ++row)
    if (const size_t column = 29 * row % side; actual[row][column] != expected(row, column))
      return false;
  return true;
}

bool vector_add(sycl::queue &q) {
  constexpr size_t Count = 1 << 20;
  float *left = sycl::malloc_shared<float>(Count, q), *right = sycl::malloc_shared<float>(Count, q);
  float *sum = sycl::malloc_shared<float>(Count, q);
  for (size_t i = 0; i < Count; ++i) {
    left[i] = i;
    right[i] = Count - i;
  }
  time_command(q, [&](sycl::handler &cgh) {
    cgh.parallel_for(sycl::nd_range<1>{Count, 256}, [=](sycl::nd_item<1> item) {
      const size_t i = item.get_global_id(0);
      sum[i] = left[i] + right[i];
    });
  });
  const bool right_everywhere = std::all_of(sum, sum + Count, [](float value) { return value == Count; });
  for (float *array : {left, right, sum})
    sycl::free(array, q);
  return right_everywhere;
}

bool tiled_matmul(sycl::queue &q) {
  constexpr size_t Side = 128, Tile = 16;
  const std::vector<float> a = sawtooth(Side * Side, 7), b = sawtooth(Side * Side, 5);
  const sycl::range square{Side, Side};
  sycl::buffer<float, 2> left_buffer{a.data(), square}, right_buffer{b.data(), square}, product_buffer{square};
  time_command(q, [&](sycl::handler &cgh) {
    sycl::accessor left{left_buffer, cgh, sycl::read_only}, right{right_buffer, cgh, sycl::read_only};
    sycl::accessor product{product_buffer, cgh, sycl::write_only, sycl::no_init};
    sycl::local_accessor<float, 2> left_tile{{Tile, Tile}, cgh}, right_tile{{Tile, Tile}, cgh};
    cgh.parallel_for(sycl::nd_range<2>{square, {Tile, Tile}}, [=](sycl::nd_item<2> item) {
      const size_t row = item.get_global_id(0), column = item.get_global_id(1);
      const size_t y = item.get_local_id(0), x = item.get_local_id(1);
      float sum = 0;
      for (size_t start = 0; start < Side; start += Tile) {
        left_tile[y][x] = left[row][start + x];
        right_tile[y][x] = right[start + y][column];
        sycl::group_barrier(item.get_group());
        for (size_t k = 0; k < Tile; ++k)
          sum += left_tile[y][k] * right_tile[k][x];
        sycl::group_barrier(item.get_group());
      }
      product[row][column] = sum;
    });
  });
  return rows_agree(product_buffer, [&](size_t row, size_t column) {
    float sum = 0;
    for (size_t k = 0; k < Side; ++k)
      sum += a[row * Side + k] * b[k * Side + column];
    return sum;
  });
}

bool convolution(sycl::queue &q) {
  constexpr size_t Side = 256, Width = 5, Padded = Side + Width - 1;
  const std::vector<float> pixels = sawtooth(Padded * Padded, 251), filter = sawtooth(Width * Width, 4);
  sycl::buffer<float, 2> picture_buffer{pixels.data(), {Padded, Padded}}, weight_buffer{filter.data(), {Width, Width}};
  sycl::buffer<float, 2> blurred_buffer{sycl::range{Side, Side}};
  time_command(q, [&](sycl::handler &cgh) {
    sycl::accessor picture{picture_buffer, cgh, sycl::read_only}, weights{weight_buffer, cgh, sycl::read_only};
    sycl::accessor blurred{blurred_buffer, cgh, sycl::write_only, sycl::no_init};
    cgh.parallel_for(sycl::nd_range<2>{{Side, Side}, {16, 16}}, [=](sycl::nd_item<2> item) {
      const sycl::id<2> corner = item.get_global_id();
      float sum = 0;
      for (size_t y = 0; y < Width; ++y)
        for (size_t x = 0; x < Width; ++x)
          sum += picture[corner + sycl::id<2>{y, x}] * weights[y][x];
      blurred[corner] = sum;
    });
  });
  return rows_agree(blurred_buffer, [&](size_t row, size_t column) {
    float sum = 0;
    for (size_t tap = 0; tap < filter.size(); ++tap)
      sum += pixels[(row + tap / Width) * Padded + column + tap % Width] * filter[tap];
    return sum;
  });
}

bool tree_reduction(sycl::queue &q) {
  constexpr int Count = 1 << 17, Group = 256;
  int *values = sycl::malloc_shared<int>(Count, q), *total = sycl::malloc_shared<int>(1, q);
  int expected = *total = 0;
  for (int i = 0; i < Count; ++i)
    expected += values[i] = i % 9;
  time_command(q, [&](sycl::handler &cgh) {
    sycl::local_accessor<int> partial{Group, cgh};
    cgh.parallel_for(sycl::nd_range<1>{Count, Group}, [=](sycl::nd_item<1> item) {
      const size_t own = item.get_local_id(0);
      partial[own] = values[item.get_global_id(0)];
      for (size_t stride = Group / 2; stride > 0; stride /= 2) {
        sycl::group_barrier(item.get_group());
        if (own < stride)
          partial[own] += partial[own + stride];
      }
      if (own == 0)
        sycl::atomic_ref<int, sycl::memory_order::relaxed, sycl::memory_scope::device>{*total} += partial[0];
    });
  });
  const bool is_right = *total == expected;
  for (int *array : {values, total})
    sycl::free(array, q);
  return is_right;
}

int main(int, char **argv) {
  const std::map<std::string, bool (*)(sycl::queue &)> kernels{{"vector_add", vector_add},
                                                               {"tiled_matmul", tiled_matmul},
                                                               {"convolution", convolution},
                                                               {"tree_reduction", tree_reduction}};
  sycl::queue q;
  return kernels.at(argv[1])(q) ? 0 : 1;
}
