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

int main() {
  stay_within();
  catch_from_afar();
  overruns(4);
}
