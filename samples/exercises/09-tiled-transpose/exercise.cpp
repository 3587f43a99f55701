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
      // TODO 1: Ask for a square tile of local memory.

      cgh.parallel_for(grid, [=](sycl::nd_item<2> item) {
        // TODO 2: Go through the tile, so that both the load and the store run along rows.
        size_t row = item.get_global_id(0);
        size_t column = item.get_global_id(1);
        out[column][row] = in[row][column];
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
