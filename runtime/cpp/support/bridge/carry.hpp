// Carries a function of the 32-bit C library over to 64-bit programs, where its type shows that this is sound.
// A pointer is passed as its 32-bit address in both, and the low half of a wider value lies at that value's address.
#pragma once
#include "../host.hpp"
#include <complex.h>
#include <ctype.h>
#include <dirent.h>
#include <fcntl.h>
#include <fenv.h>
#include <fnmatch.h>
#include <iconv.h>
#include <inttypes.h>
#include <langinfo.h>
#include <libgen.h>
#include <locale.h>
#include <malloc.h>
#include <math.h>
#include <netinet/in.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/sysinfo.h>
#include <sys/time.h>
#include <sys/times.h>
#include <sys/utsname.h>
#include <time.h>
#include <uchar.h>
#include <unistd.h>
#include <wchar.h>
#include <wctype.h>

// Names what a program gets for this C name. It is weak, since a program may define the name itself.
#define FOR_PROGRAMS(name) asm(SCOPE_PROGRAM_PREFIX #name) __attribute__((weak))

namespace scope::bridge {

template <class T, class... Listed> constexpr bool is_one_of = (__is_same(T, Listed) || ...);

// Whether both sides see such an object alike. The library's own objects are at least as large for a program.
template <class T>
constexpr bool is_same_object =
    (__is_arithmetic(T) && !is_one_of<const T, const long, const unsigned long>) ||
    is_one_of<__remove_cv(T), void, _Complex float, _Complex double, _Complex long double, div_t, lldiv_t, imaxdiv_t,
              FILE, fpos_t, DIR, dirent, mbstate_t, __locale_struct, __clockid, timeval, tms, rusage, utsname,
              pthread_attr_t, pthread_mutex_t, pthread_mutexattr_t, pthread_cond_t, pthread_condattr_t,
              pthread_rwlock_t, pthread_rwlockattr_t> ||
    // The members that the library reads of these are in their places.
    is_one_of<T, const timespec, const tm>;

template <class T> constexpr bool is_same_value = is_same_object<T>;
template <class T> constexpr bool is_same_value<T *> = is_same_object<T>;
template <class R, class... A>
constexpr bool is_same_value<R (*)(A...)> = is_same_value<R> && (is_same_value<A> && ...);
// For `open` and its like, which read one more argument at most.
template <class R, class... A> constexpr bool is_same_value<R (*)(A..., ...)> = is_same_value<R (*)(A...)>;

// These give the type of a function without `noexcept` and the like.
template <class R, class... A> auto plain(R (*)(A...)) -> R (*)(A...);
template <class R, class... A> auto plain(R (*)(A..., ...)) -> R (*)(A..., ...);

inline void clear_high_half(const void *value) { __builtin_memset((char *)value + 4, 0, 4); }

// Each of these completes what the library has written through a pointer.
template <class T> void complete(T **pointer) { clear_high_half(pointer); }
inline void complete(size_t *size) { clear_high_half(size); }
inline void complete(timespec *time) { clear_high_half(&time->tv_nsec); }
inline void complete(tm *time) {
  clear_high_half(&time->tm_zone);
  clear_high_half(&time->__tm_nsec);
}
inline void complete(struct stat *status) {
  clear_high_half(&status->st_blksize);
  complete(&status->st_atim);
  complete(&status->st_mtim);
  complete(&status->st_ctim);
}

template <class T> struct parameter {
  using wide = T;
  static T pass(T value) { return value; }
  static void finish(T value) {
    if constexpr (!is_same_value<T>)
      if (value)
        complete(value);
  }
};
template <> struct parameter<size_t> {
  using wide = uint64_t;
  static size_t pass(uint64_t size) { return narrow(size); }
  static void finish(uint64_t) {}
};

template <class T> struct result {
  static_assert(is_same_value<T> || __is_same(T, tm *), "`gmtime_r` returns its argument, which is completed");
  using wide = T;
  using signed_form = T;
};
template <> struct result<long> {
  using wide = int64_t;
  using signed_form = long;
};
// No size reaches 2 GiB, so one that seems to is an error code such as `(size_t)-1`.
template <> struct result<size_t> : result<long> {};

template <class Step> struct at_exit {
  ~at_exit() { step(); }
  Step step;
};
template <class Step> at_exit(Step) -> at_exit<Step>;

} // namespace scope::bridge

#define UNCHANGED(name) static_assert(scope::bridge::is_same_value<decltype(scope::bridge::plain(&name))>);

#define CARRIED(name)                                                                                                  \
  namespace scope::bridge {                                                                                            \
  template <class> struct carried_##name;                                                                              \
  template <class R, class... A> struct carried_##name<R(A...)> {                                                      \
    static typename result<R>::wide call(typename parameter<A>::wide...) FOR_PROGRAMS(name);                           \
  };                                                                                                                   \
  template <class R, class... A>                                                                                       \
  typename result<R>::wide carried_##name<R(A...)>::call(typename parameter<A>::wide... arguments) {                   \
    at_exit finish{[=] { (parameter<A>::finish(arguments), ...); }};                                                   \
    return static_cast<typename result<R>::signed_form>(::name(parameter<A>::pass(arguments)...));                     \
  }                                                                                                                    \
  template struct carried_##name<__remove_pointer(decltype(plain(&::name)))>;                                          \
  }

// Defines a function for programs.
#define BRIDGED(type, name, ...)                                                                                       \
  type bridged_##name(__VA_ARGS__) FOR_PROGRAMS(name);                                                                 \
  type bridged_##name(__VA_ARGS__)
