// A tiled transpose. The task is in README.md.
#include <sycl/sycl.hpp>

#include <iostream>
#include <numeric>
#include <string>
#include <vector>

constexpr size_t tile_size = 8;

int main(int argc, char *argv[]) {
  // Both are multiples of tile_size.
  const size_t rows = argc > 2 ? std::stoul(argv[1]) : 16;
  const size_t columns = argc > 2 ? std::stoul(argv[2]) : 24;
  std::vector<int> matrix(rows * columns), transposed(rows * columns);
  std::iota(matrix.begin(), matrix.end(), 0);

  sycl::queue queue;
  {
    sycl::buffer input{matrix.data(), sycl::range{rows, columns}};
    sycl::buffer output{transposed.data(), sycl::range{columns, rows}};
    const sycl::nd_range<2> grid{{rows, columns}, {tile_size, tile_size}};

    queue.submit([&](sycl::handler &cgh) {
      sycl::accessor in{input, cgh, sycl::read_only};
      sycl::accessor out{output, cgh, sycl::write_only};
      sycl::local_accessor<int, 2> tile{sycl::range{tile_size, tile_size}, cgh};

      cgh.parallel_for(grid, [=](sycl::nd_item<2> item) {
        size_t y = item.get_local_id(0);
        size_t x = item.get_local_id(1);
        size_t top = item.get_group(0) * tile_size;
        size_t left = item.get_group(1) * tile_size;

        tile[y][x] = in[top + y][left + x];
        sycl::group_barrier(item.get_group());
        // `x` is the last index on both sides of global memory. Only the tile is read down its columns.
        out[left + y][top + x] = tile[x][y];
      });
    });
  }

  for (size_t row = 0; row < columns; ++row)
    for (size_t column = 0; column < rows; ++column) {
      const int found = transposed[row * rows + column], wanted = matrix[column * columns + row];
      if (found != wanted) {
        std::cout << "out[" << row << "][" << column << "] is " << found << ", but should be " << wanted << '\n';
        return 1;
      }
    }
  std::cout << "All " << rows * columns << " elements are right\nRow 1 starts";
  for (size_t column = 0; column < 4; ++column)
    std::cout << ' ' << transposed[rows + column];
  std::cout << '\n';
}
