// The extensions of oneAPI and of Khronos that kernels can use.
// stdout: 23 passed
#include "expect.hpp"
#include <dpc_common.hpp>
#include <sycl/ext/oneapi/bfloat16.hpp>
using namespace sycl;
using namespace sycl::ext::oneapi;

static_assert(sizeof(::cl_ulong) == 8);

struct Totals {
  int sum = 100;
};

void check_bfloat16(Expect expect) {
  bfloat16 third = expect.hide(1.0f / 3), three = expect.hide(3);
  expect(bit_cast<uint16_t>(third) == 0x3eab && third * three == 1 && -third < 0);
  expect(bfloat16(expect.hide(257.0f)) == 256 && bfloat16(expect.hide(259.0f)) == 260);
  expect(isnan(bfloat16(bit_cast<float>(expect.hide(0x7f800001)))) && !isnan(third));
  expect(fma(third, three, bfloat16(-1)) == 0x1p-9f && sqrt(three + 1) == 2 && half(three++) == 3 && three == 4);
  marray<bfloat16, 2> pair{third, three};
  expect(fmax(pair * 2, marray<bfloat16, 2>(1))[1] == 8);
  expect(vec<bfloat16, 2>(three).convert<float>().y() == 4 && sizeof(vec<bfloat16, 4>) == 8);
}

void check_ballot(sub_group sg, Expect expect) {
  sub_group_mask odd = group_ballot(sg, sg.get_local_linear_id() % 2);
  expect(odd.size() == 8 && odd.count() == 4 && odd.find_low() == 1 && odd.find_high() == 7 && odd[3] && !odd[4]);
  expect((odd | odd >> 1).all() && (odd & ~odd).none() && (odd << 8).find_low() == 8 && group_ballot(sg).all());
  odd.reset_high();
  odd[0] = true;
  uint32_t bits;
  odd.extract_bits(bits);
  expect(bits == 0b00101011);
  odd.insert_bits(int8_t(-2), 4);
  odd.extract_bits(bits, 1);
  expect(bits == 0b01110101);
}

int main() {
  dpc_common::TimeInterval stopwatch;
  queue q{dpc_common::exception_handler,
          {sycl::property::queue::in_order{}, ext::oneapi::property::queue::discard_events{}}};
  Expect expect(q);
  int *data = malloc_shared<int>(64, q);
  std::iota(data, data + 64, 0);

  q.parallel_for(nd_range<2>({2, 16}, {2, 8}), [=](nd_item<2> it) [[intel::reqd_sub_group_size(8)]] {
    group<2> g = this_work_item::get_work_group<2>();
    sub_group sg = this_work_item::get_sub_group();
    int self = g.get_local_linear_id(), lane = sg.get_local_id();
    expect(khr::this_nd_item<2>().get_global_id() == it.get_global_id() && sg.get_group_linear_range() == 2);

    auto &tile = *group_local_memory_for_overwrite<int[2][8]>(g);
    auto &other = *group_local_memory_for_overwrite<int[2][8]>(g);
    tile[self / 8][lane] = self;
    other[self / 8][lane] = -self;
    auto &zeros = *group_local_memory<short[3]>(g);
    expect(tile[1][7 - lane] == 15 - lane && other[0][2] == -2);
    expect(zeros[2] == 0 && *group_local_memory<int>(g, 7) == 7);
    expect(group_local_memory_for_overwrite<Totals>(g)->sum == 100);

    expect(reduce_over_group(g, 1, ext::oneapi::plus<>()) == 16);
    expect(sg.shuffle(lane, 5) == 5 && sg.shuffle_xor(lane, 1) == (lane ^ 1));
    int below = sg.shuffle_up(lane, 2), above = sg.shuffle_down(lane, 2);
    expect((lane < 2 || below == lane - 2) && (lane > 5 || above == lane + 2));
    check_ballot(sg, expect);
  });

  q.parallel_for(nd_range<1>(8, 8), [=](nd_item<1> it) [[intel::reqd_sub_group_size(8)]] {
    sub_group sg = it.get_sub_group();
    int lane = sg.get_local_id();
    expect(sg.load(data + 8) == 8 + lane);
    int2 loaded = sg.load<2>(global_ptr<int>(data));
    expect.same(loaded, {lane, 8 + lane});
    sg.store<2>(data + 32, -loaded);
    sg.store(data + 48, 5);
    expect(data[40 + lane] == -8 - lane && data[48 + lane] == 5);
  });

  q.single_task([=] { check_bfloat16(expect); });
  while (!q.khr_empty())
    q.khr_flush();
  expect(data[33] == -1 && q.get_context() == platform().khr_get_default_context());
  expect(q.get_device().get_info<khr::info::device::max_work_group_range<2>>()[1] == (1 << 22) - 1);
  expect(stopwatch.Elapsed() > 0);
  expect.report(q);
  free(data, q);
}
