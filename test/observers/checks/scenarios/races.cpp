#include "scenario.hpp"
using namespace sycl;

// says: `tile[7]` is written by work-item 7
SCENARIO(reverse_without_barrier) {
  SHARED(int, out, 8);
  q.submit([&](handler &cgh) {
    local_accessor<int> tile(8, cgh);
    cgh.parallel_for(nd_range<1>{8, 8}, [=](nd_item<1> it) {
      int l = it.get_local_id(0);
      tile[l] = l; // finding: data-race
      if (!faulty)
        group_barrier(it.get_group());
      if (l == 0)
        out[0] = tile[7] * 2;
    });
  });
}

// says: `a[0][1]`
// says: the next round's write
SCENARIO(two_tiles_refilled_early) {
  SHARED(float, out, 16);
  q.submit([&](handler &cgh) {
    local_accessor<float, 2> a({4, 4}, cgh), b({4, 4}, cgh);
    cgh.parallel_for(nd_range<2>{{4, 4}, {4, 4}}, [=](nd_item<2> it) {
      int r = it.get_local_id(0), c = it.get_local_id(1);
      float sum = 0;
      for (int t = 0; t < 2; ++t) {
        a[r][c] = r + t; // finding: data-race
        b[r][c] = c + t;
        group_barrier(it.get_group());
        for (int k = 1; k < 4; ++k)
          sum += a[r][k] * b[k][c];
        if (!faulty)
          group_barrier(it.get_group());
      }
      out[r * 4 + c] = sum;
    });
  });
}

// says: sycl::reduction
SCENARIO(plain_sum) {
  SHARED(int, sum, 1);
  q.parallel_for(64, [=](id<1> i) {
    if (faulty)
      *sum += i; // finding: data-race
    else
      atomic_ref<int, memory_order::relaxed, memory_scope::device>{ *sum} += i;
  });
}

// says: one update can overwrite
SCENARIO(running_maximum) {
  SHARED(int, largest, 1);
  q.parallel_for(8, [=](id<1> i) {
    int value = i + 1;
    if (!faulty)
      atomic_ref<int, memory_order::relaxed, memory_scope::device>{*largest}.fetch_max(value);
    else if (value > *largest) // finding: data-race
      *largest = value;
  });
}

SCENARIO(garbage_from_a_race_is_used_later) {
  int *data = malloc_device<int>(8, q);
  q.submit([&](handler &cgh) {
     local_accessor<int> tile(8, cgh);
     cgh.parallel_for(nd_range<1>{8, 8}, [=](nd_item<1> it) {
       int l = it.get_local_id(0);
       tile[l] = l;
       data[l] = tile[faulty ? 7 - l : l]; // finding: data-race
     });
   }).wait();
  q.parallel_for(8, [=](id<1> i) { data[i] *= 2; }).wait();
  free(data, q);
}

// says: all writers store the same value
SCENARIO(same_value_from_all) {
  SHARED(int, found, 1);
  q.parallel_for(8, [=](id<1> i) {
    if (faulty || i == 0)
      *found = 1; // finding: data-race
  });
}

// says: second array
SCENARIO(stencil_in_place) {
  buffer<int> first{8}, second{8};
  q.submit([&](handler &cgh) { cgh.fill(accessor{first, cgh, write_only}, 1); });
  q.submit([&](handler &cgh) {
    accessor in{first, cgh}, out{faulty ? first : second, cgh};
    cgh.parallel_for(6, [=](id<1> i) { out[i + 1] = in[i] + in[i + 2]; }); // finding: data-race
  });
}

// says: `bytes[1]`
SCENARIO(neighbouring_bytes) {
  SHARED(unsigned char, bytes, 16);
  q.parallel_for(8, [=](id<1> i) {
    bytes[i] = 1; // finding: data-race
    if (faulty)
      bytes[i + 1] = 2;
  });
}

struct Particle {
  float position, speed;
};

// says: `particles[1].speed`
SCENARIO(members_of_one_struct) {
  SHARED(Particle, particles, 9);
  q.parallel_for(8, [=](id<1> i) {
    particles[i].speed = 1; // finding: data-race
    if (faulty)
      particles[i + 1].speed = 2;
    else
      particles[i + 1].position = 2;
  });
}

// says: does not order global memory
SCENARIO(barrier_for_local_memory_only) {
  SHARED(int, data, 16);
  q.parallel_for(nd_range<1>{8, 8}, [=](nd_item<1> it) {
    int l = it.get_local_id(0);
    data[l] = l;
    it.barrier(faulty ? access::fence_space::local_space : access::fence_space::global_space);
    data[8 + l] = data[7 - l]; // finding: data-race
  });
}

// says: a barrier orders only its own group
SCENARIO(partial_sums_read_by_first_group) {
  SHARED(int, partial, 5);
  q.parallel_for(nd_range<1>{16, 4}, [=](nd_item<1> it) {
    if (it.get_local_id(0) == 1)
      partial[it.get_group(0)] = 1; // finding: data-race
    group_barrier(it.get_group());
    if (it.get_global_id(0) == 0)
      partial[4] = partial[faulty ? 3 : 0];
  });
}

// says: `tile[8]`
SCENARIO(sub_group_barrier_for_whole_group) {
  SHARED(int, out, 16);
  q.submit([&](handler &cgh) {
    local_accessor<int> tile(16, cgh);
    cgh.parallel_for(nd_range<1>{16, 16}, [=](nd_item<1> it) [[sycl::reqd_sub_group_size(8)]] {
      int l = it.get_local_id(0);
      tile[l] = 0;
      group_barrier(it.get_group());
      tile[l] = l;
      group_barrier(it.get_sub_group());
      out[l] = tile[l ^ (faulty ? 8 : 1)]; // finding: data-race
    });
  });
}

// says: only one of the two is atomic
SCENARIO(histogram_zeroed_without_barrier) {
  q.submit([&](handler &cgh) {
    local_accessor<int> bins(4, cgh);
    cgh.parallel_for(nd_range<1>{32, 16}, [=](nd_item<1> it) {
      int l = it.get_local_id(0);
      if (l < 4)
        bins[l] = 0; // finding: data-race
      if (!faulty)
        group_barrier(it.get_group());
      atomic_ref<int, memory_order::relaxed, memory_scope::work_group> { bins[(l + 1) % 4] }
      ++;
    });
  });
}

// says: memory_scope::device
SCENARIO(atomic_scope_too_narrow) {
  SHARED(int, count, 1);
  q.parallel_for(nd_range<1>{16, 8}, [=](nd_item<1>) {
    atomic_ref<int, memory_order::relaxed, memory_scope::work_group> counter{*count};
    memory_scope scope = faulty ? memory_scope::work_group : memory_scope::device;
    counter.fetch_add(1, memory_order::relaxed, scope); // finding: data-race
  });
}

using Flag = atomic_ref<int, memory_order::acq_rel, memory_scope::device>;

// says: memory_order::release
SCENARIO(flag_from_a_later_group) {
  SHARED(int, data, 2);
  SHARED(int, ready, 1);
  q.parallel_for(nd_range<1>{2, 1}, [=](nd_item<1> it) {
    if (it.get_group(0) == 1) {
      data[0] = 42;
      Flag{*ready}.store(1, faulty ? memory_order::relaxed : memory_order::release);
    } else {
      data[1] = 0;
      while (Flag{*ready}.load() == 0) {
      }
      data[1] += data[0]; // finding: data-race
    }
  });
}

SCENARIO(last_group_sums_after_fences) {
  SHARED(int, partial, 5);
  SHARED(int, done, 1);
  q.parallel_for(nd_range<1>{16, 4}, [=](nd_item<1> it) {
    if (it.get_local_id(0) == 3)
      partial[it.get_group(0)] = 1;
    group_barrier(it.get_group());
    if (it.get_local_id(0) != 0)
      return;
    atomic_fence(memory_order::release, faulty ? memory_scope::work_group : memory_scope::device);
    if (Flag{*done}.fetch_add(1, memory_order::relaxed) != 3)
      return;
    atomic_fence(memory_order::acquire, memory_scope::device);
    for (int g = 0; g < 4; ++g)
      partial[4] += partial[g]; // finding: data-race
  });
}

SCENARIO(flag_after_device_wide_barrier) {
  SHARED(int, data, 8);
  SHARED(int, ready, 1);
  q.parallel_for(nd_range<1>{8, 4}, [=](nd_item<1> it) {
    int l = it.get_local_id(0);
    bool first = it.get_group(0) == 0;
    if (first)
      data[l] = l;
    while (!first && l == 0 && Flag{*ready}.load(memory_order::relaxed) == 0) {
    }
    group_barrier(it.get_group(), faulty ? memory_scope::work_group : memory_scope::device);
    if (first && l == 0)
      Flag{*ready}.store(1, memory_order::relaxed);
    if (!first)
      data[4 + l] = data[l]; // finding: data-race
  });
}

SCENARIO(spin_lock) {
  SHARED(int, lock, 1);
  SHARED(int, total, 1);
  q.parallel_for(nd_range<1>{8, 4}, [=](nd_item<1>) {
    memory_order order = faulty ? memory_order::relaxed : memory_order::acq_rel;
    while (Flag{*lock}.exchange(1, order) == 1) {
    }
    *total += 1; // finding: data-race
    Flag{*lock}.exchange(0, order);
  });
}

SCENARIO(lock_taken_by_many) {
  SHARED(int, lock, 1);
  SHARED(int, total, 1);
  q.parallel_for(nd_range<1>{8192, 64}, [=](nd_item<1>) {
    while (Flag{*lock}.exchange(1) == 1) {
    }
    *total += 1;
    Flag{*lock}.store(0);
  });
}

// says: parallel_for_work_item
SCENARIO(hierarchical_exchange) {
  SHARED(int, out, 8);
  q.submit([&](handler &cgh) {
    cgh.parallel_for_work_group(range{2}, range{4}, [=](group<1> g) {
      int tile[4] = {};
      g.parallel_for_work_item([&](h_item<1> it) {
        tile[it.get_local_id(0)] = 1; // finding: data-race
        if (faulty)
          out[it.get_global_id(0)] = tile[3 - it.get_local_id(0)];
      });
      g.parallel_for_work_item([&](h_item<1> it) { out[it.get_global_id(0)] = tile[3 - it.get_local_id(0)]; });
    });
  });
}

SCENARIO(only_the_last_group_uses_local_atomics) {
  q.submit([&](handler &cgh) {
    local_accessor<int> count(1, cgh);
    cgh.parallel_for(nd_range<1>{12, 4}, [=](nd_item<1> it) {
      if (it.get_local_id(0) == 0)
        count[0] = 0;
      group_barrier(it.get_group());
      if (it.get_group(0) < 2)
        return;
      atomic_ref<int, memory_order::relaxed, memory_scope::work_group> { count[0] }
      ++;
      if (!faulty)
        group_barrier(it.get_group());
      assert(count[0] > 0); // finding: data-race
    });
  });
}

SCENARIO(reductions_and_group_algorithms) {
  SHARED(int, sum, 1);
  SHARED(int, scanned, 64);
  q.parallel_for(nd_range<1>{64, 16}, reduction(sum, plus<>()), [=](nd_item<1> it, auto &total) {
    int i = it.get_global_id(0);
    scanned[i] = inclusive_scan_over_group(it.get_group(), i, plus<>());
    group_barrier(it.get_group());
    int *first = scanned + 16 * it.get_group(0);
    total += joint_reduce(it.get_group(), first, first + 16, plus<>()) + group_broadcast(it.get_sub_group(), i);
  });
}
