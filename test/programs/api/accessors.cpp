// Subscripts, ranges, iterators, placeholders, conversions and deduction, for each kind of accessor.
// stdout: done
#include "check.hpp"
using namespace sycl;

using Constant = accessor<int, 1, access_mode::read, target::constant_buffer>;
static_assert(std::is_same_v<decltype(Constant().get_pointer()), constant_ptr<int>>);

queue q;

static_assert(std::is_trivially_copyable_v<accessor<int, 2>> && std::is_trivially_copyable_v<local_accessor<int>>);
static_assert(std::is_convertible_v<accessor<int>, accessor<const int>>);
static_assert(std::is_convertible_v<accessor<const int>, accessor<int, 1, access_mode::read>>);
static_assert(!std::is_convertible_v<accessor<const int>, accessor<int>>);
static_assert(std::is_convertible_v<host_accessor<int>, host_accessor<const int>>);
static_assert(std::is_convertible_v<local_accessor<int>, local_accessor<const int>>);

void ranged() {
  std::vector<int> values(2 * 3 * 4);
  std::iota(values.begin(), values.end(), 0);
  buffer<int, 3> cube{values.data(), range{2, 3, 4}};
  buffer<int> seen{range{4}};
  q.submit([&](handler &cgh) {
    accessor corner{cube, cgh, {1, 2, 2}, {1, 1, 2}, read_only};
    accessor out{seen, cgh, write_only, no_init};
    static_assert(std::is_same_v<decltype(corner[0][0][0]), const int &>);
    CHECK(corner.size() == 4 && corner.get_offset() == id(1, 1, 2) && !corner.is_placeholder());
    CHECK(out.has_property<property::no_init>() && !corner.has_property<property::no_init>());
    cgh.single_task([=] {
      out[0] = corner[0][1][0];
      out[1] = corner[{0, 0, 1}];
      out[2] = corner.get_multi_ptr<access::decorated::no>()[18];
      out[3] = 0;
      for (int value : corner)
        out[3] += value;
    });
  });
  CHECK(holds(host_accessor(seen, read_only), {22, 19, 18, 82}));

  // no_init gives up only the elements in the accessor's range.
  q.submit([&](handler &cgh) {
    accessor column{cube, cgh, range{2, 1, 1}, id{0, 0, 1}, write_only, no_init};
    cgh.parallel_for(column.get_range(), [=](item<3> at) { column[at] = -1; });
  });
  host_accessor edge{cube, range{2, 1, 3}};
  CHECK(holds(edge, {0, -1, 2, 12, -1, 14}));
  std::sort(edge.rbegin(), edge.rend());
  CHECK(holds(edge, {14, 12, 2, 0, -1, -1}) && edge.cend() - edge.begin() == 6);

  CHECK_THROWS(invalid, host_accessor(seen, range{2}, id{3}));
  CHECK_THROWS(invalid, host_accessor(seen, read_only, no_init));
}

struct doubler {
  accessor<int> cells;
  void operator()(id<1> i) const { cells[i] *= 2; }
};

void placeholders() {
  std::vector<int> values{1, 2, 3};
  {
    buffer data{values};
    doubler kernel;
    CHECK(kernel.cells.empty());
    kernel.cells = accessor{data};
    CHECK(kernel.cells.is_placeholder() && kernel.cells == accessor<int>(kernel.cells));
    CHECK_THROWS(kernel_argument, q.parallel_for(3, kernel));
    q.submit([&](handler &cgh) {
      cgh.require(kernel.cells);
      cgh.parallel_for(3, kernel);
    });
    q.submit([&](handler &cgh) {
      accessor on_host{data, cgh, read_write_host_task};
      cgh.host_task([=] { std::reverse(on_host.begin(), on_host.end()); });
    });
  }
  CHECK(holds(values, {6, 4, 2}));
}

void scalars_and_local_memory() {
  int total = 5, hits = 0;
  {
    buffer<int> sum{&total, 1}, counter{&hits, 1};
    q.submit([&](handler &cgh) {
      accessor<int, 0> result{sum, cgh};
      auto count = counter.get_access<access::mode::atomic>(cgh);
      local_accessor<int, 0> base{cgh};
      local_accessor<int, 2> tile{{2, 3}, cgh};
      cgh.parallel_for(nd_range<2>{{2, 3}, {2, 3}}, [=](nd_item<2> at) {
        count[0].fetch_add(1);
        tile[at.get_local_id()] = at.get_local_linear_id();
        if (at.get_group().leader())
          base = 100;
        group_barrier(at.get_group());
        if (at.get_local_linear_id() == 5)
          result = result + base + tile[1][0] + *(tile.end() - 1);
      });
    });
    host_accessor<int, 0> result{sum};
    result = result + 1000;
  }
  CHECK(total == 1113 && hits == 6);
}

void host_accessor_lifetime() {
  host_accessor<int> survivor;
  {
    buffer<int> data{range{2}};
    auto legacy = data.get_access<access::mode::discard_write>();
    legacy[0] = legacy[id(1)] = 7;
    legacy = {};
    host_accessor one{data, read_only}, other{data, read_only};
    CHECK(one[0] + other[1] == 14);
    one = other = {};
    survivor = data.get_host_access();
  }
  CHECK(holds(survivor, {7, 7}));
}

int main() {
  ranged();
  placeholders();
  scalars_and_local_memory();
  host_accessor_lifetime();
  std::cout << "done\n";
}
