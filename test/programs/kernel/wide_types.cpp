// double, 64-bit integers, transcendental functions, and the standard library in kernels.
// stdout: 36 passed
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
    expect(rootn(2000 * h, 3) == 10 && sycl::isnan(rootn(-h, 2)) && sycl::isnan(powr(0 * h, 0.0)));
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

  q.single_task([=] {
    float h = expect.hide(0.5), tolerance = 2e-6f;
    expect.near(sycl::sin(h) + sycl::cos(h) + sycl::tan(h), 1.9033106f, tolerance);
    expect.near(sycl::asin(h) - sycl::acos(h) + sycl::atan(h), -0.0599512f, tolerance);
    expect.near(sycl::sinh(h) + sycl::cosh(h) + sycl::tanh(h), 2.1108384f, tolerance);
    expect.near(sycl::asinh(h) + sycl::acosh(4 * h) + sycl::atanh(h), 2.3474759f, tolerance);
    expect.near(sycl::exp(h) + sycl::exp2(h) + sycl::exp10(h) + sycl::expm1(h), 6.8739338f, tolerance);
    expect.near(sycl::log(h) + sycl::log2(h) + sycl::log10(h) + sycl::log1p(h), -1.5887121f, tolerance);
    expect.near(sycl::asinpi(h) + sycl::acospi(h) + sycl::atanpi(2 * h) + sycl::atan2pi(h, -h), 1.5f, tolerance);
    expect.near(sycl::tanpi(h / 2) + sycl::cospi(h / 1.5f), 1.5f, tolerance);
    expect(sycl::sinpi(2000000 * h) == 0 && sycl::cospi(h + 1000) == 0);
    expect.near(sycl::pown(-4 * h, 3) + sycl::rootn(-54 * h, 3) + sycl::powr(8 * h, h), -9.f, tolerance);
    expect.near(sycl::pow(h, 2) + sycl::rsqrt(h / 2) + sycl::hypot(6 * h, 4.f) + sycl::cbrt(16 * h), 9.25f, tolerance);
    expect.near(sycl::native::recip(h) + sycl::half_precision::divide(1, h) + sycl::native::sqrt(8 * h), 6.f,
                tolerance);
    float whole;
    expect.near(sycl::sincos(h, sycl::private_ptr<float>(&whole)) + whole, 1.3570081f, tolerance);
  });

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
