// Ids, ranges and items: their arithmetic, padded groups, offsets and pointers.
// stdout: 19 passed
#include "expect.hpp"
using namespace sycl;

static_assert(range<3>(2, 3, 4).size() == 24 && id<2>(1, 2) + 3 == id<2>(4, 5));
static_assert(std::is_same_v<decltype(id<1>(3) * 0.5f), float> && std::is_same_v<decltype(id<1>(3) * 2), id<1>>);
static_assert(std::is_same_v<decltype(range{1, 2}), range<2>> && !std::is_convertible_v<id<2>, size_t>);
static_assert(!std::is_convertible_v<int *, raw_global_ptr<int>> && std::is_convertible_v<int *, global_ptr<int>>);

int main() {
  queue q{property::queue::in_order{}};
  Expect expect(q);
  int *visits = malloc_shared<int>(7 * 11 * 13, q);

  q.single_task([=] {
    id<3> a = expect.hide(id<3>(9, 8, 7));
    expect(a % range<3>(2, 3, 4) == id<3>(1, 2, 3));
    expect(20 - a == id<3>(11, 12, 13));
    expect((a < 8) == id<3>(0, 0, 1));
    expect((a << 1 | 1) == id<3>(19, 17, 15));
    expect(a++ == id<3>(9, 8, 7) && (a /= 2) == id<3>(5, 4, 4));
    expect(a[expect.hide(2)] == 4);
  });

  q.fill(visits, 0, 7 * 11 * 13);
  q.parallel_for(range<3>(7, 11, 13), [=](item<3> it) {
    expect(it.get_linear_id() == (it[0] * 11 + it[1]) * 13 + it[2] && it.get_range() == range<3>(7, 11, 13));
    ++visits[it.get_linear_id()];
  });
  q.parallel_for(1001, [=](int i) { ++visits[i]; });
  // The second operand must not be evaluated for the last work-item.
  q.parallel_for(1001, [=](id<1> i) { expect((i < 1000 && visits[i + 1] == 2) == (i != 1000)); }).wait();
  expect(std::count(visits, visits + 1001, 2) == 1001);

  q.submit([&](handler &cgh) {
    cgh.parallel_for(range<2>(3, 5), id<2>(10, 20), [=](item<2> it) {
      expect(it.get_linear_id() == (it[0] - 10) * 5 + it[1] - 20 && it[0] < 13 && it[1] < 25);
    });
  });

  q.parallel_for(nd_range<3>({4, 6, 10}, {2, 3, 5}, {1, 2, 3}), [=](nd_item<3> it) {
    group<3> g = it.get_group();
    expect(it.get_global_id() == g.get_group_id() * g.get_local_range() + g.get_local_id() + id<3>(1, 2, 3));
    expect(it.get_group_linear_id() == g[0] * 4 + g[1] * 2 + g[2] && g.get_group_linear_range() == 8);
    expect(it.get_local_linear_id() == it.get_local_id(0) * 15 + it.get_local_id(1) * 5 + it.get_local_id(2));
    expect(it.get_global_linear_id() < 240 && it.get_nd_range().get_group_range() == range<3>(2, 2, 2));
    size_t size = 1;
    for (int dimension = 0; dimension < expect.hide(3); ++dimension)
      size *= it.get_global_range(dimension);
    expect(size == 240);
  });

  q.submit([&](handler &cgh) {
     local_accessor<int> tile{4, cgh};
     cgh.parallel_for(nd_range<1>(4, 4), [=](nd_item<1> it) {
       auto spaces_of = [](const int *pointer) {
         using access::address_space, access::decorated;
         return 100 * bool(address_space_cast<address_space::global_space, decorated::no>(pointer)) +
                10 * bool(address_space_cast<address_space::local_space, decorated::no>(pointer)) +
                bool(address_space_cast<address_space::private_space, decorated::no>(pointer));
       };
       int mine = 0;
       expect(spaces_of(visits + it.get_local_id(0)) == 100 && spaces_of(&tile[it.get_local_id(0)]) == 10);
       expect(spaces_of(&mine) == 1 && spaces_of(nullptr) == 0);
     });
   }).wait();

  q.single_task([=] {
    auto first = address_space_cast<access::address_space::global_space, access::decorated::no>(visits);
    auto third = first + 2;
    *third++ = 40;
    raw_generic_ptr<const int> generic = first;
    expect(generic[2] == 40 && third - first == 3 && first < third);
    span<int> middle = span<int, 6>(visits, 6).subspan<1, 3>();
    expect(middle.size() == 3 && middle[1] == 40 && middle.back() == 2);
  });

  expect.report(q);
  free(visits, q);
}
