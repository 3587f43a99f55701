// Group functions and algorithms, over work-groups and over sub-groups of which the last is short.
// stdout: 27 passed
#include "expect.hpp"
using namespace sycl;

struct Triple {
  Triple(int first) : a(first), b(first + 1), c(first + 2) {}
  int a, b, c;
};

template <class Group> void check_collectives(Group g, Expect expect) {
  int self = g.get_local_linear_id(), size = g.get_local_linear_range();
  expect(group_broadcast(g, self + 5) == 5 && group_broadcast(g, self * 2.f, size - 1) == 2 * (size - 1));
  expect(group_broadcast(g, Triple(self), 1).c == 3);
  expect(reduce_over_group(g, self, plus<>()) == size * (size - 1) / 2);
  expect(reduce_over_group(g, float(self), -1.f, minimum<>()) == -1);
  expect(reduce_over_group(g, 1, 100 * self, plus<>()) == 100 * self + size);
  expect.same(reduce_over_group(g, int2{self, -self}, maximum<>()), {size - 1, 0});
  expect(inclusive_scan_over_group(g, self, plus<>()) == self * (self + 1) / 2);
  expect(inclusive_scan_over_group(g, 2, plus<>(), 100) == 102 + 2 * self);
  expect(exclusive_scan_over_group(g, self, maximum<>()) == (self ? self - 1 : INT32_MIN));
  expect(exclusive_scan_over_group(g, uint8_t(200), 7, plus<>()) == 7 + 200 * self);
  int votes = any_of_group(g, self == size - 1);
  votes += 2 * all_of_group(g, self, [](int x) { return x > 0; });
  votes += 4 * none_of_group(g, self == size);
  expect(votes == 5);
}

int main() {
  queue q{property::queue::in_order{}};
  Expect expect(q);

  q.parallel_for(nd_range<2>({6, 14}, {3, 7}), [=](nd_item<2> it) {
    check_collectives(it.get_group(), expect);
    expect(group_broadcast(it.get_group(), int(it.get_local_linear_id()), id<2>(2, 3)) == 17);
  });

  q.parallel_for(nd_range<1>(40, 20), [=](nd_item<1> it) [[sycl::reqd_sub_group_size(8)]] {
    sub_group sg = it.get_sub_group();
    int self = sg.get_local_id(), size = sg.get_local_range()[0], local = it.get_local_id(0);
    expect(self == local % 8 && sg.get_group_id() == local / 8 && size == (local < 16 ? 8 : 4));
    expect(sg.get_group_linear_range() == 3 && sg.get_max_local_range()[0] == 8);
    check_collectives(sg, expect);
    int left = shift_group_left(sg, local, 2), right = shift_group_right(sg, local);
    expect((self + 2 >= size || left == local + 2) && (self == 0 || right == local - 1));
    expect(permute_group_by_xor(sg, local, 3) == (local ^ 3));
    expect(select_from_group(sg, self, size - 1 - self) == size - 1 - self);
  });

  constexpr int count = 50;
  buffer<int> numbers(range<1>{4 * count});
  std::ptrdiff_t next = 0;
  for (int &number : host_accessor(numbers, no_init))
    number = next++;
  q.submit([&](handler &cgh) {
    accessor global(numbers, cgh);
    local_accessor<int> tile(count, cgh), sums(count, cgh);
    cgh.parallel_for(nd_range<1>(16, 16), [=](nd_item<1> it) {
      group<1> g = it.get_group();
      auto in_global = global.get_multi_ptr<access::decorated::yes>();
      auto first = tile.get_multi_ptr<access::decorated::yes>(), last = first + count;
      auto out = sums.get_multi_ptr<access::decorated::yes>();
      it.async_work_group_copy(first, in_global, count, 2).wait();
      expect(tile[count - 1] == 98);
      expect(joint_reduce(g, first, last, plus<>()) == 2450);
      expect(joint_reduce(g, first + 1, first + 4, 10, multiplies<>()) == 480);
      expect(joint_reduce(g, first, first, 3, plus<>()) == 3);
      expect(joint_any_of(g, first, last, [](int x) { return x == 98; }));
      expect(!joint_all_of(g, first, last, [](int x) { return x < 98; }));
      expect(joint_none_of(g, first, last, [](int x) { return x % 2; }));
      joint_exclusive_scan(g, first, last, out, 1, plus<>());
      expect(sums[0] == 1 && sums[count - 1] == 2353);
      expect(joint_inclusive_scan(g, first, last, out, plus<>()) - out == count);
      g.wait_for(g.async_work_group_copy(in_global + 2 * count, out, count));
      expect(global[2 * count + 3] == 12 && global[3 * count - 1] == 2450);
    });
  });

  expect.report(q);
}
