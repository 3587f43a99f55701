#include "scenario.hpp"

#include <atomic>
#include <memory>
#include <numeric>
#include <vector>
using namespace sycl;

// says: reads `data[0]`
// says: in_order
SCENARIO(kernel_after_kernel) {
  int *data = malloc_device<int>(8, q);
  event filled = q.parallel_for(8, [=](id<1> i) { data[i] = 1; });
  q.parallel_for(8, faulty ? event{} : filled, [=](id<1> i) { data[i] *= 2; }); // finding: missing-dependency
  q.wait();
  free(data, q);
}

SCENARIO(kernel_before_its_input) {
  int *data = malloc_device<int>(8, q), values[8] = {};
  if (!faulty)
    q.copy(values, data, 8).wait();
  q.parallel_for(8, [=](id<1> i) { data[i] = data[i] * 2; });
  if (faulty)
    q.copy(values, data, 8); // finding: missing-dependency
  q.wait();
  free(data, q);
}

SCENARIO(two_inputs_one_mistake) {
  queue ordered{property::queue::in_order()};
  queue &used = faulty ? q : ordered;
  std::vector<int> ones(8, 1);
  int *a = malloc_device<int>(8, used), *b = malloc_device<int>(8, used);
  used.copy(ones.data(), a, 8);
  used.copy(ones.data(), b, 8);
  used.parallel_for(8, [=](id<1> i) { a[i] += b[i]; }); // finding: missing-dependency
  used.wait();
  free(a, used);
  free(b, used);
}

// says: different queues
SCENARIO(two_in_order_queues) {
  SHARED(int, data, 1);
  queue first{property::queue::in_order()}, second{property::queue::in_order()};
  first.single_task([=] { *data = 1; });
  (faulty ? second : first).single_task([=] { *data = 2; }); // finding: missing-dependency
  first.wait();
  second.wait();
}

SCENARIO(interleaved_halves) {
  SHARED(char, data, 17);
  q.parallel_for(8, [=](id<1> i) { data[2 * i] = 1; });
  q.parallel_for(8, [=](id<1> i) { data[2 * i + 1 + faulty] = 2; }); // finding: missing-dependency
}

SCENARIO(diamond) {
  SHARED(int, data, 3);
  event top = q.single_task([=] { data[0] = 1; });
  event left = q.single_task(top, [=] { data[1] = data[0]; });
  event right = q.single_task(top, [=] { data[2] = data[0]; });
  q.single_task({left, faulty ? left : right}, [=] { data[0] = 5; }); // finding: missing-dependency
}

// says: an earlier submission from the same line
SCENARIO(time_steps) {
  SHARED(int, data, 8);
  for (int step = 0; step < 3; ++step) {
    event done = q.parallel_for(8, [=](id<1> i) { data[i] += 1; }); // finding: missing-dependency
    if (!faulty)
      done.wait();
  }
}

SCENARIO(ordered_through_a_buffer) {
  SHARED(int, data, 1);
  buffer<int> token{1};
  q.submit([&](handler &cgh) {
    accessor out{token, cgh, write_only};
    cgh.single_task([=] { out[0] = *data = 1; });
  });
  q.submit([&](handler &cgh) {
    if (!faulty)
      accessor in{token, cgh, read_only};
    cgh.single_task([=] { *data = 2; }); // finding: missing-dependency
  });
}

SCENARIO(atomics_from_two_kernels) {
  SHARED(int, count, 1);
  for (int k = 0; k < 2; ++k)
    q.parallel_for(8, [=](id<1>) {
      atomic_ref<int, memory_order::relaxed, memory_scope::device> { *count }
      ++;
    });
}

// says: the host task reads `result[2]`
SCENARIO(host_task_before_the_copy) {
  SHARED(int, data, 4);
  std::vector<int> result(4);
  int seen = 0;
  event copied = q.copy(data, result.data(), 4);
  q.submit([&](handler &cgh) {
    if (!faulty)
      cgh.depends_on(copied);
    cgh.host_task([&] { seen = result[2]; }); // finding: missing-dependency
  });
  q.wait();
}

// says: the host reads `answer` without a wait for the host task
SCENARIO(result_of_a_host_task) {
  int answer = 0;
  q.submit([&](handler &cgh) { cgh.host_task([&] { answer = 42; }); });
  if (!faulty)
    q.wait();
  std::printf("%d\n", answer); // finding: missing-wait
  q.wait();
}

SCENARIO(host_tasks_share_an_atomic) {
  std::atomic<int> count{0};
  for (int k = 0; k < 2; ++k)
    q.submit([&](handler &cgh) { cgh.host_task([&] { std::cout << ++count << '\n'; }); });
  std::cout << count << '\n';
  q.wait();
}

// says: the host reads `result[0]`
SCENARIO(library_reads_the_copy) {
  SHARED(int, data, 8);
  std::vector<int> result(8);
  event copied = q.memcpy(result.data(), data, 8 * sizeof(int));
  if (!faulty)
    copied.wait();
  std::printf("%d\n", std::accumulate(result.begin(), result.end(), 0)); // finding: missing-wait
  q.wait();
}

SCENARIO(source_reused_too_early) {
  SHARED(int, data, 2);
  int value = 1;
  event copied = q.memcpy(data, &value, sizeof value);
  std::printf("%d\n", value);
  if (!faulty)
    copied.wait();
  value = 2; // finding: missing-wait
  q.wait();
}

SCENARIO(waits_for_the_wrong_event) {
  SHARED(int, data, 2);
  event first = q.single_task([=] { data[0] = 1; });
  q.single_task([=] { data[1] = 2; });
  first.wait();
  std::printf("%d\n", data[faulty]); // finding: missing-wait
}

SCENARIO(printf_reads_a_string) {
  SHARED(char, text, 8);
  event written = q.single_task([=] { text[0] = 'a'; });
  if (!faulty)
    written.wait();
  std::printf("%s\n", text); // finding: missing-wait
}

// says: `data` is freed without a wait
SCENARIO(freed_while_in_use) {
  int *data = malloc_device<int>(8, q), *other = malloc_device<int>(8, q), *unused = malloc_device<int>(8, q);
  q.parallel_for(8, [=](id<1> i) { data[i] = other[i] = 1; });
  free(unused, q);
  if (!faulty)
    q.wait();
  free(data, q); // finding: missing-wait
  free(other, q);
}

SCENARIO(vector_destroyed_during_the_copy) {
  SHARED(int, data, 8);
  auto *staging = new std::vector<int>(8, 1);
  q.copy(staging->data(), data, 8);
  if (!faulty)
    q.wait();
  delete staging; // finding: missing-wait
}

static void upload(queue &q, int *data, bool waits) {
  int values[4] = {1, 2, 3, 4};
  q.memcpy(data, values, sizeof values); // finding: missing-wait
  if (waits)
    q.wait();
}

SCENARIO(array_out_of_scope_during_the_copy) {
  SHARED(int, data, 4);
  upload(q, data, !faulty);
}

SCENARIO(polling_is_waiting) {
  SHARED(int, data, 1);
  event done = q.single_task([=] { *data = 1; });
  while (done.get_info<info::event::command_execution_status>() != info::event_command_status::complete) {
  }
  ++*data;
}

SCENARIO(host_accessor_is_waiting) {
  SHARED(int, data, 1);
  buffer<int> token{1};
  q.submit([&](handler &cgh) {
    accessor out{token, cgh, write_only};
    cgh.single_task([=] { out[0] = *data = 1; });
  });
  if (!faulty)
    host_accessor{token};
  ++*data; // finding: missing-wait
}

SCENARIO(command_keeps_its_shared_pointer) {
  buffer<int> values{1};
  q.submit([&](handler &cgh) { cgh.copy(std::make_shared<int>(3), accessor{values, cgh, write_only}); });
  SHARED(int, data, 1);
  q.single_task([=] { *data = 1; });
  auto counter = std::make_shared<int>(0);
  q.submit([&](handler &cgh) { cgh.host_task([=] { ++*counter; }); });
  counter.reset();
  free(malloc_shared<int>(1, q), q);
}

// says: `d`, which has only 8 bytes
SCENARIO(allocated_in_bytes) {
  float values[8] = {};
  float *d = static_cast<float *>(malloc_device(faulty ? 8 : sizeof values, q));
  q.memcpy(d, values, sizeof values).wait(); // finding: out-of-bounds
  free(d, q);
}

// says: `result`, which has only 0 bytes
SCENARIO(vector_only_reserved) {
  SHARED(int, data, 8);
  std::vector<int> result;
  if (faulty)
    result.reserve(8);
  else
    result.resize(8);
  q.copy(data, result.data(), 8).wait(); // finding: out-of-bounds
}

SCENARIO(copy_of_several_rows_and_members) {
  SHARED(int, data, 8);
  struct {
    int first, second;
  } pair{};
  int rows[2][4] = {}, &corner = rows[0][0];
  q.copy(&pair.first, data, 2).wait();
  q.copy(&corner, data, 8).wait();
}

SCENARIO(copy_from_freed_memory) {
  int *d = malloc_device<int>(1, q), value;
  if (faulty)
    free(d, q);
  q.copy(d, &value, 1).wait(); // finding: use-after-free
  if (!faulty)
    free(d, q);
}

SCENARIO(fill_of_host_memory) {
  SHARED(int, data, 4);
  std::vector<int> values(4);
  q.fill(faulty ? values.data() : data, 1, 4).wait(); // finding: device-access-to-host-memory
}

// says: warning: the `memcpy` reads and writes the same bytes of `data`
SCENARIO(elements_moved_up_in_place) {
  SHARED(int, data, 8);
  q.memcpy(data + (faulty ? 3 : 4), data, 4 * sizeof(int)).wait(); // finding: overlapping-copy
}

SCENARIO(columns_copied_within_one_buffer) {
  int values[3][4] = {};
  buffer<int, 2> grid(&values[0][0], range<2>(3, 4));
  q.submit([&](handler &cgh) { // finding: overlapping-copy
    accessor left(grid, cgh, range<2>(2, 2), read_only);
    accessor right(grid, cgh, range<2>(2, 2), id<2>(1, faulty ? 1 : 2), write_only);
    cgh.copy(left, right);
  });
  q.submit([&](handler &cgh) { cgh.copy(accessor(grid, cgh, read_only), &values[0][0]); }).wait();
}
