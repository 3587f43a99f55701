#include <sycl/sycl.hpp>

struct Cell {
  char tag;
  int count;
  float weight;
  sycl::half share;
};

int main() {
  sycl::queue q;
  sycl::buffer<Cell, 2> grid{sycl::range{4, 8}};
  q.submit([&](sycl::handler &cgh) {
    sycl::accessor cells{grid, cgh, sycl::write_only, sycl::no_init};
    cgh.parallel_for<class fill_cells>(grid.get_range(), [=](sycl::id<2> at) {
      cells[at] = {'a', at == sycl::id<2>{2, 5} ? -1234 : 0, at[1] * 0.75f, 1.5f / (at[1] + 1)};
    });
  });
  std::cout << sycl::host_accessor{grid}[2][5].count << '\n';
}
