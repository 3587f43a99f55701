// Each marked line must be reported with the marker's words, and no other line at all.
#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <map>
#include <numeric>
#include <string_view>
#include <vector>

int table[6];
size_t large = 100000;

int overruns(int count) {
  int local[4] = {}, grid[2][3] = {}, sized[count];
  std::vector<double> numbers(count);
  int *block = new int[count];
  char *bytes = static_cast<char *>(std::malloc(count));
  int sum = local[count];    // error: `local[4]`, but `local` has room for 4 elements
  sum += table[count - 5];   // error: `table[-1]`
  sum += grid[count / 2][0]; // error: `grid[2]`, but `grid` has room for 2 elements
  sum += sized[count];       // error: `sized[4]`
  for (int index = 0; index <= count; ++index)
    numbers[index] = index;                   // error: `numbers[4]`, but `numbers` has room for 4 elements
  sum += block[-1];                           // error: `block[-1]`
  std::memset(bytes, 0, count * sizeof(int)); // error: `bytes[4]`
  bytes = static_cast<char *>(std::realloc(bytes, 200));
  bytes[199] = 1;
  bytes[200] = 1; // error: `bytes[200]`
  std::free(bytes);
  delete[] block;
  return sum;
}

// Blocks of every size come and go, and each is used to its last byte.
void stay_within() {
  std::map<int, std::vector<char>> blocks;
  for (int round = 0; round < 2000; ++round) {
    std::vector<char> &block = blocks[round % 37] = std::vector<char>(round * 7 % 300, 'a');
    std::reverse(block.begin(), block.end());
    const char *end = &block[block.size()];
    if (std::memchr(end, 'b', 0) || std::string_view(block.data(), block.size()).find('b') != std::string_view::npos)
      std::abort();
  }
  int flat[2][3], *past = &table[6];
  for (int index = 0; index < 6; ++index)
    flat[0][index] = past[-1];
}

// A call that is wrongly taken for one that cannot throw would end the program here.
__attribute__((always_inline)) inline int refuse(int value) { throw value; }
int odd(int count);
int even(int count) { return count == 0 ? refuse(count) : odd(count - 1); }
int odd(int count) { return even(count - 1); }

void catch_from_afar() {
  for (int count : {4, 5}) {
    try {
      int pair[] = {count, count};
      std::sort(pair, pair + 2, [](int left, int) { return (left % 2 ? odd(left) : even(left)) > 0; });
      std::abort();
    } catch (int) {
    }
  }
}

void overflows(int count) {
  long sum = 0;
  size_t total = 0;
  int64_t wide = 0;
  for (int index = 0; index < count; ++index) {
    sum += index;   // warning: 2147516416, which does not fit in 32 bits
    total += index; // warning: does not fit
    wide += index;
  }
  long area = static_cast<long>(count) * count; // warning: 10000000000
  std::printf("%f\n", double(large * large));   // warning: 10000000000
  long cut = wide;                              // warning: 4999950000
  size_t fits = wide / 2;
  std::vector<int> halves(3, 1 << 30);
  std::accumulate(halves.begin(), halves.end(), 0L); // warning: 2147483648
  long constant = 10000000000;                       // warning: changes value
  std::printf("%ld\n", wide);                        // warning: format specifies type

  struct Base {
    int hits = 0;
    long total = 0;
  };
  struct : Base {
    unsigned mixed = 1;
    size_t sides[2] = {100000, 3000000000};
  } stats, *pointer = &stats;
  std::vector<long> sums(2, 1 << 30);
  int bits = 40;
  double trillion = 1e12;
  auto grow = [&] { stats.total += sums[0] + sums[1]; }; // warning: 2147483648
  grow();
  sums[1] *= 4;                                     // warning: 4294967296
  std::printf("%zu", pointer->sides[0] * count);    // warning: 10000000000
  size_t both = stats.sides[1] + pointer->sides[1]; // warning: 6000000000
  unsigned long mask = 1ul << bits;                 // warning: 1099511627776
  long rounded = trillion;                          // warning: 1000000000000
  std::vector<size_t> terms{2000000000, 3000000000};
  terms.push_back(terms[0] + terms[1]); // warning: 5000000000
  stats.mixed = stats.mixed * 2654435761u * 2654435761u << 20;
  size_t high_bits = ~0ul << (bits - 10);

  size_t zero = 0;
  size_t neighbour = (zero - 1) * large + large;
  neighbour += -1;
  uint32_t hash = large * 2654435761u;
  size_t state = (large * 1103515245 + 12345) & 0x7fffffff;
}

int main() {
  stay_within();
  catch_from_afar();
  overruns(4);
  overflows(100000);
}
