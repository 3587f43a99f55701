// Each scenario makes one assumption where it is `faulty`, and is portable where it is not.
//
// `// fails on MODEL SCHEDULE: PATTERN` marks the line of its first finding. A scenario with no marker is portable.
#include "../../observers/checks/scenarios/scenario.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <chrono>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <random>
#include <thread>
using namespace sycl;

// A marker must stay on its line.
// clang-format off

template <class T, memory_order Order = memory_order::relaxed>
using Atomic = atomic_ref<T, Order, memory_scope::device>;

static size_t largest_group(queue &q) { return q.get_device().get_info<info::device::max_work_group_size>(); }

SCENARIO(square_groups) {
  SHARED(int, x, 64 * 64);
  size_t side = faulty || largest_group(q) >= 1024 ? 32 : 16;
  nd_range<2> tiles{{64, 64}, {side, side}};
  q.parallel_for(tiles, [=](nd_item<2> it) { x[it.get_global_linear_id()] = 1; }); // fails on intel-igpu default: 1,024 work-items.*512
}

SCENARIO(deep_groups) {
  nd_range<3> column{{128, 1, 1}, {128, 1, 1}}, row{{1, 1, 128}, {1, 1, 128}};
  q.parallel_for(faulty ? column : row, [=](nd_item<3>) {}); // fails on nvidia default: 128 work-items in dimension 0.*64
}

SCENARIO(many_hierarchical_groups) {
  range<2> groups = faulty ? range<2>{66000, 1} : range<2>{1, 66000};
  q.submit([&](handler &h) {
    h.parallel_for_work_group(groups, range<2>{1, 1}, [=](group<2>) {}); // fails on nvidia default: 66,000.*65,535
  });
  q.parallel_for(range<2>{66000, 1}, [=](id<2>) {});
}

SCENARIO(large_tile) {
  size_t bytes = faulty ? 60000 : std::min<size_t>(60000, q.get_device().get_info<info::device::local_mem_size>());
  q.submit([&](handler &h) {
    local_accessor<char> tile{bytes, h}; // fails on nvidia default: 60,000 bytes of local memory.*49,152
    h.parallel_for(nd_range<1>{8, 8}, [=](nd_item<1> it) { tile[it.get_local_id(0)] = 1; });
  });
}

SCENARIO(sub_buffer_alignment) {
  size_t start = faulty ? 10 : q.get_device().get_info<info::device::mem_base_addr_align>() / 8 / sizeof(int);
  buffer<int> whole{1024}, part{whole, start, 16};
  q.submit([&](handler &h) {
    accessor out{part, h, write_only}; // fails on intel-igpu default: byte 40.*128 bytes
    h.fill(out, 1);
  });
}

SCENARIO(large_capture) {
  SHARED(int, x, 1);
  std::array<int, 600> table{};
  std::array<int, 200> small{};
  if (faulty)
    q.single_task([=] { *x = table[*x]; }); // fails on intel-igpu default: capture 2,408 bytes
  else
    q.single_task([=] { *x = small[*x]; });
}

SCENARIO(double_in_helper) {
  auto area = [](float radius) -> float {
    return M_PI * radius * radius; // fails on intel-igpu default: `double`.*fp64
  };
  SHARED(float, x, 1);
  if (faulty || q.get_device().has(aspect::fp64))
    q.single_task([=] { *x = area(*x); });
}

SCENARIO(floats_alone) {
  SHARED(float, x, 4);
  q.submit([&](handler &h) {
    stream out{256, 64, h};
    h.single_task([=] {
      float half = 0.5, y = x[0] + half;
      x[1] = sycl::pow(y, 2.0f) + sycl::sinpi(y) + sycl::degrees(y) + length(float2{y, y}) + sycl::rootn(y, 3) +
             sycl::exp10(y) + sycl::rsqrt(y) + sycl::fma(y, y, y) + std::sqrt(y) + sycl::cospi(y) + sycl::atanpi(y);
      out << y << endl;
      ext::oneapi::experimental::printf("%f\n", y);
    });
  });
}

SCENARIO(halves) {
  SHARED(half, x, 2);
  if (faulty || q.get_device().has(aspect::fp16))
    q.single_task([=] { x[0] = x[1] * x[1]; }); // fails on minimal default: half.*fp16
}

SCENARIO(wide_atomics) {
  SHARED(long, sums, 2);
  if (faulty)
    q.parallel_for(8, [=](id<1>) { Atomic<long>{*sums} += 1; }); // fails on minimal default: atomic64
  else
    q.parallel_for(range<1>{8}, reduction(span<long, 2>{sums, 2}, plus<>()), [=](id<1> i, auto &sum) { sum[i % 2] += 1; });
}

SCENARIO(atomics_on_host_memory) {
  int *count = malloc_host<int>(2, q);
  count[0] = count[1] = 0;
  SHARED(int, total, 1);
  int *target = faulty ? count : total;
  q.parallel_for(8, [=](id<1>) { Atomic<int>{*target}.fetch_max(count[1]); }).wait(); // fails on intel-igpu default: usm_atomic_host
  free(count, q);
}

SCENARIO(required_sub_group_size) {
  auto sizes = q.get_device().get_info<info::device::sub_group_sizes>();
  if (faulty || std::count(sizes.begin(), sizes.end(), 16))
    q.parallel_for(nd_range<1>{16, 16}, [=](nd_item<1>) [[sycl::reqd_sub_group_size(16)]] {}); // fails on nvidia default: sub-groups of 16.*only 32
}

SCENARIO(catches_the_exception) {
  SHARED(int, x, 1024);
  auto mark = [=](nd_item<1> it) { x[it.get_global_id(0)] = 1; };
  try {
    q.parallel_for(nd_range<1>{1024, 1024}, mark).wait(); // fails on intel-igpu default: 1,024 work-items
  } catch (const exception &error) {
    assert(error.code() == errc::nd_range);
    std::cout << error.what() << '\n';
    if (faulty)
      return;
    q.parallel_for(nd_range<1>{1024, 64}, mark).wait();
  }
  std::cout << x[1023] << '\n';
}

SCENARIO(declines) {
  if (!q.get_device().has(aspect::fp64)) {
    std::cerr << "This needs doubles.\n";
    std::exit(3);
  }
  SHARED(double, x, 1);
  q.single_task([=] { *x += 1; });
}

SCENARIO(selects_by_vendor) {
  queue chosen{[=](const device &candidate) {
    bool intel = candidate.get_info<info::device::vendor>().find("Intel") != std::string::npos; // fails on nvidia default: its selector accepts
    return intel && candidate.is_gpu() ? 2 : faulty ? -1 : 1;
  }};
  chosen.single_task([] {});
}

SCENARIO(adapts_only_in_part) {
  SHARED(int, sums, 4);
  size_t size = std::min<size_t>(largest_group(q), faulty ? 1024 : 256);
  q.parallel_for(nd_range<1>{faulty ? 4096u : 1024u, size}, [=](nd_item<1> it) {
    if (it.get_group().leader())
      sums[it.get_group(0)] = 1; // fails on intel-igpu default: other answers.*sums\[4\]
  });
}

class Doubling;
SCENARIO(falls_back_on_the_cpu) {
  queue able = is_compatible<Doubling>(q.get_device()) ? q : queue{aspect_selector(aspect::fp64)};
  Shared<double> owner{able, 1};
  double *x = owner.data;
  able.single_task<Doubling>([=] { *x = *x * 2 + 1; }).wait();
  std::cout << *x << '\n';
}

SCENARIO(one_sum_for_each_32) {
  SHARED(int, total, 1);
  q.parallel_for(nd_range<1>{256, 128}, [=](nd_item<1> it) {
     sub_group lanes = it.get_sub_group();
     int sum = reduce_over_group(lanes, 3, plus<>()); // fails on intel-igpu default: size of its sub-groups.*`384` instead of `768`
     if (faulty ? it.get_local_id(0) % 32 == 0 : lanes.leader())
       Atomic<int>{*total} += sum;
   }).wait();
  std::cout << *total << '\n';
}

SCENARIO(fewer_sub_groups_than_lanes) {
  float result = 0;
  {
    buffer<float> out{&result, 1};
    q.submit([&](handler &h) {
      accessor total{out, h, write_only};
      local_accessor<float> sums{256, h};
      h.parallel_for(nd_range<1>{256, 256}, [=](nd_item<1> it) {
        sub_group lanes = it.get_sub_group();
        float sum = reduce_over_group(lanes, 0.1f, plus<>()); // fails on cpu default: size of its sub-groups.* 8 on
        if (lanes.leader())
          sums[lanes.get_group_id()] = sum;
        group_barrier(it.get_group());
        sum = 0;
        size_t step = faulty ? 256 : lanes.get_local_linear_range();
        for (size_t at = lanes.get_local_id(); at < lanes.get_group_linear_range(); at += step)
          sum += sums[at];
        sum = reduce_over_group(lanes, sum, plus<>());
        if (it.get_group().leader())
          total[0] = sum;
      });
    });
  }
  std::printf("%.7f\n", result);
}

SCENARIO(slot_for_each_sub_group) {
  q.submit([&](handler &h) {
    local_accessor<int> slots{faulty ? 4u : 128u, h};
    h.parallel_for(nd_range<1>{128, 128}, [=](nd_item<1> it) {
      if (it.get_sub_group().leader())
        slots[it.get_sub_group().get_group_id()] = 1; // fails on intel-igpu default: size of its sub-groups.*slots\[4\]
    });
  });
}

SCENARIO(prints_what_differs) {
  SHARED(int, size, 2);
  auto began = std::chrono::steady_clock::now();
  std::this_thread::sleep_for(std::chrono::milliseconds(20));
  q.parallel_for(nd_range<1>{64, 64}, [=](nd_item<1> it) {
     int most = reduce_over_group(it.get_sub_group(), int(it.get_sub_group().get_local_linear_id()), maximum<>());
     if (it.get_group().leader())
       size[0] = most + 1, Atomic<int>{size[1]} += 1;
   }).wait();
  std::cout << q.get_device().get_info<info::device::vendor>() << ' ' << largest_group(q) << ' ' << *size << ' ' << size << '\n'
            << (std::chrono::steady_clock::now() - began).count() << ' ' << time(nullptr) << ' ' << std::random_device()() << '\n';
}

SCENARIO(maximum_by_load_and_store) {
  SHARED(int, best, 1);
  q.parallel_for(100, [=](id<1> i) {
     Atomic<int> most{*best};
     int value = i * 37 % 101;
     if (!faulty)
       most.fetch_max(value);
     else if (most.load() < value)
       most.store(value); // fails on default lockstep: between this load and store.*instead of `100`
   }).wait();
  std::cout << *best << '\n';
}

SCENARIO(leaders_lose_updates) {
  SHARED(float, total, 1);
  q.parallel_for(nd_range<1>{64, 8}, [=](nd_item<1> it) {
     Atomic<float> sum{*total};
     if (!it.get_group().leader())
       return;
     float seen = sum.load();
     if (faulty)
       sum.store(seen + 1.5f); // fails on default interleave: between this load and store
   }).wait();
  assert(*total == (faulty ? 12 : 0));
}

SCENARIO(last_group_comes_last) {
  SHARED(int, x, 3);
  q.parallel_for(nd_range<1>{32, 4}, [=](nd_item<1> it) {
     if (!it.get_group().leader())
       return;
     Atomic<int>{x[0]} += 5;
     bool last = faulty ? it.get_group(0) == 7 : Atomic<int, memory_order::acq_rel>{x[1]}++ == 7;
     if (last)
       x[2] = Atomic<int>{x[0]}; // fails on default reverse: order in which.*`5` instead of `40`
   }).wait();
  std::cout << x[2] << '\n';
}

SCENARIO(appends_in_order) {
  SHARED(int, list, 65);
  q.parallel_for(64, [=](id<1> i) {
     if (i % 3 == 0)
       list[1 + Atomic<int>{*list}++] = i; // fails on default reverse: order in which.*list.txt
   }).wait();
  for (int at = 1; at <= *list; ++at)
    std::cout << list[at] << ' ';
  if (!faulty)
    std::sort(list + 1, list + 1 + *list);
  std::ofstream("list.txt") << "first: " << list[1] << '\n';
}

SCENARIO(rounds_and_prints_in_any_order) {
  SHARED(float, sum, 1);
  q.submit([&](handler &h) {
     stream out{4096, 64, h};
     h.parallel_for(3000, [=](id<1> i) {
       Atomic<float>{*sum} += 1000.0f / (1 + i[0]);
       if (i < 12)
         out << i[0];
     });
   }).wait();
  std::printf("\nsum %.6f, off by %g\n", *sum, *sum - 8583.75);
}

SCENARIO(host_tasks_in_order) {
  queue ordered{q.get_context(), q.get_device(), property::queue::in_order()};
  std::atomic<int> digits{0};
  for (int digit : {1, 2, 3})
    (faulty ? q : ordered).submit([&](handler &h) { h.host_task([&digits, digit] { digits = 10 * digits + digit; }); }); // fails on default reverse: order of commands.*`321`
  q.wait();
  ordered.wait();
  std::cout << digits << '\n';
}

SCENARIO(spin_lock) {
  SHARED(int, x, 2);
  q.parallel_for(nd_range<1>{16, 8}, [=](nd_item<1>) {
     Atomic<int, memory_order::acq_rel> lock{x[0]};
     if (faulty) {
       while (lock.exchange(1)) {} // fails on default lockstep: progress.*lockstep
       x[1]++;
       lock.store(0);
       return;
     }
     for (bool done = false; !done;) {
       if (!lock.exchange(1)) {
         x[1]++;
         lock.store(0);
         done = true;
       }
     }
   }).wait();
  std::cout << x[1] << '\n';
}

SCENARIO(waits_for_a_later_sub_group) {
  SHARED(int, flag, 1);
  q.parallel_for(nd_range<1>{128, 128}, [=](nd_item<1> it) {
    if (it.get_local_id(0) == 127)
      Atomic<int>{*flag} = 1;
    if (!faulty)
      group_barrier(it.get_group());
    if (it.get_local_id(0) == 0)
      while (!Atomic<int>{*flag}) {} // fails on cpu lockstep: other sub-groups make progress
  });
}

SCENARIO(waits_for_the_group_before) {
  SHARED(int, x, 2);
  q.parallel_for(nd_range<1>{96, 4}, [=](nd_item<1> it) {
     if (!it.get_group().leader())
       return;
     int place = faulty ? it.get_group(0) : Atomic<int>{x[0]}++;
     Atomic<int, memory_order::acq_rel> next{x[1]};
     while (next != place) {} // fails on cpu reverse: other work-groups make progress.*4 work-groups at once
     next = place + 1;
   }).wait();
  std::cout << x[1] << '\n';
}

SCENARIO(reads_and_writes) {
  int number = 0, lines = 0;
  std::cin >> number;
  std::ofstream("log.txt", std::ios::app) << number << '\n';
  std::ifstream log("log.txt");
  for (std::string line; std::getline(log, line);)
    lines++;
  assert(number == 42 && lines == 2);
  assert(std::filesystem::create_directory("made"));
  std::filesystem::rename("log.txt", "made/moved.txt");
  assert(!std::filesystem::exists("log.txt") && std::filesystem::file_size("made/moved.txt") == 7);
  assert(std::filesystem::remove_all("made") == 2);
  q.single_task([] {});
}
