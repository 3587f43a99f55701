// The C++ that kernels are written in: control flow, aggregates, references, constants and the standard library.
// stdout: control flow: same
// stdout: aggregates: same
// stdout: references: same
// stdout: constants: same
// stdout: library: same
#include "same_as_host.hpp"
#include <algorithm>
#include <array>
#include <numeric>
#include <optional>
#include <string_view>
#include <tuple>

struct Padded {
  char tag;
  int64_t wide;
  short narrow[3];
};

struct Flags {
  unsigned low : 3;
  int middle : 9;
  bool high : 1;
};

struct Counted {
  int &count;
  ~Counted() { count = count * 2 + 1; }
};

struct Base {
  int x = 3;
};
struct Other {
  int y = 4;
};
struct Derived : Base, Other {
  int sum() const { return x + y; }
};

struct Named {
  const char *name;
  int value;
};
constexpr Named Table[] = {{"one", 1}, {"three", 3}, {"seven", 7}};
constexpr int Grid[2][3] = {{1, 2, 3}, {4, 5, 6}};

Padded makePadded(int i) { return {char(i), int64_t(i) << 33, {1, short(i), 3}}; }

int changeCopy(Padded copy, int at) { return copy.narrow[at] += 5; }

int leaveEarly(int i) {
  int count = 0;
  for (int round = 0; round < 4; ++round) {
    Counted guard{count};
    if (round == i % 5)
      continue;
    if (round == i % 7)
      break;
    if (count > i)
      return count;
  }
  return -count;
}

void controlFlow(int i, Digest &digest) {
  int total = 0, rounds = (i + 3) / 4;
  switch (i % 4) {
  case 0:
    do {
      total += 1;
    case 3:
      total *= 3;
    case 2:
      total ^= i;
    case 1:
      total += 7;
    } while (--rounds > 0);
  }
  int a = 1, b = 2;
  for (int round = 0; round < i % 5; ++round)
    std::swap(a, b);
  digest.add(total, a, b, leaveEarly(i), i % 2 && i % 3 ? i : -i);
}

void aggregates(int i, Digest &digest) {
  Padded first = makePadded(i), both[2] = {first, makePadded(2)};
  digest.add(changeCopy(first, i % 3), first.narrow[i % 3], both[i % 2].wide, both[1].tag);
  Flags flags;
  flags.middle = -i;
  flags.low = i;
  flags.high = i % 2;
  digest.add(int(flags.low), int(flags.middle), bool(flags.high));
  union {
    uint32_t word;
    float number;
    uint8_t bytes[4];
  } pun{0x7fa00001u + i}, copy;
  copy.number = pun.number;
  pun.bytes[1] = 9;
  digest.add(copy.word, pun.word, pun.bytes[i % 4]);
  int sums[4] = {}, grid[3][3];
  for (int round = 0; round < i % 4; ++round)
    for (int lane = 0; lane < 4; ++lane)
      sums[lane] += lane * round;
  for (int cell = 0; cell < 9; ++cell)
    grid[cell / 3][cell % 3] = cell * i;
  Derived derived;
  static_cast<Other &>(derived).y = i;
  digest.add(sums[0], sums[3], grid[i % 3][2], derived.sum());
}

void references(int i, Digest &digest) {
  int a = i, b = 20, values[5] = {5, 4, 3, 2, 1};
  (i % 2 ? a : b) += 100;
  int *pointers[] = {&a, &b, values + 5}, *end = pointers[2];
  *pointers[i % 2] += end[-1];
  auto bump = [&](int by) { return a += by; };
  auto [quotient, rest] = std::pair{bump(3) / 4, bump(1) % 4};
  digest.add(a, b, quotient, rest, std::clamp(i, 5, 9), std::max({a, b, 50}), int(end - values));
}

void library(int i, Digest &digest) {
  std::array<int, 6> values{i % 7, 3, i % 5, 9, 1, i % 3}, before = values;
  std::reverse(values.begin(), values.end());
  std::optional<int> maybe;
  if (i % 2)
    maybe = std::accumulate(values.begin(), values.end(), 0);
  digest.add(values == before, *std::max_element(values.begin(), values.end()), maybe.value_or(-1), std::gcd(i, 12));
  digest.add(int(std::find(values.begin(), values.end(), 2) - values.begin()), std::get<1>(std::tuple{1, i, 2.f}));
}

int main() {
  sameAsHost("control flow", 40, [](int i, Digest &digest) { controlFlow(i, digest); });
  sameAsHost("aggregates", 40, [](int i, Digest &digest) { aggregates(i, digest); });
  sameAsHost("references", 40, [](int i, Digest &digest) { references(i, digest); });
  sameAsHost("constants", 12, [](int i, Digest &digest) {
    const std::string_view name = Table[i % 3].name;
    digest.add(Table[i % 3].value, Table[1].name[i % 5], Grid[i % 2][i % 3], name.size(), name.find('e'),
               name == "one");
  });
  sameAsHost("library", 40, [](int i, Digest &digest) { library(i, digest); });
}
