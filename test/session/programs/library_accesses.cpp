// Each marked line touches memory, through compiled library code, that a copy not yet waited for is writing.
#include <sycl/sycl.hpp>

#include <algorithm>
#include <sstream>
#include <string>

// Macros give each copy a line of its own, so that each is a mistake of its own.
#define PENDING(memory) (queue.wait(), queue.memcpy(memory, "1234567", 8), memory)
#define NEXT() (block = static_cast<char *>(std::calloc(8, 1)), PENDING(block))

static void leaves_too_early(sycl::queue &queue) {
  char local[8];
  (void)PENDING(local);
} // touches

// clang-format off
int main() {
  sycl::queue queue;
  char copy[16];
  std::stringstream stream("some text");
  char *block;
  std::memcpy(copy, NEXT(), 8); // touches
  std::snprintf(copy, sizeof copy, "%d%% %*s", 1, 2, NEXT()); // touches
  std::snprintf(copy, sizeof copy, "%p", NEXT());
  std::string text(NEXT()); // touches
  text.append(NEXT(), 4); // touches
  stream.write(NEXT(), 4); // touches
  stream.read(NEXT(), 4); // touches
  { auto *numbers = reinterpret_cast<int *>(NEXT()); std::sort(numbers, numbers + 2); } // touches
  leaves_too_early(queue);
}
