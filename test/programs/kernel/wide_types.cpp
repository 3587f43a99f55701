// double, 64-bit integers, the functions that WGSL lacks, and the standard library in kernels.
// stdout: 23 passed
// webgpu: may fall back
#include "expect.hpp"
#include <complex>
using namespace sycl;
using namespace std;

int main() {
  sycl::queue q{property::queue::in_order{}};
  Expect expect(q);

  auto on_both_sides = [=] {
    double h = expect.hide(0.5);
    expect.near(sycl::erf(h) + 2 * sycl::erfc(h), 1.4795001221869535, 1e-15);
    expect.near(sycl::tgamma(h) * sycl::tgamma(h), 3.141592653589793, 1e-14);
    int sign, quotient;
    expect.near(lgamma_r(-h, private_ptr<int>(&sign)) + sign, 0.2655121234846454, 1e-15);
    expect(sycl::remquo(-2007 * h, 2.0, &quotient) == 0.5 && quotient == -(502 & 127));
    expect(sycl::ilogb(h) == -1 && sycl::logb(h * 20) == 3 && sycl::nextafter(2 * h, 2.0) == 1 + 0x1p-52);
    expect(rootn(2000 * h, 3) == 10 && sycl::isnan(rootn(-h, 2)) && sycl::isnan(powr(-h, 2.0)));
    expect(length(float2{3 * 0x1p100f, 4 * 0x1p100f} * float(h)) == 2.5f * 0x1p100f);
    expect(length(double2{3 * 0x1p-700, 4 * 0x1p-700} * h) == 2.5 * 0x1p-700);
    expect(bit_cast<uint16_t>(half(2 * h + 0x1p-11 + 0x1p-40)) == 0x3c01);
    expect.same(double2{h + 0x1p-40, -h - 0x1p-40}.convert<float, rounding_mode::rtp>(), {0.5f + 0x1p-24f, -0.5f});

    // With both namespaces in use, none of these may be ambiguous.
    float f = float(h);
    expect(sqrt(8 * f) == 2 && pow(f, 2) == 0.25 && fabs(-f) == fmax(f, 0.f) && floor(h) == 0 && abs(-f) == f);
    expect(min(f, 1.f) == f && max(1, 2) == 2 && clamp(h, 1.0, 2.0) == 1 && !isnan(f) && isfinite(h) && abs(-3) == 3);
    expect(copysign(f, -1.f) == -f && !signbit(f) && fma(f, f, f) == 0.75f && isless(f, 1.f) && ceil(f) == 1);

    uint64_t full = expect.hide(UINT64_MAX);
    int64_t bottom = expect.hide(INT64_MIN);
    expect(mul_hi(full, full) == full - 1 && mul_hi(bottom, bottom) == int64_t(1) << 62);
    expect(mad_sat(bottom, int64_t(-1), int64_t(-5)) == INT64_MAX - 4 && mad_sat(full, uint64_t(2), full) == full);
    expect(clz(full >> 20) == 20 && ctz(bottom) == 63 && sycl::popcount(full) == 64);
    expect(upsample(-1, uint32_t(full) - 1) == -2 && sycl::min(size_t(7), full) == 7);

    complex<double> z(3 * 2 * h, 4);
    expect(z * conj(z) == 25.0 && std::abs(z) == 5);
    expect.near((z / complex<double>(0, 1)).imag(), -3.0, 1e-15);
    array<int, 4> numbers{4, 1, int(6 * h), 2};
    expect(*max_element(numbers.begin(), numbers.end()) == 4 && std::min(numbers[2], numbers[3]) == 2);
  };
  on_both_sides();
  q.single_task(on_both_sides);

  struct Totals {
    uint64_t count;
    int64_t lowest;
    double sum, reduced;
    int *next;
  } *totals = malloc_shared<Totals>(1, q);
  int *slots = malloc_shared<int>(64, q);
  *totals = {UINT32_MAX, 0, 0, 0, slots};
  q.parallel_for(nd_range<1>(64, 16), reduction(&totals->reduced, plus<>()), [=](nd_item<1> it, auto &reduced) {
     auto atomically = [](auto &x) {
       return sycl::atomic_ref<remove_reference_t<decltype(x)>, sycl::memory_order::relaxed, memory_scope::device>(x);
     };
     int64_t i = it.get_global_id(0);
     ++atomically(totals->count);
     atomically(totals->lowest).fetch_min(-(i << 33));
     atomically(totals->sum) += 0.25;
     *atomically(totals->next)++ = 1;
     reduced += 1 + 0x1p-40;
     expect(inclusive_scan_over_group(it.get_group(), int64_t(1) << 40, plus<>()) == (i % 16 + 1) << 40);
   }).wait();
  expect(totals->count == UINT32_MAX + 64ull && totals->lowest == -(63ll << 33) && totals->sum == 16);
  expect(totals->next == slots + 64 && count(slots, slots + 64, 1) == 64 && totals->reduced == 64 + 0x1p-34);

  expect.report(q);
  sycl::free(totals, q);
  sycl::free(slots, q);
}
