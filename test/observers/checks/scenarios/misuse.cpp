#include "scenario.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <vector>
using namespace sycl;

static queue beside(queue &q, bool apart) {
  return queue{apart ? context{q.get_device()} : q.get_context(), q.get_device()};
}

static void add_ten(queue &q, buffer<int> &values) {
  q.submit([&](handler &cgh) {
    accessor a{values, cgh};
    cgh.parallel_for(values.get_range(), [=](id<1> i) { a[i] += 10; });
  });
}

// says: another context
SCENARIO(foreign_pointer_kept_in_memory) {
  queue other = beside(q, faulty);
  SHARED(int, row, 4);
  SHARED(int *, rows, 1);
  int *foreign = malloc_host<int>(4, other);
  std::fill_n(foreign, 4, 1);
  rows[0] = foreign;
  q.parallel_for(4, [=](id<1> i) { row[i] = rows[0][i]; }).wait(); // finding: wrong-context
  free(foreign, other);
}

// says: the `copy` writes `data`
SCENARIO(every_command_on_the_wrong_queue) {
  queue other = beside(q, faulty);
  int *data = malloc_device<int>(4, other), values[4] = {};
  q.copy(values, data, 4).wait(); // finding: wrong-context
  q.parallel_for(4, [=](id<1> i) { data[i] += 1; }).wait();
  q.memset(data, 0, 16).wait();
  free(data, other);
}

SCENARIO(prefetch_in_another_context) {
  queue other = beside(q, faulty);
  SHARED(int, data, 4);
  other.prefetch(data, 16).wait(); // finding: wrong-context
}

// says: the reduction
SCENARIO(reduction_into_another_context) {
  queue other = beside(q, faulty);
  SHARED(int, sum, 1);
  other.parallel_for(8, reduction(sum, plus<>()), [=](id<1>, auto &r) { r += 1; }).wait(); // finding: wrong-context
}

// says: device memory of the GPU, and the queue is for the CPU
SCENARIO(fill_of_another_devices_memory) {
  queue cpu{cpu_selector_v};
  int *data = malloc<int>(4, q, faulty ? usm::alloc::device : usm::alloc::shared);
  cpu.fill(data, 1, 4).wait(); // finding: wrong-context
  free(data, q);
}

SCENARIO(foreign_pointer_that_no_kernel_follows) {
  queue other = beside(q, true), plain;
  SHARED(int, data, 4);
  int *foreign = malloc_shared<int>(4, other);
  plain.parallel_for(4, [=](id<1> i) { data[i] = data[i] > 0 ? foreign[i] : foreign != nullptr; }).wait();
  q.submit([&](handler &cgh) { cgh.host_task([=] { foreign[0] = 1; }); }).wait();
  free(foreign, other);
}

// says: one does not see the new values of the other
SCENARIO(second_buffer_misses_the_change) {
  int values[6] = {};
  buffer<int> front{values, range{4}};
  buffer<int> back{values + (faulty ? 2 : 4), range{2}}; // finding: buffer-owned-memory
  add_ten(q, front);
  std::printf("%d\n", host_accessor{back, read_only}[0]);
}

SCENARIO(two_buffers_only_read_one_array) {
  int values[4] = {1, 2, 3, 4}, squares[4];
  buffer<int> left{values, range{4}}, right{values, range{4}}, out{squares, range{4}};
  for (int round = 0; round < 2; ++round)
    q.submit([&](handler &cgh) {
      accessor a{left, cgh}, b{right, cgh}, c{out, cgh};
      cgh.parallel_for(4, [=](id<1> i) { c[i] = a[i] * b[i]; });
    });
}

// says: the host writes
// says: outlived its accessor
SCENARIO(reference_outlives_host_accessor) {
  std::vector<int> values(4, 1);
  buffer owner{values};
  host_accessor kept{owner};
  int &first = kept[0];
  if (faulty)
    kept = {};
  first = 2; // finding: buffer-owned-memory
}

SCENARIO(pointer_outlives_the_buffer_too) {
  std::vector<int> values(4, 1);
  const int *view = values.data();
  {
    buffer owner{values};
    add_ten(q, owner);
    if (faulty)
      view = host_accessor{owner}.get_pointer();
  }
  assert(view[0] == 11); // finding: buffer-owned-memory
}

SCENARIO(host_accessors_overlap_and_data_is_written_back) {
  std::vector<int> results(64);
  buffer<int> whole{64};
  std::fill_n(host_accessor{whole}.begin(), 64, 1);
  {
    host_accessor outer{whole, read_only};
    const int *view = outer.get_pointer();
    assert(host_accessor(whole, read_only)[0] == 1);
    assert(view[1] == 1);
  }
  q.submit([&](handler &cgh) {
    accessor a{whole, cgh, read_write_host_task};
    cgh.host_task([=] { a[0] = 2; });
  });
  buffer<int> part{whole, id{0}, range{32}};
  part.set_final_data(results.data());
  assert(host_accessor{part}[0] == 2);
}

// says: `const` data
SCENARIO(results_in_a_buffer_of_const_data) {
  std::vector<int> in(4, 1), out(4);
  buffer inputs{in};
  buffer<int> results =
      faulty ? buffer<int>{std::as_const(out).data(), range{4}} : buffer{out}; // finding: buffer-owned-memory
  q.submit([&](handler &cgh) {
    accessor a{inputs, cgh}, b{results, cgh};
    cgh.parallel_for(4, [=](id<1> i) { b[i] = a[i]; });
  });
}

// says: iterators
SCENARIO(fill_of_a_buffer_from_iterators) {
  std::vector<int> values(4);
  buffer<int> owner{values.begin(), values.end()}; // finding: buffer-owned-memory
  if (!faulty)
    owner.set_final_data(values.begin());
  q.submit([&](handler &cgh) { cgh.fill(accessor{owner, cgh}, 1); });
}

SCENARIO(copies_as_inputs_and_scratch_space) {
  std::vector<int> values(4, 1);
  buffer<int> result{values.begin(), values.end()}, scratch{values.begin(), values.end()};
  buffer<int> input{values.begin(), values.end()}, unused{4};
  q.submit([&](handler &cgh) {
    accessor in{input, cgh}, work{scratch, cgh}, out{result, cgh};
    cgh.parallel_for(4, [=](id<1> i) { out[i] = work[i] += in[i]; });
  });
  q.submit([&](handler &cgh) { cgh.fill(accessor{unused, cgh}, 1); });
  assert(host_accessor{result}[0] == 2);
}

// says: cover 4 of the `double` elements of `data`, not 8
SCENARIO(doubles_filled_with_an_int_zero) {
  SHARED(double, data, 8);
  faulty ? q.fill(data, 0, 8) : q.fill<double>(data, 0, 8); // finding: invalid-argument
}

// says: `fill<float>(...)`
SCENARIO(floats_filled_with_a_double) {
  SHARED(float, data, 8);
  faulty ? q.fill(data, 1.0, 8) : q.fill(data, 1.0f, 8); // finding: out-of-bounds
}

// says: become 16843009, not 1
SCENARIO(memset_to_one) {
  SHARED(int, data, 8);
  q.submit([&](handler &cgh) { cgh.memset(data, faulty ? 1 : 0, 32); }); // finding: invalid-argument
}

SCENARIO(fills_that_mean_what_they_say) {
  SHARED(long, wide, 8);
  SHARED(unsigned, bits, 8);
  SHARED(float4, vectors, 2);
  SHARED(char, bytes, 8);
  q.fill(wide, -1, 16).wait();
  q.fill(wide, 0, 16).wait();
  q.fill(bits, 7, 8).wait();
  q.fill(vectors, 1.5f, 8).wait();
  q.fill(&vectors[0][0], float4{1}, 2).wait();
  q.fill(static_cast<void *>(vectors), 1, 8).wait();
  q.fill(bytes, 1, 2).wait();
  for (int value : {0, -1, 0xff, 0x3f, 0x7f7f7f7f})
    q.memset(bits, value, 32).wait();
  q.memset(bytes, 1, 3).wait();
}

// says: 100 is no identity
SCENARIO(starting_value_as_identity) {
  SHARED(int, sum, 1);
  auto total = reduction(sum, faulty ? 100 : 0, plus<>()); // finding: wrong-identity
  q.parallel_for(nd_range<1>{64, 16}, total, [=](nd_item<1> it, auto &r) { r += it.get_global_id(0); });
}

SCENARIO(zero_as_identity_of_a_minimum_in_a_span) {
  SHARED(double, least, 2);
  auto lowest = reduction(span<double, 2>{least, 2}, faulty ? 0 : 1e300, minimum<>()); // finding: wrong-identity
  q.parallel_for(64, lowest, [=](id<1> i, auto &r) { r[i % 2].combine(1.0 + i[0]); });
}

// says: not associative
SCENARIO(average_of_two) {
  buffer<float> mean{1};
  host_accessor{mean}[0] = 0;
  q.submit([&](handler &cgh) {
    float weight = faulty ? 0.5f : 1;
    auto blend = reduction(mean, cgh, [=](float a, float b) { return (a + b) * weight; }); // finding: invalid-argument
    cgh.parallel_for(64, blend, [=](id<1> i, auto &r) { r.combine(i[0]); });
  });
}

struct Interval {
  char kind;
  double low, high;
};

// says: not commutative
SCENARIO(struct_keeps_its_first_operand) {
  SHARED(Interval, hull, 1);
  auto join = [=](Interval a, Interval b) {
    return Interval{0, faulty ? a.low : fmin(a.low, b.low), fmax(a.high, b.high)};
  };
  auto bounds = reduction(hull, join); // finding: invalid-argument
  q.parallel_for(64, bounds, [=](id<1> i, auto &r) { r.combine({0, 1.0 * i[0], 2.0 * i[0] + 1}); });
}

struct Best {
  float value;
  int index;
};

struct Moments {
  float count, mean, squares;
};

SCENARIO(operations_that_are_right) {
  SHARED(float, floats, 4);
  SHARED(int, divisor, 1);
  SHARED(Best, best, 1);
  SHARED(Moments, moments, 1);
  auto larger_size = [](float a, float b) { return fmax(fabs(a), fabs(b)); };
  auto log_sum = [](float a, float b) { return fmax(a, b) + log1p(exp(-fabs(a - b))); };
  auto gcd = [](int a, int b) { return std::gcd(a, b); };
  auto better = [](Best a, Best b) { return a.value < b.value ? b : a; };
  auto merge = [](Moments a, Moments b) {
    float n = a.count + b.count, step = b.mean - a.mean;
    return n == 0
               ? a
               : Moments{n, a.mean + step * b.count / n, a.squares + b.squares + step * step * a.count * b.count / n};
  };
  q.parallel_for(100, reduction(floats, 0.0f, [](float a, float b) { return a + b; }),
                 reduction(floats + 1, 0.0f, larger_size), reduction(floats + 2, log_sum),
                 reduction(floats + 3, 0.0f, maximum<>()), reduction(divisor, 0, gcd),
                 reduction(best, Best{0, -1}, better), reduction(moments, Moments{}, merge),
                 [=](id<1> i, auto &sum, auto &size, auto &soft, auto &top, auto &common, auto &place, auto &spread) {
                   int n = i[0];
                   sum.combine(n % 3 == 0 ? 1e8f : n % 3 == 1 ? -1e8f : 0.1f);
                   size.combine(-1.0f - n);
                   soft.combine(0.1f * n);
                   top.combine(n);
                   common.combine(6 * n);
                   place.combine({float(n / 4 % 2), n});
                   spread.combine({1, 0.3f * n, 0});
                 });
}

SCENARIO(operation_with_side_effects_is_not_called_again) {
  SHARED(int, data, 2);
  SHARED(int, sum, 1);
  auto counting = [](int *calls) {
    return [=](int a, int b) {
      atomic_ref<int, memory_order::relaxed, memory_scope::device> { *calls }
      ++;
      return a + b;
    };
  };
  q.parallel_for(nd_range<1>{4, 4}, reduction(sum, 0, counting(data)), [=](nd_item<1>, auto &r) {
     r.combine(1);
   }).wait();
  // One for each value, three within the group, and two to finish.
  assert(*sum == 4 && data[0] == 9);
}

// says: the variable of a reduction
SCENARIO(reduction_buffer_has_an_accessor_too) {
  int values[2] = {};
  buffer<int> sum{values, range{1}}, other{values + 1, range{1}};
  q.submit([&](handler &cgh) {
    accessor a{faulty ? sum : other, cgh};
    cgh.parallel_for(1, reduction(sum, cgh, plus<>()), [=](id<1>, auto &r) { a[0] = 0, r += 1; }); // finding: data-race
  });
}

// says: two reductions
SCENARIO(two_reductions_of_one_variable) {
  SHARED(int, data, 10);
  auto low = reduction(data + 8, minimum<>());
  auto high = reduction(data + (faulty ? 8 : 9), maximum<>()); // finding: data-race
  q.parallel_for(8, low, high, [=](id<1> i, auto &a, auto &b) { a.combine(data[i]), b.combine(data[i]); });
}

// says: is taken from an accessor on the host
SCENARIO(element_address_taken_in_the_command_group) {
  buffer<int> values{4};
  q.submit([&](handler &cgh) {
    accessor a{values, cgh};
    int *first = &a[0]; // finding: host-access-to-device-memory
    if (faulty)
      cgh.single_task([=] { *first = 1; });
    else
      cgh.single_task([=] { (void)first, a[0] = 1; });
  });
}

// says: the host writes local memory
SCENARIO(local_memory_zeroed_in_the_command_group) {
  SHARED(int, out, 1);
  q.submit([&](handler &cgh) {
    local_accessor<int> count{1, cgh};
    if (faulty)
      count[0] = 0; // finding: host-access-to-device-memory
    cgh.parallel_for(nd_range<1>{1, 1}, [=](nd_item<1>) {
      if (!faulty)
        count[0] = 0;
      *out = count[0] + 1;
    });
  });
}

// says: `accessor{buffer, cgh}`
SCENARIO(placeholder_is_never_required) {
  buffer<int> values{4};
  accessor a{values}; // finding: crash
  q.submit([&](handler &cgh) {
    if (!faulty)
      cgh.require(a);
    cgh.single_task([=] { a[0] = 1; });
  });
}

static void download(queue &q, const int *data, std::vector<int> &to) { q.copy(data, to.data(), 4).wait(); }

// says: Call `resize` in place of `reserve`
SCENARIO(copy_to_a_reserved_vector) {
  SHARED(int, data, 4);
  std::vector<int> results;
  faulty ? results.reserve(4) : results.resize(4); // finding: out-of-bounds
  download(q, data, results);
}

// says: Call `resize` in place of `reserve`
SCENARIO(buffer_from_a_reserved_vector) {
  std::vector<int> results;
  faulty ? results.reserve(4) : results.resize(4); // finding: out-of-bounds
  buffer owner{results};
  q.submit([&](handler &cgh) {
    accessor a{owner, cgh};
    cgh.parallel_for(4, [=](id<1> i) { a[i] = 1; });
  });
}

// says: this waits for another queue
SCENARIO(wait_on_the_wrong_queue) {
  queue other;
  SHARED(int, data, 1);
  q.single_task([=] { *data = 1; });
  (faulty ? other : q).wait(); // finding: missing-wait
  std::printf("%d\n", *data);
}

// says: this waits only for the `fill`
SCENARIO(wait_on_the_wrong_event_between_commands) {
  SHARED(int, data, 2);
  event first = q.single_task([=] { data[0] = 1; }), second = q.fill(data + 1, 1, 1);
  (faulty ? second : first).wait(); // finding: missing-dependency
  q.single_task([=] { data[0] += 1; });
}

// says: this atomic operation is `relaxed`, and must be `acquire`
SCENARIO(flag_is_released_but_not_acquired) {
  SHARED(int, data, 3);
  auto pass = [&](auto order) {
    q.parallel_for(nd_range<1>{2, 1}, [=](nd_item<1> it) {
      atomic_ref<int, memory_order::relaxed, memory_scope::device> flag{data[0]};
      if (it.get_global_id(0) == 0) {
        data[1] = 1;
        flag.store(1, memory_order::release);
      } else if (flag.load(order)) { // finding: data-race
        data[2] = data[1];
      }
    });
  };
  faulty ? pass(std::integral_constant<memory_order, memory_order::relaxed>{})
         : pass(std::integral_constant<memory_order, memory_order::acquire>{});
}

// says: all the group's writers store the same value
SCENARIO(every_work_item_stores_the_group_sum) {
  SHARED(int, sums, 2);
  q.parallel_for(nd_range<1>{16, 8}, [=](nd_item<1> it) {
    int sum = reduce_over_group(it.get_group(), int(it.get_global_id(0)), plus<>());
    if (faulty || it.get_group().leader())
      sums[it.get_group(0)] = sum; // finding: data-race
  });
}

// says: nothing orders the two writes
SCENARIO(writers_choose_different_constants) {
  SHARED(int, data, 9);
  data[3] = 1;
  q.parallel_for(faulty ? 8 : 1, [=](id<1> i) {
    int verdict = 0;
    for (int k = 0; k < data[i]; ++k)
      verdict += 2;
    data[8] = verdict; // finding: data-race
  });
}

// says: all writers store the same value
SCENARIO(every_work_item_adds_up_everything) {
  SHARED(int, data, 8);
  SHARED(int, total, 1);
  int count = faulty ? 8 : 1;
  q.parallel_for(count, [=](id<1>) {
    int sum = 0;
    for (int k = 0; k < count; ++k)
      sum += data[k];
    *total = sum; // finding: data-race
  });
}

// says: the program ends without a wait for the host task
SCENARIO(nothing_waits_for_the_last_command) {
  queue own, other;
  own.submit([](handler &cgh) { cgh.host_task([] { std::puts("done"); }); }); // finding: missing-wait
  (faulty ? other : own).wait();
  own.single_task([] {});
}
