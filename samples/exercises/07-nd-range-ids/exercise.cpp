// The nd-range and its ids. The task is in README.md.
#include <sycl/sycl.hpp>

#include <iostream>
#include <string>
#include <vector>

int main(int argc, char *argv[]) {
  const size_t rows = argc > 4 ? std::stoul(argv[1]) : 4;
  const size_t columns = argc > 4 ? std::stoul(argv[2]) : 6;
  const size_t group_rows = argc > 4 ? std::stoul(argv[3]) : 2;
  const size_t group_columns = argc > 4 ? std::stoul(argv[4]) : 3;
  const sycl::range<2> global_size{rows, columns}, group_size{group_rows, group_columns};
  std::vector<int> group_ids(rows * columns, -1), local_ids(rows * columns, -1);

  sycl::queue queue;
  {
    sycl::buffer group_buffer{group_ids.data(), global_size};
    sycl::buffer local_buffer{local_ids.data(), global_size};

    queue.submit([&](sycl::handler &cgh) {
      sycl::accessor group_of{group_buffer, cgh, sycl::write_only};
      sycl::accessor local_of{local_buffer, cgh, sycl::write_only};

      // TODO: Run a kernel over an nd-range. Each work-item fills in its own cell of group_of and of local_of.
    });
  }

  for (size_t row = 0; row < rows; ++row) {
    std::cout << "row " << row << ':';
    for (size_t column = 0; column < columns; ++column)
      std::cout << ' ' << group_ids[row * columns + column] << ':' << local_ids[row * columns + column];
    std::cout << '\n';
  }
}
