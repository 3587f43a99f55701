// The library's variables, and the arrays and structures that hold pointers, in the form that a program sees.
#include "carry.hpp"
#include <errno.h>
#include <getopt.h>

namespace scope::bridge {

template <class T> struct alignas(8) wide_pointer {
  T *address;
  uint32_t high_half;
};
using wide_text = wide_pointer<char>;

wide_pointer<FILE> wide_stdin FOR_PROGRAMS(stdin), wide_stdout FOR_PROGRAMS(stdout), wide_stderr FOR_PROGRAMS(stderr);
wide_text wide_optarg FOR_PROGRAMS(optarg);

// The C++ streams are made by constructors of priority 100.
__attribute__((constructor(99))) static void find_streams() {
  wide_stdin.address = stdin;
  wide_stdout.address = stdout;
  wide_stderr.address = stderr;
}

int programs_main(int count, wide_text *arguments) asm(SCOPE_PROGRAM_PREFIX "__main_argc_argv");

extern "C" int __main_argc_argv(int count, char **arguments) {
  auto wide = static_cast<wide_text *>(calloc(count + 1, sizeof(wide_text)));
  for (int index = 0; index < count; ++index)
    wide[index].address = arguments[index];
  return programs_main(count, wide);
}

struct wide_option {
  wide_text name;
  int has_argument;
  wide_pointer<int> flag;
  int value;
};

static int next_option(decltype(getopt_long) read, int count, wide_text *arguments, const char *letters,
                       const wide_option *options, int *found) {
  int option_count = 0;
  while (options && options[option_count].name.address)
    ++option_count;
  option narrow_options[option_count + 1];
  narrow_options[option_count] = {};
  for (int index = 0; index < option_count; ++index) {
    auto [name, has_argument, flag, value] = options[index];
    narrow_options[index] = {name.address, has_argument, flag.address, value};
  }
  char *narrow_arguments[count + 1];
  narrow_arguments[count] = nullptr;
  for (int index = 0; index < count; ++index)
    narrow_arguments[index] = arguments[index].address;

  int letter = read(count, narrow_arguments, letters, options ? narrow_options : nullptr, found);
  // It may have moved the options to the front.
  for (int index = 0; index < count; ++index)
    arguments[index].address = narrow_arguments[index];
  wide_optarg.address = optarg;
  return letter;
}

BRIDGED(int, getopt, int count, wide_text *arguments, const char *letters) {
  auto read = [](int count, char *const *arguments, const char *letters, const option *, int *) {
    return getopt(count, arguments, letters);
  };
  return next_option(read, count, arguments, letters, nullptr, nullptr);
}
BRIDGED(int, getopt_long, int count, wide_text *arguments, const char *letters, const wide_option *options,
        int *found) {
  return next_option(getopt_long, count, arguments, letters, options, found);
}
BRIDGED(int, getopt_long_only, int count, wide_text *arguments, const char *letters, const wide_option *options,
        int *found) {
  return next_option(getopt_long_only, count, arguments, letters, options, found);
}

static tm *broken_down(decltype(gmtime_r) convert, const time_t *time) {
  static struct alignas(8) {
    tm narrow;
    char rest[8];
  } shared;
  tm *result = convert(time, &shared.narrow);
  complete(&shared.narrow);
  return result;
}

BRIDGED(tm *, gmtime, const time_t *time) { return broken_down(gmtime_r, time); }
BRIDGED(tm *, localtime, const time_t *time) { return broken_down(localtime_r, time); }

// WASI has no such call, so there is no structure to translate.
BRIDGED(int, statvfs, const char *, void *) {
  errno = ENOSYS;
  return -1;
}

// An `lconv` is some strings and then some characters.
BRIDGED(void *, localeconv) {
  constexpr size_t text_bytes = __builtin_offsetof(lconv, int_frac_digits);
  static struct {
    wide_text texts[text_bytes / sizeof(char *)];
    char numbers[sizeof(lconv) - text_bytes];
  } wide;
  auto narrow = reinterpret_cast<char **>(localeconv());
  for (wide_text &text : wide.texts)
    text.address = *narrow++;
  memcpy(wide.numbers, narrow, sizeof wide.numbers);
  return &wide;
}

} // namespace scope::bridge
