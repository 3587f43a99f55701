// Fails in the way that its argument names. Each way is on the first line that has its name.
#include <cassert>
#include <cstdio>
#include <cstdlib>
#include <stdexcept>
#include <string>
#include <thread>
#include <vector>

struct Loud {
  ~Loud() { std::puts("unwound"); }
};

int recurse(int depth) { return recurse(depth + 1) + 1; } // "recursion"

int large() {
  int numbers[4000000]; // "large-array"
  return numbers[0] = 0;
}

int forgetful(int value) {
  if (value > 0) // "no-return"
    return value;
}

void promise() noexcept { std::vector<int>().at(0) = 1; } // "noexcept"

// clang-format off
int main(int, char **argv) {
  std::string way = argv[1];
  Loud loud;
  int zero = 0;
  int *block = new int[4];
  void (*nothing)() = nullptr;
  std::printf("started");
  if (way == "null") *static_cast<volatile int *>(nullptr) = 1;
  if (way == "wild") return block[500000000];
  if (way == "null-call") nothing();
  if (way == "abort") std::abort();
  if (way == "assert") assert(zero == 1);
  if (way == "throw") throw std::runtime_error("no picture");
  if (way == "divide") return 1 / zero;
  if (way == "double-free") { delete[] block; delete[] block; }
  if (way == "huge") std::vector<char>(2147483000).resize(1);
  if (way == "thread") std::thread([] {}).join();
  if (way == "spin") { std::puts(""); for (;;) {} }
  if (way == "flood") for (;;) std::puts("the same line again");
  if (way == "counted-flood") for (FILE *count = std::fopen("count", "w");; std::fputc(1, count), std::fflush(count)) std::puts(std::string(1 << 16, 'x').c_str());
  if (way == "read") return std::getchar();
  if (way == "exit") std::exit(259);
  if (way == "recursion") recurse(0);
  if (way == "large-array") large();
  if (way == "no-return") forgetful(0);
  if (way == "noexcept") promise();
}
