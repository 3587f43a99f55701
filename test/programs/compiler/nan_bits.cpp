// A NaN keeps its sign and payload as a constant, in a table, and through the operations that only touch signs.
// stdout: float: ffc00000 7fc00123 ffa00001 | ffc00000 7fa00001 | 7fa00001 7fa00001 ffc00123 bf800000 | 1 0
// stdout: half: fe00 7e23 fd01 | fe00 7d01 | 7d01 7d01 fe23 bc00 | 1 0
// stdout: narrowed: ffc00000
// stdout: double: fff8000000000000 7ff8000000000123 fff4000000000001 | fff8000000000000 7ff4000000000001 | 7ff4000000000001 7ff4000000000001 fff8000000000123 bff0000000000000 | 1 0
// stdout: printed: -nan nan
// webgpu: may fall back
#include <cstdio>
#include <sycl/sycl.hpp>

template <class T, class Bits, Bits Quiet, Bits Signalling> void show(sycl::queue &q, const char *name) {
  constexpr Bits sign = Bits(1) << (8 * sizeof(T) - 1);
  static constexpr T negative = -std::numeric_limits<T>::quiet_NaN(), quiet = sycl::bit_cast<T>(Quiet),
                     signalling = sycl::bit_cast<T>(Bits(Signalling | sign));
  static constexpr T table[] = {negative, sycl::bit_cast<T>(Signalling), T(1)};
  T *out = sycl::malloc_shared<T>(9, q);
  int *signs = sycl::malloc_shared<int>(2, q);
  q.single_task([=, zero = 0] {
     out[0] = negative;
     out[1] = zero ? out[0] : T(quiet);
     out[2] = signalling;
     out[3] = table[zero];
     out[4] = table[zero + 1];
     out[5] = -out[2];
     out[6] = sycl::fabs(out[2]);
     out[7] = sycl::copysign(out[1], out[0]);
     out[8] = sycl::copysign(T(1), -out[1]);
     signs[0] = sycl::signbit(-out[1]);
     signs[1] = sycl::signbit(sycl::fabs(out[0]));
   }).wait();
  std::printf("%s:", name);
  for (int i = 0; i < 9; i++) {
    Bits bits;
    std::memcpy(&bits, out + i, sizeof bits);
    std::printf("%s %llx", i == 3 || i == 5 ? " |" : "", (unsigned long long)bits);
  }
  std::printf(" | %d %d\n", signs[0], signs[1]);
  sycl::free(out, q);
  sycl::free(signs, q);
}

int main() {
  sycl::queue q;
  show<float, uint32_t, 0x7fc00123, 0x7fa00001>(q, "float");
  show<sycl::half, uint16_t, 0x7e23, 0x7d01>(q, "half");

  float *narrowed = sycl::malloc_shared<float>(1, q);
  q.single_task([=, zero = 0] { *narrowed = zero ? 0.5 : -__builtin_nan(""); }).wait();
  std::printf("narrowed: %x\n", sycl::bit_cast<unsigned>(*narrowed));

  show<double, uint64_t, 0x7ff8000000000123, 0x7ff4000000000001>(q, "double");
  q.single_task([=] { sycl::ext::oneapi::experimental::printf("printed: %f %f\n", *narrowed, -*narrowed); }).wait();
  sycl::free(narrowed, q);
}
