// The built-in functions on float and on integers of up to 32 bits. Most transcendental functions are in
// wide_types.cpp, because a software GPU takes seconds to compile each.
// stdout: 39 passed
#include "expect.hpp"

int main() {
  sycl::queue q{sycl::property::queue::in_order{}};
  Expect expect(q);
  using sycl::float2, sycl::float3, sycl::float4, sycl::int2, sycl::int4;

  q.single_task([=] {
    float h = expect.hide(0.5f);
    expect.near(sycl::sinpi(h + 1000) + sycl::rootn(-54 * h, 3), -2.f, 1e-5f);
    expect.same(sycl::round(float4{h, -h, 5 * h, 2.4f}), {1, -1, 3, 2});
    expect.same(sycl::rint(float4{h, 3 * h, 5 * h, -2.6f}), {0, 2, 2, -3});
    expect.same(sycl::ldexp(float2{h, 3}, int2{3, -1}) + sycl::ldexp(float2(h), 1), {5, 2.5f});
    expect(sycl::maxmag(-4 * h, 1.f) == -2 && sycl::minmag(-4 * h, 1.f) == 1 && sycl::fdim(h, 2.f) == 0);
    expect(sycl::fma(h, 6.f, 1.f) == 4 && sycl::mad(h, 6.f, 1.f) == 4 && sycl::fmod(11 * h, 2.f) == 1.5f);

    float whole;
    expect(sycl::fract(-2.5f * h, &whole) == 0.75f && whole == -2);
    expect(sycl::modf(-2.5f * h, &whole) == -0.25f && whole == -1);
    int2 exponents;
    expect.same(sycl::frexp(float2{24 * h, 0}, &exponents), {0.75f, 0});
    expect.same(exponents, {4, 0});
  });

  q.single_task([=] {
    float4 v = expect.hide(float4{-2, 0, 0.5f, 3});
    expect.same(sycl::clamp(v, -1, 1), {-1, 0, 0.5f, 1});
    expect.same(sycl::mix(v, float4(1), 0.5f), {-0.5f, 0.5f, 0.75f, 2});
    expect.same(sycl::step(0.5f, v) + sycl::sign(v), {-1, 0, 2, 2});
    expect.same(sycl::smoothstep(0.f, 1.f, v), {0, 0, 0.5f, 1});
    expect.near(sycl::degrees(sycl::radians(v.w())), 3.f, 1e-5f);

    float3 p = expect.hide(float3{2, 3, 6});
    expect.same(sycl::cross(p, float3{1, 0, 0}), {0, 6, -3});
    expect(sycl::dot(p, p) == 49 && sycl::dot(p.swizzle<0, 1>(), float2(1)) == 5);
    expect.near(sycl::length(p) + sycl::distance(p, 2 * p) + sycl::fast_length(p), 21.f, 1e-4f);
    expect.near(sycl::normalize(p).z(), 6.f / 7, 1e-5f);
    expect.same(sycl::normalize(p * 0), {0, 0, 0});

    expect.same(sycl::isless(v, float4(0.5f)), {-1, -1, 0, 0});
    expect.same(sycl::signbit(sycl::mfloat2{v.x(), v.w()}), {true, false});
    expect(sycl::any(v > 2) && !sycl::all(v > 2) && !sycl::any(expect.hide(int2{1, 2})));
    expect.same(sycl::select(v, -v, v < 0), {2, 0, 0.5f, 3});
    expect(sycl::select(1, 2, v.x() < 0) == 2 && sycl::bitselect(expect.hide(0x1234), 0xabcd, 0x0ff0) == 0x1bc4);
    expect(sycl::isnan(sycl::nan(expect.hide(1u))) && sycl::isfinite(v.x()) && !sycl::isnormal(v.y()));
  });

  q.single_task([=] {
    int top = expect.hide(INT32_MAX), bottom = expect.hide(INT32_MIN);
    unsigned full = expect.hide(UINT32_MAX);
    uint8_t byte = expect.hide(200);
    int8_t small = expect.hide(-100);
    expect(sycl::abs(small) == 100 && sycl::abs_diff(byte, uint8_t(250)) == 50);
    expect(sycl::add_sat(top, 1) == top && sycl::add_sat(bottom, -1) == bottom && sycl::add_sat(top, bottom) == -1);
    expect(sycl::add_sat(byte, byte) == 255 && sycl::add_sat(small, small) == -128 && sycl::add_sat(full, 0u) == full);
    expect(sycl::sub_sat(1u, full) == 0 && sycl::sub_sat(0, bottom) == top && sycl::sub_sat(bottom, 1) == bottom);
    expect(sycl::hadd(top, top - 1) == top - 1 && sycl::rhadd(top, top - 1) == top && sycl::hadd(full, full) == full);
    expect(sycl::mul_hi(full, full) == full - 1 && sycl::mul_hi(bottom, 2) == -1 && sycl::mad_hi(top, 4, 5) == 6);
    expect(sycl::mad_sat(top, 2, bottom) == top - 1 && sycl::mad_sat(top, -2, 0) == bottom);
    expect(sycl::mad_sat(byte, byte, byte) == 255 && sycl::mad_sat(small, int8_t(2), int8_t(100)) == -100);
    expect(sycl::clz(byte) == 0 && sycl::clz(top) == 1 && sycl::clz(full + 1) == 32 && sycl::ctz(byte) == 3);
    expect(sycl::popcount(small) == 4 && sycl::rotate(byte, uint8_t(12)) == 0x8c && sycl::rotate(bottom, 1) == 1);
    expect(sycl::upsample(small, byte) == -25400 && sycl::mad24(int(small), 1000, 1) == -99999);
    expect.same(sycl::clamp(int4{bottom, -1, 5, top}, 0, 9), {0, 0, 5, 9});
    expect.same(sycl::max(sycl::uint2{full, 1}, 7), {full, 7});
  });

  expect.report(q);
}
