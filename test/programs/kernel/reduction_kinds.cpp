// Reductions over USM, buffers and spans, with and without an identity.
// stdout: 8 passed
#include "expect.hpp"
using namespace sycl;

static_assert(known_identity_v<bit_and<>, uint8_t> == 255 && known_identity_v<minimum<int>, int> == INT32_MAX);
static_assert(!has_known_identity_v<bit_or<>, float> && has_known_identity_v<plus<>, half>);

struct Best {
  Best(float value, int index) : value(value), index(index) {}
  bool operator<(const Best &other) const { return value < other.value; }
  float value;
  int index;
};

struct Results {
  int sum = 1000, untouched = 7, reset = 7, bins[5] = {1, 1, 1, 1, 1};
  float product = 3, peaks[3];
  Best best{1e9f, -1}, worst[2] = {{0, -1}, {0, -1}};
  int2 corner{0, 0};
};

template <class Action> bool is_invalid(Action action) {
  try {
    action();
    return false;
  } catch (const exception &error) {
    return error.code() == errc::invalid;
  }
}

int main() {
  queue q{property::queue::in_order{}};
  Expect expect(q);
  Results *r = new (malloc_shared<Results>(1, q)) Results;
  property_list fresh{property::reduction::initialize_to_identity{}};

  // A prime size pads the last group.
  q.parallel_for(range<1>(20011), reduction(&r->sum, plus<>()), reduction(&r->product, 1.f, multiplies<>()),
                 reduction(&r->best, minimum<>()), [=](id<1> i, auto &sum, auto &product, auto &best) {
                   ++sum;
                   if (i % 5000 == 0)
                     product *= 2;
                   if (i > 300)
                     best.combine(Best(sycl::fabs(i - 777.f), i));
                 });
  q.parallel_for(nd_range<2>({40, 30}, {4, 3}), reduction(span<int, 5>(r->bins), plus<>()),
                 reduction(span(r->peaks), maximum<>(), fresh), reduction(span(r->worst), maximum<>()),
                 reduction(&r->corner, maximum<>()),
                 [=](nd_item<2> it, auto &bins, auto &peaks, auto &worst, auto &corner) {
                   int i = it.get_global_linear_id();
                   bins[i % 5] += i % 5;
                   peaks[i % 3].combine(-1.f - i);
                   worst[i % 2].combine(Best(i, i));
                   corner.combine(int2(it.get_global_id(0), it.get_global_id(1)));
                 });
  q.parallel_for(range<1>(0), reduction(&r->untouched, plus<>()), reduction(&r->reset, multiplies<>(), fresh),
                 [=](id<1>, auto &a, auto &b) { a += 1, b *= 2; })
      .wait();
  expect(r->sum == 21011 && r->product == 96 && r->best.index == 777);
  expect(r->bins[0] == 1 && r->bins[1] == 241 && r->bins[4] == 961);
  expect(r->peaks[0] == -1 && r->peaks[2] == -3 && r->worst[0].index == 1198 && r->worst[1].index == 1199);
  expect.same(r->corner, {39, 29});
  expect(r->untouched == 7 && r->reset == 1);

  unsigned divisor = 0;
  buffer<bool> all_small(range<1>{1});
  {
    buffer<unsigned> divisors(&divisor, 1);
    auto greatest_common = [](unsigned a, unsigned b) {
      while (b != 0)
        a = std::exchange(b, a % b);
      return a;
    };
    q.submit([&](handler &cgh) {
      cgh.parallel_for(range<2>(9, 11), reduction(divisors, cgh, 0, greatest_common),
                       reduction(all_small, cgh, logical_and<>(), fresh), [=](item<2> it, auto &gcd, auto &small) {
                         gcd.combine(84 + 30 * it.get_linear_id());
                         small.combine(it[1] < 11);
                       });
    });
  }
  expect(divisor == 6 && host_accessor(all_small)[0]);

  buffer<int> pair(range<1>{2});
  expect(is_invalid([&] { q.submit([&](handler &cgh) { reduction(pair, cgh, plus<>()); }); }));
  expect(is_invalid([&] { reduction(&r->best, minimum<>(), fresh); }));

  expect.report(q);
  free(r, q);
}
