// Launches one kernel over and over, for a test that sets another condition each time.
#include <sycl/sycl.hpp>

#define WIDTH 16
#define AT(y, x) ((y)*WIDTH + (x))
using real = float;
enum class Kind { rock, water };
constexpr int primes[] = {2, 3, 5, 7};

struct Cell {
  sycl::float3 speed;
  sycl::marray<short, 2> age;
  Kind kind;
  bool alive;
};

template <class T, int Bias> struct Mixer {
  T factor;
  T operator()(const T &value, const Cell *cell) const {
    return value * factor + Bias + cell->age[0]; // mix
  }
};

void launch(sycl::queue &q, sycl::buffer<int, 2> &grid, Cell *cells) {
  constexpr int last = WIDTH - 1;
  const std::array<int, 3> steps{1, 10, 100};
  const Mixer<int, 5> mixer{3};
  q.submit([&](sycl::handler &cgh) {
    sycl::accessor out{grid, cgh, sycl::range<2>{WIDTH, WIDTH}, sycl::id<2>{1, 2}};
    sycl::local_accessor<int, 2> tile({2, 2}, cgh);
    cgh.parallel_for(sycl::nd_range<2>{{WIDTH, WIDTH}, {2, 2}}, [=](sycl::nd_item<2> it) {
      sycl::id<2> at = it.get_global_id();
      int n = AT(at[0], at[1]), y = it.get_local_id(0), x = it.get_local_id(1);
      Cell &cell = cells[n];
      cell = {{n, 1, -n}, {short(-n), 2}, n == 77 ? Kind::water : Kind::rock, n == 130};
      unsigned char byte = n + 100;
      long long wide = n * 5'000'000'000ll;
      double ratio = real(primes[0] - 1) / double(n - 41);
      int sum = 0, unset, digits[2] = {n / 10, n % 10};
      sycl::half small = n;
      for (int round = 0; round < 3; ++round) {
        tile[y][x] = n * steps[round];
        out[at] = tile[y][x];
        sycl::group_barrier(it.get_group()); // exchange
        sum += mixer(tile[1 - y][1 - x], &cell);
        sycl::group_barrier(it.get_group());
      }
    });
  });
}

int main() {
  sycl::queue q;
  Cell *cells = sycl::malloc_shared<Cell>(WIDTH * WIDTH, q);
  for (;;) {
    std::vector<int> zeros(18 * 18);
    sycl::buffer<int, 2> grid{zeros.data(), {18, 18}};
    launch(q, grid, cells); // next
  }
}
