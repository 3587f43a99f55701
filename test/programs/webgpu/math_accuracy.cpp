// Holds each float function of a kernel to SYCL's bound in ulp, against the host's function on doubles.
// stdout: 0 functions out of bounds
#include <cstring>
#include <sycl/sycl.hpp>

// Each row: the function, its operands, and the ulp that it may be off. 0 means correctly rounded.
#define FUNCTIONS(F)                                                                                                   \
  F(acos, (x), 4)                                                                                                      \
  F(acosh, (x), 4) F(asin, (x), 4) F(asinh, (x), 4) F(atan, (x), 5) F(atanh, (x), 5) F(atan2, (x, y), 6)               \
      F(cbrt, (x), 2) F(cos, (x), 4) F(cosh, (x), 4) F(erf, (x), 16) F(erfc, (x), 16) F(exp, (x), 3) F(exp2, (x), 3)   \
          F(expm1, (x), 3) F(fdim, (x, y), 0) F(fmax, (x, y), 0) F(fmin, (x, y), 0) F(fmod, (x, y), 0)                 \
              F(hypot, (x, y), 4) F(log, (x), 3) F(log10, (x), 3) F(log1p, (x), 2) F(log2, (x), 3) F(logb, (x), 0)     \
                  F(pow, (x, y), 16) F(remainder, (x, y), 0) F(round, (x), 0) F(rint, (x), 0) F(sin, (x), 4)           \
                      F(sinh, (x), 4) F(sqrt, (x), 3) F(tan, (x), 5) F(tanh, (x), 5) F(tgamma, (x), 16)                \
                          F(copysign, (x, y), 0) F(floor, (x), 0)

struct Row {
  const char *name;
  double (*exact)(double, double);
  int ulp;
};
#define AS_ROW(NAME, OPERANDS, ULP) {#NAME, [](double x, double y) { return std::NAME OPERANDS; }, ULP},
const Row ROWS[] = {FUNCTIONS(AS_ROW)};
constexpr int COUNT = std::size(ROWS);

bool isWithin(float actual, double exact, int ulp) {
  float rounded = exact;
  if (actual == rounded || (std::isnan(actual) && std::isnan(rounded)))
    return true;
  // A GPU may flush a subnormal result to zero.
  if (std::fabs(exact) < 0x1p-126 && std::fabs(actual) < 0x1p-126f)
    return true;
  return std::isfinite(rounded) && std::fabs(actual - exact) <= ulp * std::ldexp(1.0, std::ilogb(exact) - 23);
}

int main() {
  const float special[] = {0.f, -0.f, 1.f, -1.f, .5f, -2.5f, 2.f, 3.f, -3.f, 10.f, 3e38f, INFINITY, -INFINITY, NAN};
  constexpr int SPECIAL = std::size(special), N = 2048;
  sycl::queue q;
  float *xs = sycl::malloc_shared<float>(N, q), *ys = sycl::malloc_shared<float>(N, q);
  float *results = sycl::malloc_shared<float>(N * COUNT, q);
  uint32_t state = 1;
  auto draw = [&](int kind) {
    state = state * 1664525 + 1013904223;
    float unit = int32_t(state) * 0x1p-31f;
    return kind == 0   ? unit
           : kind == 1 ? 12 * unit
           : kind == 2 ? 100 * unit
                       : std::ldexp(unit, int(state >> 8) % 220 - 95);
  };
  for (int i = 0; i < N; ++i) {
    bool isSpecial = i < SPECIAL * SPECIAL;
    xs[i] = isSpecial ? special[i / SPECIAL] : draw(i % 4);
    ys[i] = isSpecial ? special[i % SPECIAL] : draw(i / 4 % 4);
  }

  q.parallel_for(N, [=](int i) {
     float x = xs[i], y = ys[i], *next = results + i * COUNT;
#define EVALUATE(NAME, OPERANDS, ULP) *next++ = sycl::NAME OPERANDS;
     FUNCTIONS(EVALUATE)
   }).wait();
  int faulty = 0;
  for (int row = 0; row < COUNT; ++row) {
    for (int i = 0; i < N; ++i) {
      // The host's acosh fails to give NaN for large negative numbers.
      double exact = !std::strcmp(ROWS[row].name, "acosh") && xs[i] < 1 ? NAN : ROWS[row].exact(xs[i], ys[i]);
      if (isWithin(results[i * COUNT + row], exact, ROWS[row].ulp))
        continue;
      std::printf("%s(%.9g, %.9g) is %.9g, not %.9g\n", ROWS[row].name, xs[i], ys[i], results[i * COUNT + row], exact);
      ++faulty;
      break;
    }
  }

  // Programs rely on these being exact.
  q.parallel_for(N, [=](int i) {
     int power = 1, factorial = 1;
     for (int k = 1; k <= i % 10; ++k)
       power *= i % 7, factorial *= k;
     float square = xs[i] * xs[i];
     results[2 * i] = sycl::fma(xs[i], xs[i], -square);
     results[2 * i + 1] = sycl::pow(float(i % 7), float(i % 10)) == power && sycl::tgamma(i % 10 + 1.f) == factorial &&
                          sycl::log2(float(1 << i % 30)) == i % 30 && sycl::exp10(float(i % 2 * 3)) == 1 + i % 2 * 999;
   }).wait();
  for (int i = SPECIAL * SPECIAL; i < N; i += 4)
    faulty += results[2 * i + 1] != 1 || results[2 * i] != std::fma(xs[i], xs[i], -(xs[i] * xs[i]));
  std::printf("%d functions out of bounds\n", faulty);
  for (float *memory : {xs, ys, results})
    sycl::free(memory, q);
}
