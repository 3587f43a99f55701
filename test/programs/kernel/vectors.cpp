// vec, swizzles, marray and half.
// stdout: 36 passed
#define SYCL_SIMPLE_SWIZZLES
#include "expect.hpp"
using namespace sycl;

static_assert(sizeof(float3) == 16 && alignof(float3) == 16 && sizeof(mfloat3) == 12 && sizeof(half) == 2);
static_assert(std::is_trivially_copyable_v<float4> && std::is_trivially_copyable_v<mint16>);
static_assert(std::is_same_v<decltype(half4() < half4()), short4> && std::is_same_v<decltype(!mint2()), mbool2>);
static_assert(std::is_same_v<decltype(vec{1.f, 2.f}), float2> && std::is_same_v<decltype(half() * 2), half>);
static_assert((int2(1, 2) * 3)[1] == 6);

int main() {
  queue q{property::queue::in_order{}};
  Expect expect(q);
  float *memory = malloc_shared<float>(12, q);
  std::iota(memory, memory + 12, 0.f);

  q.single_task([=] {
    float4 v = expect.hide(float4{1, 2, 3, 4});
    expect.same(2 * v - 1, {1, 3, 5, 7});
    expect.same(v > 2.5f, {0, 0, -1, -1});
    expect.same(float4(v.zw(), 9, v.x()), {3, 4, 9, 1});
    expect.same(v.lo() + v.hi(), {4, 6});
    expect.same(v.odd() * v.swizzle<elem::z, elem::z>(), {6, 12});
    expect.same<float3>(v.bgra().swizzle<3, 0, 1>(), {4, 3, 2});
    v = v.wzyx();
    v.xy() = v.yx();
    v.even() += 10;
    v.w()++;
    expect.same(v, {13, 4, 12, 2});
    v[expect.hide(1)] = 0;
    expect.same(!v, {0, -1, 0, 0});
    expect(v.swizzle<2>() == 12.f);
    expect.same((v > 3 && v < 13) || (v.wzyx() && 0), {0, 0, -1, 0});
    expect.same(v.lo() || v.yy(), {-1, 0});

    int8 wide(expect.hide(int4{1, 2, 3, 4}), int4(-8));
    expect.same<int4>(((wide >> 1) ^ 1).odd(), {0, 3, -3, -3});
    expect.same(expect.hide(uchar4{250, 1, 2, 3}) + 10, {4, 11, 12, 13});
    expect(expect.hide(uchar4{1, 2, 3, 4}).as<vec<uint32_t, 1>>()[0] == 0x04030201);

    float3 loaded;
    loaded.load(1, memory);
    (loaded * 2).store(2, global_ptr<float>(memory));
    expect(memory[6] == 6 && memory[8] == 10 && memory[9] == 9);
  });

  q.single_task([=] {
    float4 v = expect.hide(float4{-1.5f, -0.5f, 2.5f, 2.75f});
    expect.same(v.convert<int>(), {-1, 0, 2, 2});
    expect.same(v.convert<int, rounding_mode::rte>(), {-2, 0, 2, 3});
    expect.same(v.convert<int, rounding_mode::rtp>(), {-1, 0, 3, 3});
    expect.same(v.convert<int, rounding_mode::rtn>(), {-2, -1, 2, 2});
    int4 large = expect.hide(int4{16777219, -16777219, INT32_MAX, 5});
    expect.same(large.convert<float, rounding_mode::rtz>(), {16777218, -16777218, 2147483520, 5});
    expect.same(large.convert<float, rounding_mode::rtp>(), {16777220, -16777218, 2147483648, 5});
    expect.same(large.convert<float, rounding_mode::rtn>(), {16777218, -16777220, 2147483520, 5});
    float4 edges = expect.hide(float4{1e6f, -1e6f, 1e-10f, 1.0001f});
    expect.same(edges.convert<half, rounding_mode::rtp>().as<ushort4>(), {0x7c00, 0xfbff, 0x0001, 0x3c01});
  });

  q.single_task([=] {
    marray<int, 5> m = expect.hide(marray<int, 5>{mint2(1, 2), 3, mint2(4, 5)});
    expect.same(m * m % 7, {1, 4, 2, 2, 4});
    expect.same(m < 2 || (m > 3 && true), {true, false, false, true, true});
    expect.same(m >= 3, {false, false, true, true, true});
    marray<float, 40> many(expect.hide(2.f));
    many[39] = 5;
    many = sycl::fmax(many * many, 10.f);
    expect(std::accumulate(many.begin(), many.end(), 0.f) == 415);
  });

  q.single_task([=] {
    auto bits = [&](float x) { return bit_cast<uint16_t>(half(expect.hide(x))); };
    expect(bits(1.f) == 0x3c00 && bits(-2.f) == 0xc000 && bits(65504.f) == 0x7bff);
    expect(bits(65519.99f) == 0x7bff && bits(65520.f) == 0x7c00);
    expect(bits(1 + 0x1p-11f) == 0x3c00 && bits(1 + 0x3p-11f) == 0x3c02);
    expect(bits(0x1p-25f) == 0 && bits(0x1.01p-25f) == 1 && bits(0x3p-25f) == 2);
    half h = expect.hide(2048.f);
    expect(h + 1 == 2048 && h + 3 == 2052 && h + 1.f == 2049);
    expect(sycl::nextafter(h, half(0)) == 2047 && sycl::sqrt(h * 2) == 64);
    expect(!sycl::isnormal(half(1) / h / 16) && sycl::isinf(h * h));
    // Rounding to float first would make this a tie, which goes the other way.
    expect(sycl::fma(half(expect.hide(683.f)), half(3), half(0x1p-20f)) == 2050);
  });
  // Every half survives a trip through float.
  q.parallel_for(0x7c01,
                 [=](size_t bits) { expect(bit_cast<uint16_t>(half(float(bit_cast<half>(uint16_t(bits))))) == bits); });

  expect.report(q);
  free(memory, q);
}
