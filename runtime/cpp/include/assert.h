// The C library's assert is `(condition) || fail()`. SYCL's vectors overload `||`, and would then always fail.
#include_next <assert.h>

#if defined(__wasi__) && !defined(NDEBUG)
#undef assert
#define assert(...)                                                                                                    \
  (static_cast<bool>(__VA_ARGS__) ? static_cast<void>(0) : __assert_fail(#__VA_ARGS__, __FILE__, __LINE__, __func__))
#endif
