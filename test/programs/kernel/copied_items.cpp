// Copies of items and groups answer for where they came from, in a later kernel and on the host.
// stdout: device: 5 13 | 1 1 | 3 | 1 2 | 8 | 0 1 1 0 0 1
// stdout: host: 5 13 | 1 1 | 3 | 1 2 | 8 | 0 1 1 0 0 1
// stdout: h_item: 7 of 12, physical 1, logical 4, equal 1 0
// stdout: sum with the leader's sub-group: 6
#include <sycl/sycl.hpp>

using Item = sycl::nd_item<2>;

void describe(const Item *items, size_t *out) {
  const Item &item = items[29];
  sycl::sub_group lanes = item.get_sub_group();
  size_t answers[] = {item.get_global_id(0) + item.get_offset()[0],
                      item.get_global_id(1) + item.get_global_range(1),
                      item.get_group(0),
                      item.get_group()[1],
                      item.get_group_linear_id(),
                      lanes.get_local_linear_id(),
                      lanes.get_group_linear_range(),
                      item.get_local_range().size(),
                      item == items[28],
                      item == Item(item),
                      item.get_group() == items[20].get_group(),
                      item.get_group() == items[0].get_group(),
                      lanes == items[20].get_sub_group(),
                      lanes == items[28].get_sub_group()};
  for (int i = 0; i < 14; i++)
    out[i] = answers[i];
}

void print(const char *where, const size_t *a) {
  std::printf("%s: %zu %zu | %zu %zu | %zu | %zu %zu | %zu | %zu %zu %zu %zu %zu %zu\n", where, a[0], a[1], a[2], a[3],
              a[4], a[5], a[6], a[7], a[8], a[9], a[10], a[11], a[12], a[13]);
}

int main() {
  sycl::queue q;
  Item *items = sycl::malloc_shared<Item>(32, q);
  size_t *out = sycl::malloc_shared<size_t>(14, q);
  q.parallel_for(sycl::nd_range<2>({4, 8}, {2, 4}, {1, 0}), [=](Item item) [[sycl::reqd_sub_group_size(4)]] {
     new (items + item.get_global_linear_id()) Item(item);
   }).wait();
  q.single_task([=] { describe(items, out); }).wait();
  print("device", out);
  describe(items, out);
  print("host", out);

  auto *parts = sycl::malloc_shared<sycl::h_item<1>>(4, q);
  q.submit([&](sycl::handler &h) {
     h.parallel_for_work_group(sycl::range(4), sycl::range(3), [=](sycl::group<1> group) {
       group.parallel_for_work_item(sycl::range(5), [&](sycl::h_item<1> item) {
         if (item.get_local_id(0) == 4 && group.get_local_id(0) == 1)
           new (parts + group[0]) sycl::h_item<1>(item);
       });
     });
   }).wait();
  std::printf("h_item: %zu of %zu, physical %zu, logical %zu, equal %d %d\n", parts[2].get_global_id(0),
              parts[2].get_global_range(0), parts[2].get_physical_local_id(0), parts[2].get_local_id(0),
              parts[2] == parts[2], parts[2] == parts[3]);

  q.parallel_for(sycl::nd_range<1>(4, 4), [=](sycl::nd_item<1> item) {
     sycl::sub_group leaders = sycl::group_broadcast(item.get_group(), item.get_sub_group());
     size_t sum = sycl::reduce_over_group(leaders, item.get_local_id(0), sycl::plus<>());
     if (item.get_local_id(0) == 3)
       *out = sum + leaders.get_local_linear_id();
   }).wait();
  std::printf("sum with the leader's sub-group: %zu\n", *out);
  for (void *memory : {(void *)items, (void *)out, (void *)parts})
    sycl::free(memory, q);
}
