// Transposes a matrix in two ways. Both give the same answer, but they treat memory very differently:
// run "SYCL: Why Is My Kernel Slow?" on this file to see how.
#include <sycl/sycl.hpp>

#include <iostream>
#include <numeric>
#include <vector>

constexpr size_t n = 64;
constexpr size_t tile_size = 16;
const sycl::nd_range<2> grid{{n, n}, {tile_size, tile_size}};

using matrix = sycl::buffer<float, 2>;

// Neighbouring work-items read neighbouring elements, but write elements that lie a whole row apart.
void transpose_naive(sycl::queue &queue, matrix &input, matrix &output) {
  queue.submit([&](sycl::handler &cgh) {
    sycl::accessor in{input, cgh, sycl::read_only};
    sycl::accessor out{output, cgh, sycl::write_only, sycl::no_init};

    cgh.parallel_for<class naive>(grid, [=](sycl::nd_item<2> item) {
      size_t row = item.get_global_id(0);
      size_t column = item.get_global_id(1);
      out[column][row] = in[row][column];
    });
  });
}

// The turn happens in local memory, so global memory is both read and written along its rows.
void transpose_tiled(sycl::queue &queue, matrix &input, matrix &output) {
  queue.submit([&](sycl::handler &cgh) {
    sycl::accessor in{input, cgh, sycl::read_only};
    sycl::accessor out{output, cgh, sycl::write_only, sycl::no_init};
    // The spare column spreads each column of the tile over the banks of local memory.
    sycl::local_accessor<float, 2> tile{sycl::range{tile_size, tile_size + 1}, cgh};

    cgh.parallel_for<class tiled>(grid, [=](sycl::nd_item<2> item) {
      size_t y = item.get_local_id(0);
      size_t x = item.get_local_id(1);
      size_t top = item.get_group(0) * tile_size;
      size_t left = item.get_group(1) * tile_size;

      tile[y][x] = in[top + y][left + x];
      sycl::group_barrier(item.get_group());
      out[left + y][top + x] = tile[x][y];
    });
  });
}

size_t count_wrong(matrix &input, matrix &output) {
  sycl::host_accessor in{input, sycl::read_only};
  sycl::host_accessor out{output, sycl::read_only};
  size_t wrong = 0;
  for (size_t row = 0; row < n; ++row)
    for (size_t column = 0; column < n; ++column)
      wrong += out[column][row] != in[row][column];
  return wrong;
}

int main() {
  std::vector<float> numbers(n * n);
  std::iota(numbers.begin(), numbers.end(), 0.0f);

  sycl::queue queue;
  const sycl::range<2> size{n, n};
  matrix input{numbers.data(), size}, naive_output{size}, tiled_output{size};
  transpose_naive(queue, input, naive_output);
  transpose_tiled(queue, input, tiled_output);

  size_t naive_wrong = count_wrong(input, naive_output);
  size_t tiled_wrong = count_wrong(input, tiled_output);
  std::cout << "naive: " << naive_wrong << " wrong\ntiled: " << tiled_wrong << " wrong\n";
  return naive_wrong + tiled_wrong == 0 ? 0 : 1;
}
