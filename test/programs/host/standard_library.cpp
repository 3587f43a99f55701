// stdout: before main
// stdout: 1 2 3 5 8 | apple=1 pear=2 | 0x2a   3.14
// stdout: 1.500000 3499211612 slept locked
// stdout: 7 from a handler, 6765
// stdout: after main
// webgpu: no kernel runs
#include <algorithm>
#include <chrono>
#include <cstdarg>
#include <cstdio>
#include <ctime>
#include <functional>
#include <iomanip>
#include <iostream>
#include <map>
#include <mutex>
#include <queue>
#include <random>
#include <thread>
#include <vector>

struct Announcer {
  Announcer() { std::puts("before main"); }
  ~Announcer() { std::puts("after main"); }
} announcer;

struct Shape {
  virtual ~Shape() = default;
  virtual int corners() const = 0;
};
struct Heptagon : Shape {
  int corners() const override { return 7; }
};

static int fibonacci(int n) { return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2); }

static void say(const char *format, ...) {
  va_list values;
  va_start(values, format);
  std::vprintf(format, values);
  va_end(values);
}

int main() {
  std::vector<int> numbers{8, 3, 1, 5, 2};
  std::sort(numbers.begin(), numbers.end());
  std::queue<int> waiting({numbers.begin(), numbers.end()});
  for (; !waiting.empty(); waiting.pop())
    std::cout << waiting.front() << ' ';
  std::cout << "| ";
  for (const auto &[name, count] : std::map<std::string, int>{{"pear", 2}, {"apple", 1}})
    std::cout << name << '=' << count << ' ';
  std::cout << "| " << std::showbase << std::hex << 42 << std::dec << std::setw(7) << std::setprecision(3) << 3.14159;

  auto start = std::chrono::steady_clock::now();
  std::this_thread::sleep_for(std::chrono::milliseconds(2));
  bool slept = std::chrono::steady_clock::now() - start >= std::chrono::milliseconds(2);
  bool dated = std::time(nullptr) > 1600000000 && std::clock() != -1;
  std::random_device device;
  bool random = device() != device() || device() != device();
  std::mutex mutex;
  std::lock_guard lock(mutex);
  std::printf("\n%Lf %lu %s locked\n", 1.5L, static_cast<unsigned long>(std::mt19937()()),
              slept && dated && random ? "slept" : "no clock or no randomness");

  std::unique_ptr<Shape> shape = std::make_unique<Heptagon>();
  std::function<int()> handler = [&] { return shape->corners(); };
  say("%d %s, %d\n", handler(), "from a handler", fibonacci(20));
}
