// The functions of `long`, which go to those of `long long`.
#include "carry.hpp"

namespace scope::bridge {

template <class Character, class Number>
static Number parse(Number (*read)(const Character *, Character **, int), const Character *text, Character **end,
                    int base) {
  at_exit finish{[=] { parameter<Character **>::finish(end); }};
  return read(text, end, base);
}

BRIDGED(int64_t, strtol, const char *text, char **end, int base) { return parse(strtoll, text, end, base); }
BRIDGED(uint64_t, strtoul, const char *text, char **end, int base) { return parse(strtoull, text, end, base); }
BRIDGED(int64_t, wcstol, const wchar_t *text, wchar_t **end, int base) { return parse(wcstoll, text, end, base); }
BRIDGED(uint64_t, wcstoul, const wchar_t *text, wchar_t **end, int base) { return parse(wcstoull, text, end, base); }
BRIDGED(int64_t, atol, const char *text) { return atoll(text); }
BRIDGED(int64_t, labs, int64_t value) { return llabs(value); }
BRIDGED(lldiv_t, ldiv, int64_t dividend, int64_t divisor) { return lldiv(dividend, divisor); }
BRIDGED(int, ffsl, int64_t value) { return ffsll(value); }
BRIDGED(int, fseek, FILE *file, int64_t offset, int whence) { return fseeko(file, offset, whence); }
BRIDGED(int64_t, ftell, FILE *file) { return ftello(file); }
BRIDGED(void, seekdir, DIR *folder, int64_t place) { seekdir(folder, place); }
// POSIX uses only the seed's low 32 bits.
BRIDGED(void, srand48, int64_t seed) { srand48(seed); }

static int exponent_of(int64_t wanted) {
  return wanted > INT32_MAX ? INT32_MAX : wanted < INT32_MIN ? INT32_MIN : wanted;
}

#define ROUNDING(type, suffix)                                                                                         \
  BRIDGED(int64_t, lround##suffix, type value) { return llround##suffix(value); }                                      \
  BRIDGED(int64_t, lrint##suffix, type value) { return llrint##suffix(value); }                                        \
  BRIDGED(type, scalbln##suffix, type value, int64_t exponent) { return scalbn##suffix(value, exponent_of(exponent)); }
ROUNDING(float, f)
ROUNDING(double, )
ROUNDING(long double, l)

} // namespace scope::bridge
