// Multiplies two matrices tile by tile. A work-group fetches each element from global memory once, and then
// uses it many times from local memory.
#include <sycl/sycl.hpp>

#include <iostream>
#include <vector>

constexpr size_t n = 32;
constexpr size_t tile_size = 8;

int main() {
  std::vector<float> left(n * n), right(n * n), product(n * n);
  for (size_t i = 0; i < n * n; ++i) {
    left[i] = i % 7;
    right[i] = i % 5;
  }

  sycl::queue queue;
  {
    const sycl::range<2> matrix{n, n}, tile{tile_size, tile_size};
    sycl::buffer left_buffer{left.data(), matrix};
    sycl::buffer right_buffer{right.data(), matrix};
    sycl::buffer product_buffer{product.data(), matrix};

    queue.submit([&](sycl::handler &cgh) {
      sycl::accessor a{left_buffer, cgh, sycl::read_only};
      sycl::accessor b{right_buffer, cgh, sycl::read_only};
      sycl::accessor c{product_buffer, cgh, sycl::write_only, sycl::no_init};
      sycl::local_accessor<float, 2> tile_a{tile, cgh};
      sycl::local_accessor<float, 2> tile_b{tile, cgh};

      cgh.parallel_for<class tiled_matmul>(sycl::nd_range<2>{matrix, tile}, [=](sycl::nd_item<2> item) {
        size_t row = item.get_global_id(0);
        size_t column = item.get_global_id(1);
        size_t y = item.get_local_id(0);
        size_t x = item.get_local_id(1);

        float sum = 0;
        for (size_t start = 0; start < n; start += tile_size) {
          tile_a[y][x] = a[row][start + x];
          tile_b[y][x] = b[start + y][column];
          // Nobody reads the tiles until they are full...
          sycl::group_barrier(item.get_group());

          for (size_t k = 0; k < tile_size; ++k)
            sum += tile_a[y][k] * tile_b[k][x];
          // ...and nobody refills them while a neighbour is still reading.
          sycl::group_barrier(item.get_group());
        }
        c[row][column] = sum;
      });
    });
  }

  size_t wrong = 0;
  for (size_t row = 0; row < n; ++row)
    for (size_t column = 0; column < n; ++column) {
      float expected = 0;
      for (size_t k = 0; k < n; ++k)
        expected += left[row * n + k] * right[k * n + column];
      wrong += product[row * n + column] != expected;
    }
  std::cout << "product[0][0] = " << product[0] << ", " << wrong << " wrong\n";
  return wrong == 0 ? 0 : 1;
}
