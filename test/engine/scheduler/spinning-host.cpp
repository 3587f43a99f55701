// Never waits, and prints how long the host had to go on before each command ran.
#include <cstdio>
#include <sycl/sycl.hpp>
#include <unistd.h>

template <class Pause> void count_rounds(sycl::queue &q, const char *name, Pause pause) {
  volatile int *done = sycl::malloc_shared<int>(1, q);
  *done = 0;
  q.single_task([=] { *done = 1; });
  long rounds = 0;
  for (; !*done; ++rounds)
    pause();
  std::printf("%s %ld\n", name, rounds);
  q.wait();
  sycl::free(const_cast<int *>(done), q);
}

int main() {
  sycl::queue q;
  count_rounds(q, "computing", [] {
    for (volatile int step = 0; step < 1000000; step = step + 1) {
    }
  });
  count_rounds(q, "sleeping", [] { usleep(100000); });
}
