// The C library takes and gives 64-bit values. The expected lines are those of g++ with glibc on x86-64.
// webgpu: no kernel runs
#include <cinttypes>
#include <climits>
#include <clocale>
#include <cmath>
#include <csignal>
#include <cstdarg>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <ctime>
#include <cwchar>
#include <getopt.h>
#include <sys/stat.h>
#include <type_traits>

static_assert(sizeof(long) == 8 && sizeof(void *) == 8 && sizeof(std::int_fast16_t) == 8 && SIZE_MAX == ULONG_MAX);
static_assert(std::is_same_v<std::uint64_t, unsigned long> && std::is_same_v<std::intmax_t, long>);
static_assert(std::is_same_v<std::time_t, long> && std::is_same_v<decltype(INT64_C(1)), long>);
static_assert(std::is_same_v<__INT64_TYPE__, long> && std::is_same_v<std::uint_fast32_t, unsigned long>);
static_assert(std::is_same_v<std::sig_atomic_t, int>);

// Whatever the library leaves unwritten in it shows.
template <class T> T soiled() {
  T value;
  std::memset(&value, 0x5a, sizeof value);
  return value;
}

void own_list(const char *format, ...) {
  va_list list, again;
  va_start(list, format);
  va_copy(again, list);
  int first = va_arg(list, int);
  const char *second = va_arg(list, const char *);
  double third = va_arg(list, double);
  long fourth = va_arg(list, long);
  std::printf("%d %s %g %ld = ", first, second, third, fourth);
  std::vprintf(format, again);
  va_end(again);
  va_end(list);
}

int main(int count, char **arguments) {
  const long large = 5000000000;
  std::printf("%d %d\n", count, arguments[0] != nullptr && arguments[count] == nullptr);
  std::printf("%ld %zu %td %" PRIx64 " %hhd %s %*ld|%Lg %c%%\n", -large, size_t(large), large, uint64_t(large), 257, "text", 12, large, 1.5L, 'x');
  std::printf("%2$ld %1$s\n", "second", large);
  const char *mismatched = "%d %d %s\n";
  std::printf(mismatched, sizeof large, size_t(7), "after");
  own_list("%d %s %g %ld\n", 1, "two", 3.5, large);

  auto number = soiled<long>();
  auto size = soiled<size_t>();
  char word[8];
  int read = std::sscanf("-5000000000 skip a]b 6000000000", "%ld %*s %7[]a-z] %zu", &number, word, &size);
  std::printf("%d %ld %s %zu\n", read, number, word, size);
  wchar_t wide[32];
  std::swprintf(wide, 32, L"%ld %ls", large, L"wide");
  std::printf("%ls\n", wide);

  auto end = soiled<char *>();
  const char *digits = "99999999999 rest";
  long parsed = std::strtol(digits, &end, 10);
  std::printf("%ld %td %lu %ld\n", parsed, end - digits, std::strtoul("ffffffffffffffff", nullptr, 16), std::atol(digits));
  end = soiled<char *>();
  std::strtod(digits, &end);
  std::printf("%s %ld %ld %ld %ld\n", end, std::labs(-large), std::ldiv(large, 3).quot, std::lround(5e9 + count), std::lrint(6e9 * count));
  std::printf("%d %d\n", std::strncmp("same", "same", SIZE_MAX), std::mbstowcs(nullptr, "abc", 0) == 3);

  std::time_t moment = large;
  auto parts = soiled<std::tm>();
  gmtime_r(&moment, &parts);
  char date[32];
  std::strftime(date, sizeof date, "%F %T", std::gmtime(&moment));
  std::printf("%s %d %zu %ld\n", date, parts.tm_year, std::strlen(parts.tm_zone), timegm(&parts));
  auto now = soiled<timespec>();
  clock_gettime(CLOCK_MONOTONIC, &now);
  auto status = soiled<struct stat>();
  stat(".", &status);
  std::printf("%d %d %s\n", now.tv_nsec < 1000000000, status.st_mtim.tv_nsec < 1000000000, std::localeconv()->decimal_point);

  char text[] = "one line\n";
  FILE *file = fmemopen(text, sizeof text - 1, "r");
  char *line = nullptr;
  size = soiled<size_t>();
  ssize_t length = getline(&line, &size, file);
  std::printf("%zd %d %ld ", length, size < 1000, std::ftell(file));
  std::printf("%zd\n", getline(&line, &size, file));
  std::free(line);
  std::fclose(file);

  char name[] = "program", plain[] = "file", longer[] = "--size=12", shorter[] = "-v";
  char *words[] = {name, plain, longer, shorter, nullptr};
  const option options[] = {{"help", no_argument, nullptr, 'h'}, {"size", required_argument, nullptr, 's'}, {}};
  for (int letter; (letter = getopt_long(4, words, "v", options, nullptr)) != -1;)
    std::printf("%c %s, ", letter, letter == 's' ? optarg : "alone");
  std::fprintf(stdout, "%s\n", words[optind]);
}
// stdout: 1 1
// stdout: -5000000000 5000000000 5000000000 12a05f200 1 text   5000000000|1.5 x%
// stdout: 5000000000 second
// stdout: 8 7 after
// stdout: 1 two 3.5 5000000000 = 1 two 3.5 5000000000
// stdout: 3 -5000000000 a]b 6000000000
// stdout: 5000000000 wide
// stdout: 99999999999 11 18446744073709551615 99999999999
// stdout:  rest 5000000000 1666666666 5000000001 6000000000
// stdout: 0 1
// stdout: 2128-06-11 08:53:20 228 3 5000000000
// stdout: 1 1 .
// stdout: 9 1 9 -1
// stdout: s 12, v alone, file
