// A kernel keeps all 64 bits of a pointer that is only a marker, and of a number that shares its bytes with one.
#include <cstdint>
#include <cstdio>
#include <sycl/sycl.hpp>

struct cell {
  union {
    int *pointer;
    double real;
  };
  int *link;
};

int main() {
  sycl::queue q;
  auto *cells = sycl::malloc_shared<cell>(4, q);
  auto *numbers = sycl::malloc_shared<long>(3, q);
  int *const empty = reinterpret_cast<int *>(-1L);
  cells[0].real = 0.1;
  cells[0].link = empty;
  cells[1].real = 0.2;
  cells[1].link = reinterpret_cast<int *>(0xffffffffL);
  q.parallel_for(2, [=](sycl::id<1> i) {
     cell copy = cells[i];
     numbers[i] = copy.link == empty;
     copy.link = numbers[i] ? copy.link : reinterpret_cast<int *>(i[0] << 40);
     cells[i + 2] = copy;
     if (i == 0)
       numbers[2] = sizeof(cell) + (cells + 3 - cells);
   }).wait();
  std::printf("%ld %ld %ld\n", numbers[0], numbers[1], numbers[2]);
  std::printf("%.17g %lx %lx\n", cells[2].real, (long)cells[2].link, (long)cells[3].link);
  sycl::free(cells, q);
  sycl::free(numbers, q);
}
// stdout: 1 0 19
// stdout: 0.10000000000000001 ffffffffffffffff 10000000000
