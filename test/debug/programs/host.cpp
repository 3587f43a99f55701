// Host code with the kinds of value that a debugger has to show.
#include <sycl/sycl.hpp>

#include <array>
#include <memory>
#include <optional>

enum class Colour { red, green };
struct Point {
  int x, y;
};
struct Pixel : Point {
  Colour colour;
  unsigned alpha : 3;
  int depth : 5;
};
int calls = 0;

int factorial(int n) {
  ++calls;
  if (n <= 1)
    return 1;
  int rest = factorial(n - 1);
  return n * rest;
}

int main() {
  std::vector<float> weights{0.1f, 2.5f, -3};
  std::vector<bool> flags{true, false, true};
  std::array<short, 2> pair{7, -8};
  std::string word = "short", sentence = "longer than fits in place";
  const char *literal = "text";
  auto owned = std::make_unique<Point>(Point{3, 4});
  auto shared = std::make_shared<int>(9);
  std::optional<std::tuple<int, float>> nothing, something = {{5, 0.5f}};
  Pixel pixel{{1, 2}, Colour::green, 5, -3};
  int grid[2][3] = {{1, 2, 3}, {4, 5, 6}};
  int &corner = grid[1][2];
  Point *nowhere = nullptr;
  char letter = 'A';
  long long big = -5000000000;
  sycl::float4 colour{1, 2, 3, 4};
  sycl::half small = 0.333f;
  sycl::nd_range<2> shape{{8, 4}, {2, 2}};
  sycl::id<2> index{1, 2};

  int total = factorial(3);
  for (int i = 0; i < 4; ++i)
    total += i;
  std::cout << "total " << total << '\n';
  return corner - 6;
}
