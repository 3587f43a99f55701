#include "scenario.hpp"

#include <vector>
using namespace sycl;

// says: writes `data[10]`, but `data` has 10 elements
// says: The range has 16 work-items
SCENARIO(unguarded_padding) {
  SHARED(int, data, 10);
  q.parallel_for(16, [=](id<1> i) {
    if (faulty || i < 10)
      data[i] = 1; // finding: out-of-bounds
  });
}

// says: `data[-1]`
SCENARIO(left_neighbour_of_the_first) {
  SHARED(int, data, 8);
  SHARED(int, out, 8);
  q.parallel_for(8, [=](id<1> i) { out[i] = faulty || i > 0 ? data[i - 1] : 0; }); // finding: out-of-bounds
}

SCENARIO(index_lands_in_another_allocation) {
  SHARED(int, first, 8);
  SHARED(int, second, 8);
  std::ptrdiff_t distance = faulty ? second - first : 0;
  q.single_task([=] { first[distance] = 1; }); // finding: out-of-bounds
}

SCENARIO(stored_pointer_lands_in_another_allocation) {
  SHARED(int, first, 8);
  SHARED(int, second, 8);
  SHARED(int *, pointers, 2);
  pointers[0] = second;
  std::ptrdiff_t distance = faulty ? second - first : 0;
  q.single_task([=] {
    *pointers[0] = 1;
    pointers[1] = first + distance;
    *pointers[1] = 2; // finding: out-of-bounds
  });
}

SCENARIO(stored_pointer_freed_between_launches) {
  SHARED(int *, pointers, 1);
  pointers[0] = malloc_shared<int>(1, q);
  auto write = [=] { *pointers[0] = 1; }; // finding: use-after-free
  q.single_task(write).wait();
  if (faulty)
    free(pointers[0], q);
  q.single_task(write).wait();
  free(pointers[0], q);
}

// says: count from 0, and this kernel has 1 dimension
SCENARIO(second_dimension_of_one) {
  SHARED(size_t, out, 4);
  int dimension = faulty ? 1 : 0;
  q.parallel_for(nd_range<1>{4, 4}, [=](nd_item<1> it) {
    out[it.get_global_id(0)] = it.get_local_id(dimension); // finding: out-of-bounds
  });
}

// says: asks `at` for dimension 2, but it has 2 dimensions
SCENARIO(dimensions_counted_from_one) {
  SHARED(size_t, out, 1);
  int last = faulty ? 2 : 1;
  q.parallel_for(range{1, 1}, [=](id<2> at) { *out = at[last]; }); // finding: out-of-bounds
}

// says: index 2 in dimension 1 of `grid`
SCENARIO(row_and_column_swapped) {
  buffer<int, 2> cells{{4, 2}};
  q.submit([&](handler &cgh) {
    accessor grid{cells, cgh, write_only};
    cgh.single_task([=] { grid[faulty ? 1 : 2][faulty ? 2 : 1] = 1; }); // finding: out-of-bounds
  });
}

// says: uses `tile[4]`, but `tile` has 4 elements
// says: by the local id
SCENARIO(tile_indexed_by_global_id) {
  q.submit([&](handler &cgh) {
    local_accessor<int> tile(4, cgh);
    cgh.parallel_for(nd_range<1>{8, 4}, [=](nd_item<1> it) {
      tile[faulty ? it.get_global_id(0) : it.get_local_id(0)] = 1; // finding: out-of-bounds
    });
  });
}

static int sum_of(const int *values, int count) {
  int sum = 0;
  for (int k = 0; k < count; ++k)
    sum += values[k]; // finding: out-of-bounds
  return sum;
}

// says: `window[3]`
// says: `sum_of` is called here
SCENARIO(private_array_through_a_call) {
  SHARED(int, out, 4);
  q.parallel_for(4, [=](id<1> i) {
    int window[3] = {1, 2, 3};
    out[i] = sum_of(window, 3 + (faulty && i == 2));
  });
}

// says: uses `window[3]`, but `window` has 3 elements
SCENARIO(private_array_subscript) {
  SHARED(int, out, 4);
  q.parallel_for(4, [=](id<1> i) {
    int window[3] = {1, 2, 3};
    out[i] = window[i % (3 + faulty)]; // finding: out-of-bounds
  });
}

// says: null pointer
SCENARIO(never_allocated) {
  SHARED(int, data, 4);
  int *out = faulty ? nullptr : data;
  q.parallel_for(4, [=](id<1> i) { out[i] = 1; }); // finding: out-of-bounds
}

// says: `out` points into `values`
SCENARIO(pointer_into_a_vector) {
  SHARED(int, data, 4);
  std::vector<int> values(4);
  int *out = faulty ? values.data() : data;
  q.parallel_for(4, [=](id<1> i) { out[i] = 1; }).wait(); // finding: device-access-to-host-memory
}

struct Scaler {
  int offset = 0, factor = 2;
  void apply(queue &q, int *data, bool through_this) {
    if (through_this)
      q.single_task([=] { *data = factor; }).wait(); // finding: device-access-to-host-memory
    else
      q.single_task([=, *this] { *data = factor; }).wait();
  }
};

// says: the member `factor`
SCENARIO(member_through_this) {
  SHARED(int, data, 1);
  Scaler{}.apply(q, data, faulty);
}

struct Table {
  int *rows;
};

SCENARIO(shallow_copy_of_a_struct) {
  SHARED(Table, table, 1);
  SHARED(int, data, 1);
  int local = 0;
  table->rows = faulty ? &local : data;
  q.single_task([=] { table->rows[0] = 1; }).wait(); // finding: device-access-to-host-memory
}

// says: `sum`
SCENARIO(accumulator_without_a_start) {
  SHARED(int, out, 4);
  q.parallel_for(4, [=](id<1> i) {
    int sum;
    if (!faulty)
      sum = 0;
    for (int k = 0; k < 4; ++k)
      sum += k; // finding: uninitialized-read
    out[i] = sum;
  });
}

// says: `*total`
SCENARIO(device_memory_never_cleared) {
  int *total = malloc_device<int>(1, q);
  if (!faulty)
    q.memset(total, 0, sizeof(int)).wait();
  q.parallel_for(4, [=](id<1>) {
     atomic_ref<int, memory_order::relaxed, memory_scope::device>{ *total} += 1; // finding: uninitialized-read
   }).wait();
  free(total, q);
}

// says: `*sum`
// says: the reduction reads
// says: initialize_to_identity
SCENARIO(reduction_into_fresh_memory) {
  int *sum = malloc_device<int>(1, q);
  property_list start = faulty ? property_list{} : property_list{property::reduction::initialize_to_identity{}};
  auto total = reduction(sum, plus<>(), start);
  q.parallel_for(range{8}, total, [=](id<1> i, auto &part) { part += i; }).wait(); // finding: uninitialized-read
  free(sum, q);
}

// says: `data[2]`
SCENARIO(copied_elements_as_bytes) {
  int values[8] = {}, *data = malloc_device<int>(8, q);
  q.memcpy(data, values, faulty ? 8 : sizeof values).wait();
  q.parallel_for(8, [=](id<1> i) { data[i] += 1; }).wait(); // finding: uninitialized-read
  free(data, q);
}

// says: group algorithm
SCENARIO(idle_work_items_join_a_reduction) {
  SHARED(int, out, 8);
  q.parallel_for(nd_range<1>{8, 8}, [=](nd_item<1> it) {
    int l = it.get_local_id(0), part;
    if (l < 4 || !faulty)
      part = l;
    out[l] = reduce_over_group(it.get_group(), part, plus<>()); // finding: uninitialized-read
  });
}

// says: no_init
SCENARIO(discarded_and_then_read) {
  std::vector<int> values(4, 1);
  buffer owner{values};
  q.submit([&](handler &cgh) {
    accessor a{owner, cgh, read_write, faulty ? property_list{no_init} : property_list{}};
    cgh.parallel_for(4, [=](id<1> i) { a[i] *= 2; }); // finding: uninitialized-read
  });
}

SCENARIO(halo_left_over_from_the_last_group) {
  SHARED(int, out, 8);
  q.submit([&](handler &cgh) {
    local_accessor<int> tile(5, cgh);
    cgh.parallel_for(nd_range<1>{8, 4}, [=](nd_item<1> it) {
      int l = it.get_local_id(0);
      tile[l] = l;
      if (l == 0 && (!faulty || it.get_group(0) == 0))
        tile[4] = 0;
      group_barrier(it.get_group());
      out[it.get_global_id(0)] = tile[l] + tile[l + 1]; // finding: uninitialized-read
    });
  });
}

struct Padded {
  char tag;
  double value;
};

SCENARIO(padding_and_unused_elements_are_copied) {
  Padded *items = malloc_device<Padded>(4, q);
  SHARED(double, out, 1);
  q.single_task([=] {
     Padded item;
     item.tag = 'a';
     item.value = 1;
     items[0] = item;
     items[1] = items[0];
     items[3].value = items[2].value;
     *out = items[1].value + items[1].tag;
   }).wait();
  free(items, q);
}

// says: work-item 0 divides
SCENARIO(average_of_nothing) {
  SHARED(int, counts, 4);
  SHARED(float, out, 4);
  q.parallel_for(4, [=](id<1> i) {
    out[i] = 1.f / counts[i];
    if (faulty || counts[i] != 0)
      out[i] = 10 % counts[i]; // finding: division-by-zero
  });
}

// says: an atomic for global memory on `bins`, which is in local memory
SCENARIO(local_histogram_with_the_global_alias) {
  using access::address_space;
  q.submit([&](handler &cgh) {
    local_accessor<int> bins{1, cgh};
    cgh.parallel_for(nd_range<1>{4, 4}, [=](nd_item<1> it) {
      using global = atomic_ref<int, memory_order::relaxed, memory_scope::work_group, address_space::global_space>;
      using local = atomic_ref<int, memory_order::relaxed, memory_scope::work_group, address_space::local_space>;
      if (faulty)
        global(bins[0]).store(1); // finding: wrong-address-space
      else
        local(bins[0]).store(1);
    });
  });
}

// says: a multiple of 16 bytes, but it starts at byte 4 of the memory behind `data`
SCENARIO(vector_load_from_the_second_element) {
  SHARED(float, data, 20);
  SHARED(float, out, 4);
  q.parallel_for(4, [=](id<1> i) {
    float4 four;
    if (faulty)
      four = *reinterpret_cast<float4 *>(data + 1 + 4 * i); // finding: misaligned-access
    else
      four.load(i, global_ptr<const float>(data + 1));
    out[i] = four.x() + four.w();
  });
}

// says: a multiple of 8 bytes, but it starts at byte 12
SCENARIO(doubles_after_three_ints_in_one_allocation) {
  SHARED(int, arena, 16);
  double *weights = reinterpret_cast<double *>(arena + (faulty ? 3 : 4));
  q.parallel_for(3, [=](id<1> i) {
    weights[i] = 0.5; // finding: misaligned-access
    if (arena[i] == 0)
      weights[i] += 1;
  });
}

// says: starts at byte 8
SCENARIO(only_a_later_launch_is_misaligned) {
  SHARED(float, data, 16);
  for (int start : {0, 4, faulty ? 2 : 8}) {
    float4 *four = reinterpret_cast<float4 *>(data + start);
    q.parallel_for(2, [=](id<1> i) { four[i] = float4(1); }).wait(); // finding: misaligned-access
  }
}

SCENARIO(packed_member_through_a_plain_pointer) {
  struct [[gnu::packed]] Record {
    char tag;
    int value;
  };
  SHARED(char, bytes, 4 * sizeof(Record));
  q.parallel_for(4, [=](id<1> i) {
    Record *record = reinterpret_cast<Record *>(bytes) + i;
    alignas(4) char own[20] = {};
    reinterpret_cast<int2 *>(own)[i % 2] = int2(1);
    int *value = reinterpret_cast<int *>(&record->tag + 1);
    if (faulty)
      *value = own[i]; // finding: misaligned-access
    else
      record->value = own[i];
  });
}

// says: work-item 1 calls `group_broadcast` and gives the source id as 0, but the first work-item of its group gives 1
SCENARIO(broadcast_from_each_neighbour) {
  SHARED(int, out, 80);
  q.parallel_for(nd_range<1>{80, 80}, [=](nd_item<1> it) {
    sub_group lanes = it.get_sub_group();
    int lane = lanes.get_local_linear_id(), source = faulty ? lane ^ 1 : lanes.get_group_linear_id();
    out[it.get_global_id(0)] = group_broadcast(lanes, lane, source); // finding: non-uniform-argument
  });
}

// says: `shift_group_left` and gives the distance as 3
SCENARIO(shift_by_a_distance_that_differs_in_a_later_round) {
  SHARED(int, out, 16);
  q.parallel_for(nd_range<1>{16, 8}, [=](nd_item<1> it) {
    sub_group lanes = it.get_sub_group();
    int sum = 1, extra = faulty && it.get_global_id(0) == 13;
    for (int step = 4; step > 0; step /= 2)
      sum += shift_group_left(lanes, sum, step + (step == 2) * extra); // finding: non-uniform-argument
    out[it.get_global_id(0)] = sum + lanes.shuffle_down(sum, extra);
  });
}

// says: `joint_reduce` and gives the start of the range differently
SCENARIO(joint_reduction_of_each_work_items_own_row) {
  SHARED(float, data, 64);
  SHARED(float, out, 8);
  q.parallel_for(nd_range<1>{8, 4}, [=](nd_item<1> it) {
    float *row = data + 8 * (faulty ? it.get_global_id(0) : it.get_group(0));
    float table[] = {1, 2, 3};
    float sum = joint_reduce(it.get_group(), row, row + 8, plus<>()); // finding: non-uniform-argument
    out[it.get_global_id(0)] = sum + joint_reduce(it.get_group(), table, table + 3, plus<>());
  });
}

// says: `joint_inclusive_scan` and gives the initial value differently
SCENARIO(joint_scan_from_each_work_items_own_total) {
  SHARED(float, data, 8);
  q.parallel_for(nd_range<1>{4, 4}, [=](nd_item<1> it) {
    global_ptr<float> first(data);
    float total = faulty ? it.get_local_id(0) : 0.5f;
    joint_inclusive_scan(it.get_group(), first, first + 8, first, plus<>(), total); // finding: non-uniform-argument
  });
}

SCENARIO(barrier_inside_the_reduction_step) {
  q.submit([&](handler &cgh) {
    local_accessor<int> tile(8, cgh);
    cgh.parallel_for(nd_range<1>{8, 8}, [=](nd_item<1> it) {
      int l = it.get_local_id(0);
      tile[l] = l;
      if (!faulty || l < 4)
        group_barrier(it.get_group()); // finding: barrier-divergence
      if (l >= 4)
        tile[l] += tile[7 - l];
    });
  });
}

static void synchronise(nd_item<1> it) {
  group_barrier(it.get_group()); // finding: barrier-divergence
}

// says: by another call
SCENARIO(one_barrier_by_two_calls) {
  SHARED(int, out, 4);
  q.parallel_for(nd_range<1>{8, 4}, [=](nd_item<1> it) {
    if ((faulty ? it.get_local_id(0) : it.get_group(0)) % 2)
      synchronise(it);
    else
      synchronise(it);
  });
}

SCENARIO(group_function_for_some) {
  SHARED(int, out, 4);
  q.parallel_for(nd_range<1>{4, 4}, [=](nd_item<1> it) {
    int l = it.get_local_id(0);
    if (!faulty || l > 0)
      out[l] = reduce_over_group(it.get_group(), l, plus<>()); // finding: barrier-divergence
  });
}

SCENARIO(flag_that_is_never_set) {
  SHARED(int, ready, 1);
  *ready = !faulty;
  q.parallel_for(nd_range<1>{4, 2}, [=](nd_item<1>) {
    atomic_ref<int, memory_order::acq_rel, memory_scope::device> flag{*ready};
    while (flag.load() == 0) // finding: deadlock
      continue;
  });
}

// says: work-item 3 fails the assertion
SCENARIO(assertion_in_a_kernel) {
  q.parallel_for(4, [=](id<1> i) { assert(!faulty || i < 3); }).wait(); // finding: assertion-failed
}
