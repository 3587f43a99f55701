// Prints the same lines from the host and from a kernel.
#include <sycl/sycl.hpp>

constexpr const char *FloatFormats[] = {"%f",   "%.0f", "%.2f", "%+9.3f", "%-9.1f|", "%09.2f", "%#.0f", "%e",
                                        "%.0e", "%.3E", "%g",   "%.1g",   "%#g",     "%.17g",  "%a",    "%.1a"};
constexpr double Floats[] = {0,    -0.0,    0.5,     2.5,    0.125, -9.9999996, 100000,  999999.5,
                             1e-5, 1.0 / 3, 1.5e300, 5e-324, 1e21,  HUGE_VAL,    -HUGE_VAL};
constexpr const char *IntegerFormats[] = {"%d", "%5d", "%-5d|", "%05d", "%+d",  "% d", "%.3d", "%.0d",
                                          "%u", "%x",  "%#X",   "%#o",  "%hhd", "%hu", "%#08x"};
constexpr int Integers[] = {0, 7, -42, 300, INT32_MIN};

void printAll() {
  for (const char *format : FloatFormats)
    for (double value : Floats)
      printf(format, value), printf("\n");
  for (const char *format : IntegerFormats)
    for (int value : Integers)
      printf(format, value), printf("\n");
  printf("%lld %llu %zu %c %% [%6s] [%-6.2s] [%*d] [%.*f] %s\n", -(1ll << 40), ~0ull, sizeof(int), 'x', "ab", "abc", -4,
         1, 1, 0.25, "café");
}

int main() {
  printAll();
  printf("--\n");
  sycl::queue{}.single_task([] { printAll(); }).wait();
}
