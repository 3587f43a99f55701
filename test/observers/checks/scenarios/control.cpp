#include "scenario.hpp"

#include <algorithm>
#include <vector>
using namespace sycl;

// says: in another round of a loop
SCENARIO(barrier_skipped_by_continue) {
  q.parallel_for(nd_range<1>{8, 4}, [=](nd_item<1> it) {
    for (size_t round = 0; round < 4; ++round) {
      if (round == (faulty ? it.get_local_id(0) : it.get_group(0)))
        continue;
      group_barrier(it.get_group()); // finding: barrier-divergence
    }
  });
}

// says: waits here for the whole sub-group
SCENARIO(group_function_in_other_rounds_of_the_outer_loop) {
  SHARED(int, out, 64);
  q.parallel_for(nd_range<1>{64, 64}, [=](nd_item<1> it) {
    sub_group lanes = it.get_sub_group();
    int odd = (faulty ? lanes.get_local_linear_id() : lanes.get_group_linear_id()) % 2, sum = 0;
    for (int outer = 0; outer < 2; ++outer) {
      for (int inner = 0; inner < 1 + (outer == odd); ++inner)
        sum += reduce_over_group(lanes, 1, plus<>()); // finding: barrier-divergence
    }
    out[it.get_local_id(0)] = sum;
  });
}

SCENARIO(uneven_loops_between_barriers) {
  SHARED(int, out, 8);
  q.parallel_for(nd_range<1>{8, 4}, [=](nd_item<1> it) {
    for (int outer = 0; outer < 3; ++outer) {
      for (size_t work = 0; work < it.get_local_id(0); ++work)
        ++out[it.get_global_id(0)];
      for (int stride = outer; stride > 0; stride /= 2)
        group_barrier(it.get_group());
    }
  });
}

static void smooth(nd_item<1> it, int *data, size_t count) {
  if (it.get_local_id(0) == 100)
    return;
  if (it.get_local_id(0) >= count)
    return; // finding: barrier-divergence
  data[it.get_local_id(0)] = 1;
  group_barrier(it.get_group());
}

// says: 2 work-items (the first is 6) returned here
SCENARIO(helper_returns_before_its_barrier) {
  SHARED(int, data, 8);
  q.parallel_for(nd_range<1>{8, 8}, [=](nd_item<1> it) {
    smooth(it, data, faulty ? 6 : 8);
    group_barrier(it.get_group());
  });
}

static float weightOf(int kind) { // finding: crash
  switch (kind) {
  case 0:
    return 1;
  case 1:
    return 2;
  }
}

// says: reaches the end of `weightOf` without a `return`
SCENARIO(switch_without_a_default) {
  SHARED(float, out, 3);
  q.parallel_for(faulty ? 3 : 2, [=](id<1> i) { out[i] = weightOf(i); });
}

// says: calls `abort`
SCENARIO(trap_is_no_missing_return) {
  q.single_task([=] {
    if (faulty)
      __builtin_trap(); // finding: crash
  });
}

// says: goes round this loop for ever: `stride` comes back to the same value
SCENARIO(stride_doubles_from_zero) {
  SHARED(unsigned, data, 8);
  q.parallel_for(nd_range<1>{8, 8}, [=](nd_item<1> it) {
    for (size_t stride = faulty ? 0 : 1; stride < 8; stride *= 2) { // finding: deadlock
      data[it.get_local_id(0)] += 1;
      group_barrier(it.get_group());
    }
  });
}

SCENARIO(increment_forgotten) {
  SHARED(unsigned, data, 4);
  data[0] = 1;
  int count = 3;
  auto total = [=](auto step) {
    unsigned sum = 0;
    for (int i = 0; i < count; step(i)) // finding: deadlock
      sum += data[i];
    data[3] = sum;
  };
  if (faulty)
    q.single_task([=] { total([](int &) {}); });
  else
    q.single_task([=] { total([](int &i) { ++i; }); });
}

SCENARIO(narrow_counter_wraps) {
  SHARED(unsigned, bins, 256);
  int end = faulty ? 256 : 255;
  q.single_task([=] {
    for (uint8_t bin = 0; bin < end; ++bin) // finding: deadlock
      bins[bin] += 1;
  });
}

SCENARIO(unsigned_counts_down_past_zero) {
  SHARED(unsigned, out, 1);
  q.single_task([=] {
    unsigned sum = 0;
    if (faulty) {
      for (size_t i = 9; i >= 0; --i) // finding: deadlock
        sum += i;
    }
    *out = sum;
  });
}

// says: `low` and `high` come back
SCENARIO(search_that_does_not_narrow) {
  SHARED(int, sorted, 9);
  for (int i = 0; i < 8; ++i)
    sorted[i] = i;
  q.single_task([=] {
    int low = 0, high = 7;
    unsigned steps = 0;
    while (low < high) { // finding: deadlock
      int middle = (low + high) / 2;
      if (sorted[middle] < 5)
        low = middle + !faulty;
      else
        high = middle;
      ++steps;
    }
    sorted[8] = steps;
  });
}

SCENARIO(float_counter_stalls) {
  SHARED(unsigned, out, 1);
  float end = faulty ? 17e6f : 16777216.0f;
  q.single_task([=] {
    for (float x = 16770000.0f; x < end; x += 1) // finding: deadlock
      ++*out;
  });
}

// says: memory comes back to the same contents
SCENARIO(sort_swaps_equal_elements) {
  SHARED(int, keys, 4);
  keys[0] = 3, keys[3] = 1;
  q.single_task([=] {
    for (bool swapped = true; swapped;) { // finding: deadlock
      swapped = false;
      for (int i = 0; i < 3; ++i) {
        if (keys[i] > keys[i + 1] - faulty) {
          std::swap(keys[i], keys[i + 1]);
          swapped = true;
        }
      }
    }
  });
}

SCENARIO(flag_of_the_group_is_never_reset) {
  SHARED(int, levels, 2);
  q.submit([&](handler &cgh) {
    local_accessor<int> changed{1, cgh};
    cgh.parallel_for(nd_range<1>{2, 2}, [=](nd_item<1> it) {
      // Only the second work-item's own count gets anywhere.
      int k = it.get_local_id(0), rounds = 0;
      for (bool again = true; again;) { // finding: deadlock
        if (k == 1 && rounds < 6000)
          changed[0] = 1, ++rounds;
        else if (k == 1 && !faulty)
          changed[0] = 0;
        group_barrier(it.get_group());
        again = changed[0];
        group_barrier(it.get_group());
      }
      levels[k] = rounds;
    });
  });
}

SCENARIO(top_of_a_private_stack_is_pushed_again) {
  SHARED(int, out, 1);
  q.single_task([=] {
    int stack[4] = {5000}, depth = 1 + *out;
    while (depth > 0) { // finding: deadlock
      int top = stack[--depth];
      if (top > 0)
        stack[depth++] = top - !faulty;
    }
  });
}

struct Link {
  Link *next;
};

SCENARIO(list_with_a_cycle) {
  SHARED(Link, links, 3000);
  SHARED(unsigned, out, 1);
  for (int i = 0; i < 2999; ++i)
    links[i].next = links + i + 1;
  links[2999].next = faulty ? links + 2993 : nullptr;
  q.single_task([=] {
    unsigned length = 0;
    for (Link *link = links; link; link = link->next) // finding: deadlock
      ++length;
    *out = length;
  });
}

// says: no work-item of this kernel writes `flag`
// says: the host
SCENARIO(counting_wait_for_the_host) {
  SHARED(int, flag, 1);
  SHARED(unsigned, out, 1);
  *flag = !faulty;
  q.single_task([=] {
    unsigned spins = 0;
    while (atomic_ref<int, memory_order::acq_rel, memory_scope::system>{*flag}.load() == 0) // finding: deadlock
      ++spins;
    *out = spins;
  });
}

// says: could change what it waits for
SCENARIO(plain_wait_that_nobody_ends) {
  SHARED(int, memory, 4);
  volatile int *flags = memory;
  flags[0] = !faulty;
  q.parallel_for(nd_range<1>{2, 1}, [=](nd_item<1> it) {
    flags[1 + it.get_global_id(0)] = 1;
    while (flags[0] == 0) { // finding: deadlock
    }
  });
}

SCENARIO(plain_wait_for_a_later_group) {
  SHARED(int, memory, 1);
  volatile int *flag = memory;
  q.parallel_for(nd_range<1>{2, 1}, [=](nd_item<1> it) {
    if (it.get_global_id(0) == 1)
      *flag = 1;
    for (int seen = !faulty || it.get_global_id(0) == 1; !seen;)
      seen = *flag; // finding: data-race
  });
}

SCENARIO(long_loops_whose_state_is_elsewhere) {
  SHARED(int, data, 8);
  q.single_task([=] {
    while (data[0] < 5000)
      ++data[0];
    int digits[4] = {};
    for (int place = data[1]; digits[3] < 5;) {
      for (place = data[1]; ++digits[place] == 10; ++place)
        digits[place] = 0;
    }
    int hidden = 0, *alias = data[1] ? data + 2 : &hidden;
    while (hidden < 5000)
      ++*alias;
    int phase = 0, laps = 0;
    do {
      phase = (phase + 1) % 4;
      if (phase == 0)
        ++laps;
    } while (phase != 1 || laps < 3000);
    data[3] = laps + digits[3];
  }).wait();
  q.submit([&](handler &cgh) {
    local_accessor<int> left{1, cgh};
    cgh.parallel_for(nd_range<1>{2, 2}, [=](nd_item<1> it) {
      if (it.get_local_id(0) == 0)
        left[0] = 3000;
      for (bool more = true; more;) {
        if (it.get_local_id(0) == 0)
          --left[0];
        group_barrier(it.get_group());
        more = left[0] > 0;
        group_barrier(it.get_group());
      }
    });
  });
}

static const float &larger(float a, float b) { return a > b ? a : b; }

// says: after the block that declares it has ended
SCENARIO(reference_to_a_parameter_returned) {
  SHARED(float, out, 4);
  q.parallel_for(4, [=](id<1> i) {
    float own = i[0], limit = 2;
    out[i] = faulty ? larger(own, limit) : std::max(own, limit); // finding: use-after-free
  });
}

static int *digitsOf(int number, int *callers) {
  int own[4];
  int *digits = callers ? callers : own;
  for (int place = 0; place < 4; ++place, number /= 10)
    digits[place] = number % 10;
  return digits;
}

// says: reads `own`
SCENARIO(array_of_a_helper_returned) {
  SHARED(int, out, 4);
  q.parallel_for(4, [=](id<1> i) {
    int room[4];
    int *found[2] = {room, digitsOf(1234, faulty ? nullptr : room)};
    out[i] = found[1 + out[i]][i]; // finding: use-after-free
  });
}

struct Tally {
  ~Tally() { *total += *part; }
  int *total, *part;
};

static float2 halves(float x) {
  {
    float2 both{x / 2, x / 2};
    return both;
  }
}

SCENARIO(variables_used_as_their_block_ends) {
  SHARED(int, out, 4);
  q.parallel_for(4, [=](id<1> i) {
    int total = 0;
    for (int round = 0; round < 3; ++round) {
      int part = round;
      Tally tally{&total, &part};
      const Tally &kept = Tally{&total, &part};
      if (round == int(i))
        break;
      auto twice = [&] { part += *kept.part; };
      twice();
    }
    out[i] = total + halves(i[0]).x();
  });
}

// says: `mine` of work-item 1
SCENARIO(private_pointer_in_local_memory) {
  SHARED(int, out, 4);
  q.submit([&](handler &cgh) {
    local_accessor<int *> places{4, cgh};
    cgh.parallel_for(nd_range<1>{4, 4}, [=](nd_item<1> it) {
      size_t k = it.get_local_id(0);
      int mine[2] = {1, 2};
      places[k] = mine;
      group_barrier(it.get_group());
      out[k] = places[faulty ? (k + 1) % 4 : k][1]; // finding: wrong-address-space
      group_barrier(it.get_group());
    });
  });
}

// says: a private variable of an earlier kernel
SCENARIO(private_pointer_kept_for_the_next_kernel) {
  SHARED(int *, kept, 1);
  SHARED(int, out, 2);
  q.single_task([=] {
    int room[64] = {};
    *kept = faulty ? room + 60 : out;
  }).wait();
  q.single_task([=] { out[1] = **kept; }); // finding: use-after-free
}

// says: in its own private memory
SCENARIO(global_atomic_on_a_parameter) {
  SHARED(int, out, 1);
  auto count = [](int &counter) {
    atomic_ref<int, memory_order::relaxed, memory_scope::device, access::address_space::global_space> cell{counter};
    cell += 1; // finding: wrong-address-space
  };
  q.parallel_for(4, [=](id<1>) {
    int own = 0;
    count(faulty ? own : *out);
  });
}

// says: `back[-1]`
// says: reaches only that sub-buffer
SCENARIO(pointer_steps_into_the_neighbouring_sub_buffer) {
  buffer<int> whole{128}, front{whole, 0, 64}, rest{whole, 64, 64};
  q.submit([&](handler &cgh) {
    accessor first{front, cgh, no_init}, back{rest, cgh, no_init};
    cgh.single_task([=] {
      std::fill(first.begin(), first.end(), 1);
      int *end = &first[0] + 64, *start = &back[0];
      end[-1] = 2;
      start[faulty ? -1 : 0] = 3; // finding: out-of-bounds
    });
  });
}

// says: A ranged accessor reaches only its range
SCENARIO(pointer_of_a_ranged_accessor_lacks_the_offset) {
  buffer<int, 2> image{range<2>{8, 8}};
  q.submit([&](handler &cgh) {
    accessor tile{image, cgh, range<2>{2, 2}, id<2>{4, 4}, no_init};
    cgh.parallel_for(range<2>{2, 2}, [=](id<2> at) {
      int *pixels = tile.get_multi_ptr<access::decorated::no>().get();
      at += faulty ? 0 : 4;
      pixels[8 * at[0] + at[1]] = 1; // finding: out-of-bounds
    });
  });
}

// says: warning
// says: only `read_only` accessors
SCENARIO(atomic_through_a_read_only_accessor) {
  int zero = 0;
  buffer<int> counter{&zero, 1};
  q.submit([&](handler &cgh) {
    accessor seen{counter, cgh, read_only};
    cgh.parallel_for(4, [=](id<1>) {
      atomic_ref<int, memory_order::relaxed, memory_scope::device> cell{const_cast<int &>(seen[0])};
      faulty ? cell.fetch_add(1) : cell.load(); // finding: read-only-write
    });
  });
}

// says: reads 8 bytes from `text[8]` on, but `text` ends 5 bytes after that point
SCENARIO(word_overhangs_the_text) {
  SHARED(char, text, faulty ? 13 : 16);
  SHARED(uint64_t, out, 2);
  q.parallel_for(2, [=](id<1> i) { out[i] = reinterpret_cast<uint64_t *>(text)[i]; }); // finding: out-of-bounds
}

// says: one past the last, 7
SCENARIO(loop_includes_its_bound) {
  SHARED(int, data, 8);
  q.single_task([=] {
    for (int i = 0; faulty ? i <= 8 : i < 8; ++i)
      data[i] = i; // finding: out-of-bounds
  });
}
