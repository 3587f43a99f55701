// Every way to make a buffer, and where its contents go when it is destroyed.
// stdout: done
#include "check.hpp"
#include <list>
using namespace sycl;

queue q;

template <class Allocator> void increment(buffer<int, 1, Allocator> data) {
  q.submit([&](handler &cgh) {
    accessor cells{data, cgh};
    cgh.parallel_for(data.get_range(), [=](id<1> i) { cells[i] += 1; });
  });
}

int live_blocks = 0;
template <class T> struct counting_allocator {
  using value_type = T;
  T *allocate(size_t count) { return ++live_blocks, new T[count]; }
  void deallocate(T *block, size_t) { --live_blocks, delete[] block; }
};

void sources() {
  std::vector<int> container{1, 2};
  increment(buffer{container});
  CHECK(holds(container, {2, 3}));
  increment(buffer{container.data(), range{2}, counting_allocator<int>()});
  {
    buffer borrowing{container, counting_allocator<int>()};
    buffer<int, 1, counting_allocator<int>> owning{range{2}};
    CHECK(live_blocks == 1);
  }
  CHECK(holds(container, {3, 4}) && live_blocks == 0);

  const std::array<int, 2> constant{5, 6};
  std::list<int> linked{7, 8};
  std::istringstream text("9 10");
  buffer from_constant{constant};
  buffer from_list{linked.begin(), linked.end()};
  buffer from_stream{std::istream_iterator<int>(text), std::istream_iterator<int>()};
  for (buffer<int> each : {from_constant, from_list, from_stream})
    increment(each);
  CHECK(holds(host_accessor(from_constant), {6, 7}));
  CHECK(holds(host_accessor(from_list), {8, 9}) && holds(host_accessor(from_stream), {10, 11}));

  std::shared_ptr<int[]> shared(new int[2]{1, 2});
  increment(buffer{shared, range{2}});
  CHECK(shared[1] == 3 && shared.use_count() == 1);
  buffer<int> sole_owner{std::make_unique<int>(4), range{1}};
  increment(sole_owner);
  CHECK(sole_owner.get_host_access()[0] == 5);
  CHECK_THROWS(memory_allocation, buffer<int, 2>{range{1 << 16, 1 << 16}});
}

template <class Configure> std::vector<int> after_increment(Configure configure) {
  std::vector<int> values{1, 2};
  {
    buffer data{values};
    configure(data);
    increment(data);
    data.get_host_access();
  }
  return values;
}

void final_data() {
  std::vector<int> appended;
  int elsewhere[2] = {};
  std::shared_ptr<int[]> weakly(new int[2]);
  CHECK(holds(after_increment([](auto &data) { data.set_write_back(false); }), {1, 2}));
  CHECK(holds(after_increment([](auto &data) { data.set_final_data(nullptr); }), {1, 2}));
  CHECK(holds(after_increment([&](auto &data) { data.set_final_data(elsewhere); }), {1, 2}));
  after_increment([&](auto &data) { data.set_final_data(std::back_inserter(appended)); });
  after_increment([&](auto &data) { data.set_final_data(std::weak_ptr<int[]>(weakly)); });
  CHECK(holds(elsewhere, {2, 3}) && holds(appended, {2, 3}) && weakly[1] == 3);
  buffer<int>{range{2}}.set_final_data(elsewhere);
  CHECK(holds(elsewhere, {2, 3}));
}

void synchronised_by_host_accessor() {
  std::vector<int> values{1, 2};
  buffer data{values};
  increment(data);
  data.get_host_access(read_only);
  CHECK(holds(values, {2, 3}));
  data.get_host_access()[0] = 7;
  CHECK(holds(values, {7, 3}));
}

void made_inside_command_group() {
  int value = 1;
  q.submit([&](handler &cgh) {
    buffer local{&value, range{1}};
    accessor cell{local, cgh};
    cgh.single_task([=] { cell[0] += 1; });
  });
  CHECK(value == 2);
}

void parts() {
  std::vector<int> values{0, 1, 2, 3, 4, 5};
  {
    buffer<int, 2> whole{values.data(), range{3, 2}};
    buffer top{whole, id{0, 0}, range{1, 2}}, rest{whole, id{1, 0}, range{2, 2}};
    CHECK(rest.is_sub_buffer() && !whole.is_sub_buffer() && rest.byte_size() == 16 && top != rest);
    // Sub-buffers that do not overlap can be in use on both sides at once.
    host_accessor held{top};
    increment(rest.reinterpret<int, 1>());
    q.wait();
    held[0][1] = 50;
    CHECK_THROWS(invalid, buffer(whole, id{0, 0}, range{2, 1}));
    CHECK_THROWS(invalid, buffer(whole, id{2, 0}, range{2, 2}));
    CHECK_THROWS(invalid, buffer(rest, id{0, 0}, range{1, 2}));
    CHECK_THROWS(invalid, whole.reinterpret<double>(range{2}));
    CHECK_THROWS(invalid, top.reinterpret<int3, 1>());
  }
  CHECK(holds(values, {0, 50, 3, 4, 5, 6}));

  buffer<char> bytes{range{8}};
  buffer odd{bytes, id{1}, range{4}};
  CHECK_THROWS(invalid, q.submit([&](handler &cgh) { accessor{odd, cgh}; }));
}

void properties() {
  int in_place[2] = {1, 2}, guarded = 1;
  buffer direct{in_place, range{2}, property::buffer::use_host_ptr()};
  increment(direct);
  CHECK(host_accessor(direct).get_pointer() == in_place && direct.has_property<property::buffer::use_host_ptr>());

  std::mutex lock;
  buffer locked{&guarded, range{1}, {property::buffer::use_mutex(lock)}};
  for (int round = 0; round < 2; ++round) {
    increment(locked);
    q.wait();
    std::lock_guard guard(*locked.get_property<property::buffer::use_mutex>().get_mutex_ptr());
    guarded *= 10;
  }
  CHECK(host_accessor(locked)[0] == 210);

  buffer<int> bound{range{1}, property::buffer::context_bound(context())};
  CHECK_THROWS(invalid, increment(bound));
}

int main() {
  sources();
  final_data();
  synchronised_by_host_accessor();
  made_inside_command_group();
  parts();
  properties();
  std::cout << "done\n";
}
