// Each way uses an index, a size or a pointer whose low 32 bits alone would be within bounds.
#include <cstdint>
#include <cstring>
#include <string>
#include <sycl/sycl.hpp>
#include <vector>

int main(int, char **arguments) {
  const std::string way = arguments[1];
  const size_t far = size_t(way.size() > 0) << 32;
  sycl::queue q;
  int *data = sycl::malloc_shared<int>(16, q);
  int **kept = sycl::malloc_shared<int *>(1, q);
  *kept = reinterpret_cast<int *>(reinterpret_cast<uintptr_t>(data) + far);
  int *captured = *kept, local[4] = {};
  std::vector<int> numbers(4);
  sycl::buffer<int> buffer(4);

  if (way == "host-pointer") data[far] = 1;
  if (way == "host-constant") data[1ul << 30] = 1;
  if (way == "host-array") local[far + 1] = 1;
  if (way == "host-vector") numbers[unsigned(numbers[0]) - 1] = 1;
  if (way == "host-stored") **kept = 1;
  if (way == "host-size") std::memset(data, 0, far + 4);
  if (way == "host-accessor") sycl::host_accessor{buffer}[far] = 1;
  if (way == "pointer") q.single_task([=] { data[far + 1] = 1; });
  if (way == "negative") q.single_task([=] { data[-long(far)] = 1; });
  if (way == "steps") q.single_task([=] { int *at = data; for (int n = 0; n < 4; n++) at += far >> 4; *at = 1; });
  if (way == "stored") q.single_task([=] { **kept = 1; });
  if (way == "captured") q.single_task([=] { *captured = 1; });
  if (way == "array") q.single_task([=] { int own[4] = {}; *data = own[far]; });
  if (way == "size") q.single_task([=] { std::memset(data, 0, far + 4); });
  if (way == "accessor") q.submit([&](sycl::handler &h) { sycl::accessor all{buffer, h}; h.single_task([=] { all[far] = 1; }); });
  if (way == "command") q.memset(data, 0, far + 4);
  q.wait();
  sycl::free(data, q);
  sycl::free(kept, q);
}
