#include "scenario.hpp"

#include <algorithm>
#include <memory>
#include <vector>
using namespace sycl;

static void double_all(queue &q, buffer<int> &values) {
  q.submit([&](handler &cgh) {
    accessor a{values, cgh};
    cgh.parallel_for(values.get_range(), [=](id<1> i) { a[i] *= 2; });
  });
}

// says: the host writes `data[0]`
SCENARIO(loop_over_device_memory) {
  int *data = malloc<int>(8, q, faulty ? usm::alloc::device : usm::alloc::host);
  for (int i = 0; i < 8; ++i)
    data[i] = i; // finding: host-access-to-device-memory
  std::printf("%d\n", data[7]);
  free(data, q);
}

SCENARIO(vector_from_device_memory) {
  int *data = malloc<int>(8, q, faulty ? usm::alloc::device : usm::alloc::shared);
  q.fill(data, 1, 8).wait();
  std::vector<int> copy(data, data + 8); // finding: host-access-to-device-memory
  free(data, q);
}

SCENARIO(accessor_used_outside_its_kernel) {
  buffer<int> values{4};
  q.submit([&](handler &cgh) {
    accessor a{values, cgh};
    if (faulty)
      a[0] = 1; // finding: host-access-to-device-memory
    cgh.single_task([=] { a[1] = 1; });
  });
}

// says: the host reads `data[1]` after the memory was freed
SCENARIO(printed_after_free) {
  int *data = malloc_shared<int>(2, q);
  data[1] = 1;
  if (faulty)
    free(data, q);
  std::printf("%d\n", data[1]); // finding: use-after-free
  if (!faulty)
    free(data, q);
}

// says: the host uses `first[0]` after it was freed
// says: the memory is freed here
SCENARIO(pointer_into_a_vector_that_grew) {
  std::vector<int> values(4, 1);
  if (!faulty)
    values.reserve(5);
  int *first = values.data();
  values.push_back(2);
  std::printf("%d\n", *first); // finding: use-after-free
}

// says: the `memcpy` reads 16 bytes of `input` after it was freed
SCENARIO(copy_from_a_deleted_array) {
  SHARED(int, data, 4);
  int *input = new int[4]{};
  if (faulty)
    delete[] input;
  q.memcpy(data, input, 4 * sizeof(int)).wait(); // finding: use-after-free
  if (!faulty)
    delete[] input;
}

// says: the `memcpy` writes 32 bytes of `output`, which has only 8 bytes
SCENARIO(copy_into_a_block_counted_in_elements) {
  SHARED(int, data, 8);
  int *output = static_cast<int *>(std::malloc(faulty ? 8 : 8 * sizeof(int)));
  q.memcpy(output, data, 8 * sizeof(int)).wait(); // finding: out-of-bounds
  std::free(output);
}

// says: the host uses `results[8]`, which comes from a part of device memory that nothing has written
SCENARIO(range_rounded_down_leaves_a_gap) {
  int *data = malloc_device<int>(10, q);
  q.parallel_for(faulty ? 8 : 10, [=](id<1> i) { data[i] = i[0]; }).wait();
  std::vector<int> results(10);
  q.copy(data, results.data(), 10).wait();
  free(data, q);
  std::vector<int> kept = results;
  for (int i = 0; i < 10; ++i)
    if (results[i] != i) // finding: uninitialized-read
      break;
}

// says: the host uses `results[1]`
// says: this accessor discards the buffer's earlier values
SCENARIO(no_init_discards_what_the_kernel_skips) {
  std::vector<float> values(8, 1);
  buffer<float> data{values};
  q.submit([&](handler &cgh) {
    accessor a{data, cgh, write_only, faulty ? property_list{no_init} : property_list{}};
    cgh.parallel_for(4, [=](id<1> i) { a[2 * i[0]] = 2; });
  });
  host_accessor results{data, read_only};
  for (int i = 0; i < 8; ++i)
    std::cout << results[i] << '\n'; // finding: uninitialized-read
}

SCENARIO(unwritten_results_are_only_copied_or_replaced) {
  struct Padded {
    char tag;
    double value;
    unsigned low : 4, high : 4;
    bool flag;
  };
  Padded *data = malloc_device<Padded>(4, q), results[4];
  q.parallel_for(3, [=](id<1> i) { data[i].tag = 'a', data[i].value = 1; }).wait();
  for (int round = 0; round < 2; ++round) {
    q.copy(data, results, 4).wait();
    Padded last = results[3];
    last.value = results[3].value, last.flag = results[3].flag;
    std::printf("%c %f\n", results[2].tag, results[2].value + 1);
    results[0].low = 1;
    results[3].value = 0;
    std::printf("%f\n", results[3].value);
  }
  q.copy(data, results, 4).wait();
  q.fill(data, Padded{}, 4).wait();
  q.copy(data, results, 4).wait();
  std::printf("%f\n", results[3].value);
  free(data, q);
}

// says: the host reads `data[5]`, but `data` has 5 elements
SCENARIO(host_loop_one_too_far) {
  SHARED(int, data, 5);
  int sum = 0;
  for (int i = 0; i < 5 + faulty; ++i)
    sum += data[i]; // finding: out-of-bounds
}

SCENARIO(host_accessor_one_too_far) {
  buffer<int, 2> grid{{2, 3}};
  host_accessor cells{grid};
  std::fill(&cells[0][0], &cells[0][3], 0);
  cells[0][2 + faulty] = 1; // finding: out-of-bounds
}

// says: a second time
SCENARIO(freed_twice) {
  int *data = malloc_device<int>(1, q), *alias = faulty ? data : nullptr;
  free(data, q);
  free(alias, q); // finding: invalid-free
}

// says: 4 bytes into its allocation
SCENARIO(freed_after_increment) {
  int *data = malloc_shared<int>(2, q);
  free(data + faulty, q); // finding: invalid-free
}

SCENARIO(sycl_free_after_new) {
  int *data = faulty ? new int[2] : malloc_host<int>(2, q);
  free(data, q); // finding: invalid-free
}

// says: sycl::free
SCENARIO(delete_after_malloc_shared) {
  int *data = faulty ? malloc_shared<int>(2, q) : new int[2];
  delete[] data; // finding: invalid-free
}

SCENARIO(freed_in_another_context) {
  queue other = faulty ? queue{context{q.get_device()}, q.get_device()} : queue{q.get_context(), q.get_device()};
  free(malloc_device<int>(1, q), other); // finding: invalid-free
}

// says: the host reads `values[3]`
SCENARIO(result_read_inside_the_scope) {
  std::vector<int> values(4, 1);
  {
    buffer owner{values};
    double_all(q, owner);
    if (faulty)
      std::printf("%d\n", values[3]); // finding: buffer-owned-memory
  }
  std::printf("%d\n", values[3]);
}

SCENARIO(input_filled_after_the_buffer) {
  std::vector<int> values(4);
  if (!faulty)
    std::fill(values.begin(), values.end(), 1);
  buffer owner{values};
  if (faulty)
    std::fill(values.begin(), values.end(), 1); // finding: buffer-owned-memory
  double_all(q, owner);
}

SCENARIO(data_destroyed_before_the_buffer) {
  auto values = std::make_unique<std::vector<int>>(4, 1);
  buffer<int> owner{values->data(), range{4}};
  owner.set_write_back(false);
  if (faulty)
    values.reset(); // finding: buffer-owned-memory
}

// says: `values`, which has only 16 bytes
SCENARIO(buffer_range_in_bytes) {
  std::vector<int> values(4);
  buffer<int> owner{values.data(), range{faulty ? 4 * sizeof(int) : 4}}; // finding: out-of-bounds
}

SCENARIO(buffer_over_device_memory) {
  int *data = malloc<int>(4, q, faulty ? usm::alloc::device : usm::alloc::host);
  buffer<int>{data, range{4}}; // finding: host-access-to-device-memory
  free(data, q);
}

SCENARIO(buffer_over_an_unfinished_copy) {
  SHARED(int, data, 4);
  std::vector<int> values(4);
  event copied = q.copy(data, values.data(), 4);
  if (!faulty)
    copied.wait();
  buffer owner{values}; // finding: missing-wait
  q.wait();
}

SCENARIO(two_buffers_over_one_vector) {
  std::vector<int> values(4, 1);
  buffer input{values};
  buffer output{values}; // finding: buffer-owned-memory
  q.submit([&](handler &cgh) {
    accessor out{output, cgh};
    accessor<int> written = faulty ? accessor<int>{input, cgh} : out;
    cgh.parallel_for(4, [=](id<1> i) { out[i] = written[i] + 1; });
  });
}

SCENARIO(result_happens_to_equal_the_old_value) {
  int result = 0;
  buffer<int> owner{&result, 1};
  q.submit([&](handler &cgh) { cgh.fill(accessor{owner, cgh, write_only}, 0); }).wait();
  if (!faulty)
    owner.get_host_access();
  std::printf("%d\n", result); // finding: buffer-owned-memory
}

SCENARIO(unchanged_input_is_compared) {
  int in[4] = {1, 2, 3, 4}, out[4];
  buffer<int> input{in, range{4}}, output{out, range{4}};
  q.submit([&](handler &cgh) {
    accessor a{input, cgh}, b{output, cgh};
    cgh.parallel_for(4, [=](id<1> i) { b[i] = a[i]; });
  });
  host_accessor result{output};
  for (int i = 0; i < 4; ++i)
    assert(result[i] == in[i]);
}

SCENARIO(constant_input_is_never_written_back) {
  const std::vector<int> values(4, 1);
  buffer<int> owner{values.data(), range{4}};
  double_all(q, owner);
  assert(values[0] == 1);
  assert(host_accessor{owner}[0] == 2 && values[0] == 1);
}

SCENARIO(update_host_brings_the_data_back) {
  std::vector<int> values(4, 1);
  buffer owner{values};
  double_all(q, owner);
  if (!faulty)
    q.submit([&](handler &cgh) { cgh.update_host(accessor{owner, cgh, read_only}); });
  q.wait();
  std::printf("%d\n", values[0]); // finding: buffer-owned-memory
}

SCENARIO(host_pointer_shared_through_an_accessor) {
  std::vector<int> values(4, 1);
  buffer owner{values, property::buffer::use_host_ptr()};
  double_all(q, owner);
  host_accessor view{owner};
  view[0] = view[1] + values[2];
}

// says: cannot start
SCENARIO(second_host_accessor_behind_a_kernel) {
  std::vector<int> values(4, 1);
  buffer owner{values};
  auto first = std::make_unique<host_accessor<int>>(owner);
  if (!faulty)
    first.reset();
  double_all(q, owner);
  host_accessor second{owner}; // finding: deadlock
}

SCENARIO(readers_do_not_block_each_other) {
  std::vector<int> values(4, 1);
  buffer owner{values};
  host_accessor view{owner, read_only};
  q.submit([&](handler &cgh) {
     accessor a{owner, cgh, read_only};
     cgh.single_task([=] { (void)a[0]; });
   }).wait();
}

// says: 3 times in all
SCENARIO(allocated_in_a_loop) {
  for (int i = 0; i < 3; ++i) {
    int *data = malloc_device<int>(4, q); // finding: leak
    if (!faulty)
      free(data, q);
  }
  std::vector<int, usm_allocator<int, usm::alloc::shared>> managed(4, q);
}
