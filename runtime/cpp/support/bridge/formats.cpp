// The families of `printf` and `scanf`. A program gives each argument eight bytes, and means 64 bits by `l`, `z` and
// `t`.
#include "carry.hpp"
#include <stdarg.h>

namespace scope::bridge {

enum class family { print, scan };

// What the library takes an argument for. A `pointer_target` is a pointer to where it will store a pointer.
enum class argument : uint8_t { word, eight_bytes, long_double, pointer_target };

template <class Character> static bool is_among(Character character, const char *set) {
  return character > 0 && character < 0x80 && strchr(set, character);
}

// Copies a format with its lengths changed, and notes the arguments that it takes.
template <class Character> struct format_reader {
  void read_all() {
    while (*from)
      if ((*to++ = *from++) == '%')
        read_conversion();
    *to = 0;
  }

  void read_conversion() {
    size_t position = read_position();
    bool assigns = true, allocates = false;
    while (is_among(*from, kind == family::print ? "-+ #'.*0123456789" : "*m0123456789")) {
      Character flag = *to++ = *from++;
      allocates |= flag == 'm';
      if (flag == '*' && kind == family::print)
        note(read_position(), argument::word);
      else if (flag == '*')
        assigns = false;
    }
    const Character *length = from;
    while (is_among(*from, "hljztqL"))
      ++from;
    Character letter = *from;
    bool is_long = length < from && *length != 'h' && is_among(letter, "diouxXn");
    argument taken = kind == family::scan ? (allocates || letter == 'p' ? argument::pointer_target : argument::word)
                     : is_among(letter, "aAeEfFgG") ? (*length == 'L' ? argument::long_double : argument::eight_bytes)
                     : is_long && letter != 'n'     ? argument::eight_bytes
                                                    : argument::word;
    if (is_long)
      *to++ = 'l', *to++ = 'l';
    else
      while (length < from)
        *to++ = *length++;
    if (!letter)
      return;
    *to++ = *from++;
    if (letter == '[')
      read_set();
    if (assigns && letter != '%' && letter != 'm')
      note(position, taken);
  }

  // The 2 of `%2$d`, or 0.
  size_t read_position() {
    const Character *end = from;
    size_t position = 0;
    for (; *end >= '0' && *end <= '9'; ++end)
      position = 10 * position + (*end - '0');
    if (end == from || *end != '$')
      return 0;
    while (from <= end)
      *to++ = *from++;
    return position;
  }

  // A `]` at its start belongs to the set.
  void read_set() {
    for (const Character *first = from + (*from == '^'); *from && (*from != ']' || from == first);)
      *to++ = *from++;
  }

  void note(size_t position, argument taken) {
    size_t index = position ? position - 1 : count;
    // The library refuses a format that skips so many.
    if (index >= capacity)
      return;
    while (count <= index)
      arguments[count++] = argument::word;
    arguments[index] = taken;
  }

  family kind;
  const Character *from;
  Character *to;
  argument *arguments;
  size_t capacity;
  size_t count = 0;
};

// Calls `call` with the format and the arguments as the library takes them.
template <class Character>
__attribute__((noinline)) static int with_format(family kind, const Character *format, va_list list,
                                                 int (*call)(const Character *, va_list, void *), void *state) {
  size_t signs = 0, length = 0;
  for (; format[length]; ++length)
    signs += format[length] == '%' || format[length] == '*';
  Character narrow_format[length + signs + 1];
  argument arguments[signs + 1];
  format_reader<Character> reader{kind, format, narrow_format, arguments, signs};
  reader.read_all();

  alignas(16) char narrow_list[32 * reader.count + 1];
  auto from = reinterpret_cast<const char *>(list);
  char *to = narrow_list;
  for (size_t index = 0; index < reader.count; ++index) {
    size_t size = arguments[index] == argument::long_double ? 16 : arguments[index] == argument::eight_bytes ? 8 : 4;
    size_t slot = size < 8 ? 8 : size;
    from = __builtin_align_up(from, slot);
    to = __builtin_align_up(to, size);
    for (size_t at = 0; at < size; at += 4)
      __builtin_memcpy(to + at, from + at, 4);
    if (arguments[index] == argument::pointer_target)
      clear_high_half(*reinterpret_cast<void *const *>(from));
    from += slot;
    to += size;
  }
  return call(narrow_format, narrow_list, state);
}

template <class Character, class Call>
static int with_format(family kind, const Character *format, va_list list, Call call) {
  auto invoke = [](const Character *format, va_list list, void *state) {
    return (*static_cast<Call *>(state))(format, list);
  };
  return with_format<Character>(kind, format, list, invoke, &call);
}

#define SPREAD(...) __VA_ARGS__
// Defines a function and its `v` form. The parameters before the format end in a comma.
#define FORMATTED(kind, Character, name, parameters, call)                                                             \
  BRIDGED(int, v##name, SPREAD parameters const Character *wide_format, va_list wide_list) {                           \
    return with_format(family::kind, wide_format, wide_list,                                                           \
                       [&](const Character *format, va_list list) { return call; });                                   \
  }                                                                                                                    \
  BRIDGED(int, name, SPREAD parameters const Character *wide_format, ...) {                                            \
    va_list wide_list;                                                                                                 \
    va_start(wide_list, wide_format);                                                                                  \
    return with_format(family::kind, wide_format, wide_list,                                                           \
                       [&](const Character *format, va_list list) { return call; });                                   \
  }

FORMATTED(print, char, printf, (), vprintf(format, list))
FORMATTED(print, char, fprintf, (FILE * file, ), vfprintf(file, format, list))
FORMATTED(print, char, dprintf, (int file, ), vdprintf(file, format, list))
FORMATTED(print, char, sprintf, (char *text, ), vsprintf(text, format, list))
FORMATTED(print, char, snprintf, (char *text, uint64_t size, ), vsnprintf(text, narrow(size), format, list))
FORMATTED(print, char, asprintf, (char **text, ), (complete(text), vasprintf(text, format, list)))
FORMATTED(print, wchar_t, wprintf, (), vwprintf(format, list))
FORMATTED(print, wchar_t, fwprintf, (FILE * file, ), vfwprintf(file, format, list))
FORMATTED(print, wchar_t, swprintf, (wchar_t * text, uint64_t size, ), vswprintf(text, narrow(size), format, list))
FORMATTED(scan, char, scanf, (), vscanf(format, list))
FORMATTED(scan, char, fscanf, (FILE * file, ), vfscanf(file, format, list))
FORMATTED(scan, char, sscanf, (const char *text, ), vsscanf(text, format, list))
FORMATTED(scan, wchar_t, wscanf, (), vwscanf(format, list))
FORMATTED(scan, wchar_t, fwscanf, (FILE * file, ), vfwscanf(file, format, list))
FORMATTED(scan, wchar_t, swscanf, (const wchar_t *text, ), vswscanf(text, format, list))

} // namespace scope::bridge
