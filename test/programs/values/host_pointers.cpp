// Pointers have eight bytes wherever they are stored, and keep any 64-bit value.
// webgpu: no kernel runs
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <iostream>
#include <mutex>
#include <new>
#include <regex>
#include <sstream>
#include <vector>

struct mixed {
  char letter;
  const char *text;
  short number;
  void *rest[2];
};
struct base {
  virtual ~base() = default;
  virtual long which() const { return 1; }
  long plain() const { return 2; }
};
struct left : virtual base {};
struct right : virtual base {
  long which() const override { return 3; }
};
struct both : left, right {};

int target[3] = {4, 5, 6};
const mixed table[] = {{'a', "first", 1, {target + 1, nullptr}}, {'b', "second", 2, {(void *)-1, target}}};
const std::uintptr_t as_number = reinterpret_cast<std::uintptr_t>(target);
long (base::*const members[])() const = {&base::which, &base::plain};

int main(int count, char **) {
  std::printf("%zu %zu %zu %zu\n", sizeof(mixed), offsetof(mixed, number), sizeof(both), sizeof members);
  std::printf("%s %d %ld %d\n", table[count].text, *(int *)table[0].rest[0], (long)table[1].rest[0], as_number == (std::uintptr_t)target);
  both object;
  left *part = &object;
  std::printf("%ld %ld %ld\n", (part->*members[0])(), (part->*members[count])(), dynamic_cast<right *>(part)->which());

  std::vector<void *> kept;
  for (long value : {-5L * count, 0xf0000000L, 0xffffffffL, 1L << 40, 0x123456789abcdef0L})
    kept.push_back(reinterpret_cast<void *>(value));
  for (void *pointer : kept)
    std::printf("%lx ", reinterpret_cast<std::uintptr_t>(pointer));
  std::uint64_t bits;
  std::memcpy(&bits, &kept[3], sizeof bits);
  std::printf("%lx %d %d\n", bits, kept[3] == (void *)(1L << 40), kept[2] == (void *)-1);
  union {
    void *pointer;
    long number;
  } punned;
  punned.number = -7L << 40;
  void *copy = punned.pointer;
  std::printf("%d ", *reinterpret_cast<long *>(&copy) == punned.number);
  int *far = target + (long(count) << 33);
  std::printf("%td %d\n", far - target, *(far - (long(count) << 33) + 2));

  std::stringstream text("18446744073709551615 -9000000000");
  std::size_t size;
  long number;
  text >> size >> number;
  std::cout << size << ' ' << number << ' ' << std::stol("7000000000") << ' ' << std::to_string(1UL << 63) << ' ' << std::string::npos << '\n';
  std::cout << std::regex_replace("a1b22", std::regex("[0-9]+"), "#") << ' ' << (new (std::nothrow) char[size_t(count) << 50] == nullptr) << '\n';
  std::mutex guard;
  std::scoped_lock held(guard);
  std::error_code ignored;
  (void)std::filesystem::space(".", ignored);
  try {
    std::filesystem::file_size("no such file");
  } catch (const std::filesystem::filesystem_error &error) {
    std::cout << error.path1() << '\n';
  }
}
// stdout: 40 16 16 32
// stdout: second 5 -1 1
// stdout: 3 2 3
// stdout: fffffffffffffffb f0000000 ffffffff 10000000000 123456789abcdef0 10000000000 1 0
// stdout: 1 8589934592 6
// stdout: 18446744073709551615 -9000000000 7000000000 9223372036854775808 18446744073709551615
// stdout: a#b# 1
// stdout: "no such file"
