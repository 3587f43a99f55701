// The shipped libc++ was built without exceptions. Where it would throw, it calls an abort function with a
// message that names the exception, and these replacements throw it after all.
#include "host.hpp"
#include <cstdarg>
#include <cstdio>
#include <cstring>
#include <ios>
#include <new>
#include <stdexcept>
#include <system_error>
#include <typeinfo>

namespace scope {

// Linked only into programs that use std::filesystem, whose header is slow to compile.
__attribute__((weak)) void throw_filesystem_error();

[[noreturn]] static void throw_library_error(const char *format, va_list details) {
  auto names = [format](const char *exception) { return strncmp(format, exception, strlen(exception)) == 0; };
  if (names("bad_alloc was"))
    throw std::bad_alloc();
  if (names("bad_array_new_length was"))
    throw std::bad_array_new_length();
  if (names("bad_cast was"))
    throw std::bad_cast();
  if (names("invalid_argument was"))
    throw std::invalid_argument(va_arg(details, const char *));
  if (names("length_error was"))
    throw std::length_error(va_arg(details, const char *));
  if (names("out_of_range was"))
    throw std::out_of_range(va_arg(details, const char *));
  if (names("overflow_error was"))
    throw std::overflow_error(va_arg(details, const char *));
  if (names("runtime_error was"))
    throw std::runtime_error(va_arg(details, const char *));
  if (names("ios_base::failure was"))
    throw std::ios_base::failure(va_arg(details, const char *));
  if (names("system_error was")) {
    int code = va_arg(details, int);
    throw std::system_error(code, std::generic_category(), va_arg(details, const char *));
  }
  if (names("filesystem_error was") && throw_filesystem_error)
    throw_filesystem_error();
  char message[512];
  vsnprintf(message, sizeof message, format, details);
  host::crash(message);
}

// The headers declare it noexcept, so it needs another name here.
void verbose_abort(const char *format, ...) asm("_ZNSt3__222__libcpp_verbose_abortEPKcz");
void verbose_abort(const char *format, ...) {
  va_list details;
  va_start(details, format);
  throw_library_error(format, details);
}

extern "C" {

void __abort_message(const char *format, ...) {
  va_list details;
  va_start(details, format);
  throw_library_error(format, details);
}

void __cxa_bad_cast() { throw std::bad_cast(); }
void __cxa_bad_typeid() { throw std::bad_typeid(); }
void __cxa_throw_bad_array_new_length() { throw std::bad_array_new_length(); }
}

} // namespace scope
