// Host loops of the kinds that course programs have. Each prints its seconds and its name.
#include <chrono>
#include <cmath>
#include <cstdio>
#include <numeric>
#include <random>
#include <vector>

double now() { return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count(); }

double started = now();

void lap(const char *name) {
  std::printf("%f %s\n", now() - started, name);
  started = now();
}

int main() {
  const size_t count = 1 << 23;
  std::vector<float> a(count), b(count), c(count, 1.0f);
  lap("make three vectors of 8 million floats");

  int wrong = 0;
  for (size_t i = 0; i < count; ++i) {
    a[i] = i;
    b[i] = 2 * i;
  }
  for (size_t i = 0; i < count; ++i)
    if (std::abs(a[i] + b[i] - c[i]) > 0.1f)
      ++wrong;
  lap("fill and verify them");

  const int size = 256;
  for (int row = 0; row < size; ++row)
    for (int column = 0; column < size; ++column) {
      float sum = 0;
      for (int k = 0; k < size; ++k)
        sum += a[row * size + k] * b[k * size + column];
      c[row * size + column] = sum;
    }
  lap("multiply matrices of 256 by 256");

  std::mt19937 engine(1);
  std::uniform_real_distribution<float> uniform(0, 1);
  for (float &value : a)
    value = uniform(engine);
  lap("draw 8 million random numbers");

  std::iota(b.begin(), b.end(), 0.0f);
  double total = std::accumulate(b.begin(), b.end(), 0.0);
  lap("iota and accumulate");
  return total > 0 && wrong > 0 ? 0 : 1;
}
