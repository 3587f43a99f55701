// Every operator, on the values at the edges of each type.
// stdout: 8 bits: same
// stdout: 16 bits: same
// stdout: 32 bits: same
// stdout: 64 bits: same
// stdout: bit tricks: same
// stdout: float: same
// stdout: double: same
// webgpu: may fall back
#include "same_as_host.hpp"

constexpr uint64_t Edges[] = {0,
                              1,
                              2,
                              7,
                              0x7f,
                              0x80,
                              0xff,
                              0x7fff,
                              0x8000,
                              0x7fffffff,
                              0x80000000,
                              0xffffffff,
                              ~0ull >> 1,
                              1ull << 63,
                              0x20000020000001,
                              ~0ull,
                              ~6ull,
                              1ull << 32,
                              0x123456789abcdef};
constexpr int Count = std::size(Edges);

template <class T> void integers(int i, Digest &digest) {
  using U = std::make_unsigned_t<T>;
  using Wide = std::common_type_t<U, unsigned>;
  const T a = T(Edges[i / Count]), b = T(Edges[i % Count]);
  const int by = U(b) % (8 * sizeof(T));
  digest.add(T(Wide(a) + Wide(b)), T(Wide(a) - Wide(b)), T(Wide(a) * Wide(b)), T(a & b), T(a | b), T(a ^ b), T(~a));
  digest.add(T(U(a) << by), T(a >> by), a<b, a <= b, a> b, a >= b, a == b, a != b, !a);
  if (b != 0 && b != T(-1))
    digest.add(T(a / b), T(a % b));
  digest.add(int8_t(a), uint16_t(a), int32_t(a), uint64_t(a), float(a), std::min(a, b), std::max(a, b));
  T sum, difference;
  digest.add(__builtin_add_overflow(a, b, &sum), __builtin_sub_overflow(a, b, &difference));
  digest.add(sum, difference);
}

template <class T> void bothSigns(const char *name) {
  sameAsHost(name, Count * Count, [](int i, Digest &digest) {
    integers<T>(i, digest);
    integers<std::make_unsigned_t<T>>(i, digest);
  });
}

template <class T> void floats(const char *name) {
  using Limits = std::numeric_limits<T>;
  static constexpr T values[] = {0,
                                 -T(0),
                                 0.5,
                                 -0.5,
                                 1.5,
                                 2.5,
                                 -2.5,
                                 3,
                                 -7.25,
                                 100.75,
                                 65536.5,
                                 2e9,
                                 Limits::max(),
                                 Limits::min(),
                                 Limits::denorm_min(),
                                 Limits::infinity(),
                                 -Limits::infinity(),
                                 Limits::quiet_NaN()};
  constexpr int count = std::size(values);
  sameAsHost(name, count * count, [](int i, Digest &digest) {
    const T a = values[i / count], b = values[i % count];
    digest.add(a + b, a - b, a * b, a / b, -a, a<b, a <= b, a> b, a >= b, a == b, a != b, float(a), double(a));
    digest.add(std::islessgreater(a, b), std::isunordered(a, b), std::fpclassify(a), std::isnan(a), std::isinf(a));
    digest.add(std::isnormal(a), std::isfinite(a), std::signbit(a), std::copysign(a, b), std::abs(a), std::sqrt(a));
    digest.add(std::floor(a), std::ceil(a), std::trunc(a), std::rint(a), std::round(a), std::fmod(a, b));
    digest.add(std::pow(a, b), std::sin(a), std::exp(a), std::fma(a, b, a), std::ldexp(a, 3));
    T whole;
    int exponent;
    digest.add(std::modf(a, &whole), std::frexp(a, &exponent));
    int quotient;
    if (std::abs(a) < 2.1e9 && std::abs(b) >= 0.5 && std::abs(b) < 2.1e9) {
      digest.add(std::remquo(a, b, &quotient));
      digest.add(quotient % 8, std::div(int(a), 7).rem, std::lldiv(a, -3).quot);
    }
    digest.add(whole, std::isfinite(a) ? exponent : 0);
    if (std::abs(a) < 2.1e9)
      digest.add(int32_t(a), int64_t(a), uint32_t(std::abs(a)), std::lround(a), std::llrint(a));
  });
}

int main() {
  bothSigns<int8_t>("8 bits");
  bothSigns<int16_t>("16 bits");
  bothSigns<int32_t>("32 bits");
  bothSigns<int64_t>("64 bits");
  sameAsHost("bit tricks", Count * 9, [](int i, Digest &digest) {
    const uint64_t wide = Edges[i / 9];
    const uint32_t word = wide;
    digest.add(__builtin_popcount(word), __builtin_popcountll(wide), __builtin_bswap32(word), __builtin_bswap64(wide));
    digest.add(__builtin_bitreverse8(word), __builtin_rotateleft32(word, i), __builtin_rotateright64(wide, i));
    digest.add(__builtin_clzg(uint8_t(word), 8), __builtin_ctzg(uint16_t(word), 16), std::abs(int(word) / 2));
    if (word != 0)
      digest.add(__builtin_clz(word), __builtin_ctz(word), __builtin_clzll(wide), __builtin_ctzll(wide));
  });
  floats<float>("float");
  floats<double>("double");
}
