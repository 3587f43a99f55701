// USM allocation and queries, and explicit copies and fills of USM and of buffers.
// stdout: done
#include "check.hpp"
using namespace sycl;

queue q{property::queue::in_order()};

void allocation() {
  context within = q.get_context(), other;
  device cpu(cpu_selector_v);
  char *aligned = aligned_alloc_device<char>(4096, 10, cpu, within);
  void *pinned = sycl::malloc(8, q, usm::alloc::host);
  CHECK(reinterpret_cast<std::uintptr_t>(aligned) % 4096 == 0);
  CHECK(get_pointer_type(aligned + 9, within) == usm::alloc::device && get_pointer_device(aligned, within) == cpu);
  CHECK(get_pointer_type(aligned + 10, within) == usm::alloc::unknown);
  CHECK(get_pointer_type(pinned, within) == usm::alloc::host && get_pointer_type(pinned, other) == usm::alloc::unknown);
  CHECK_THROWS(invalid, get_pointer_device(&cpu, within));
  CHECK_THROWS(invalid, malloc_shared(4, cpu, other));
  CHECK(!malloc_device<double>(1 << 29, q) && !malloc_shared(-1, q) && !aligned_alloc_host(24, 8, within));
  free(aligned, within);
  free(pinned, q);
  free(nullptr, q);
  CHECK(get_pointer_type(pinned, within) == usm::alloc::unknown);
}

void usm_operations() {
  using allocator = usm_allocator<int, usm::alloc::shared>;
  std::vector<int, allocator> values(7, q);
  CHECK(values.get_allocator() == usm_allocator<char, usm::alloc::shared>(q));
  int *staged = malloc_device<int>(6, q);
  q.fill(staged, std::array{1, 2, 3}, 2);
  q.memset(staged + 5, 0xff, sizeof(int));
  q.mem_advise(staged, 4, 0);
  q.copy(staged, values.data() + 1, 6);
  q.single_task([first = values.data()] { *first = 9; }).wait();
  CHECK(holds(values, {9, 1, 2, 3, 1, 2, -1}));
  free(staged, q);
}

void buffer_operations() {
  std::vector<int> values(6, 0);
  const int three[] = {1, 2, 3};
  buffer<int, 2> grid{values.data(), range{3, 2}};
  buffer<int> line{range{5}};
  std::shared_ptr<int> out(new int[5], std::default_delete<int[]>());

  q.submit([&](handler &cgh) { cgh.copy(three, accessor{grid, cgh, range{3, 1}, id{0, 1}, write_only}); });
  q.submit([&](handler &cgh) { cgh.fill(accessor{grid, cgh, range{2, 1}, id{1, 0}}, 8); });
  q.fill(accessor{line, no_init}, 5);
  q.copy(accessor{grid, range{3, 1}, id{0, 1}, read_only}, accessor{line});
  q.copy(std::make_shared<int>(4), accessor{line, range{1}, id{3}});
  q.copy(accessor{line, read_only}, out);
  q.update_host(accessor{grid}).wait();
  CHECK(holds(values, {0, 1, 8, 2, 8, 3}) && holds(span(out.get(), 5), {1, 2, 3, 4, 5}) && out.use_count() == 1);
  CHECK_THROWS(invalid, q.copy(accessor{grid}, accessor{line}));
}

int main() {
  allocation();
  usm_operations();
  buffer_operations();
  std::cout << "done\n";
}
