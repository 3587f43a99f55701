#include "scenario.hpp"
#include <algorithm>
#include <array>
#include <cmath>
#include <memory>
#include <numeric>
#include <sstream>
#include <vector>
using namespace sycl;

static volatile double sink;

template <class T> struct Fresh {
  Fresh(queue &q, T *data) : q(q), data(data) {}
  ~Fresh() { q.wait(), free(data, q); }
  queue &q;
  T *data;
};
#define FRESH(kind, T, name, count)                                                                                    \
  Fresh<T> name##_owner{q, malloc_##kind<T>(count, q)};                                                                \
  T *name = name##_owner.data

// says: `in[99]`
SCENARIO(host_usm_half_filled) {
  FRESH(host, float, in, 100);
  SHARED(float, out, 100);
  for (int i = 0; i < (faulty ? 99 : 100); ++i)
    in[i] = i;
  q.parallel_for(100, [=](id<1> i) { out[i] = in[i] * 2; }).wait(); // finding: uninitialized-read
}

// says: `bins[2]`
SCENARIO(memset_counts_bytes) {
  FRESH(shared, int, bins, 8);
  std::memset(bins, 0, faulty ? 8 : 8 * sizeof(int));
  q.parallel_for(8, [=](id<1> i) { bins[i] += 1; }).wait(); // finding: uninitialized-read
}

SCENARIO(one_channel_never_written) {
  FRESH(device, uchar4, pixels, 4);
  std::vector<uchar4> image(4);
  q.parallel_for(4, [=](id<1> i) {
     pixels[i].x() = pixels[i].y() = pixels[i].z() = 0;
     if (!faulty)
       pixels[i].w() = 0;
   }).wait();
  q.copy(pixels, image.data(), 4).wait();
  sink = image[1].x() + image[1].z();
  sink = image[1].w() + 1; // finding: uninitialized-read
}

// says: `bodies[0].speed`
// says: `body` is declared here
SCENARIO(member_of_a_shared_struct) {
  struct Body {
    char tag;
    double mass, speed;
  };
  FRESH(shared, Body, bodies, 4);
  for (int i = 0; i < 4; ++i) {
    Body body;
    body.tag = 'a', body.mass = 1;
    if (!faulty)
      body.speed = 0;
    bodies[i] = body;
  }
  q.parallel_for(4, [=](id<1> i) { bodies[i].speed += bodies[i].mass; }).wait(); // finding: uninitialized-read
}

// says: `new T[n]()`
SCENARIO(new_array_in_a_buffer) {
  std::unique_ptr<float[]> sums(faulty ? new float[8] : new float[8]());
  buffer<float> owner{sums.get(), 8};
  q.submit([&](handler &h) {
    accessor a{owner, h};
    h.parallel_for(8, [=](id<1> i) { a[i] += 1; }); // finding: uninitialized-read
  });
}

// says: `data[4]`
// says: the host's memory is allocated here
SCENARIO(malloc_uploaded) {
  int *host = static_cast<int *>(std::malloc(8 * sizeof(int)));
  std::iota(host, host + (faulty ? 4 : 8), 0);
  FRESH(device, int, data, 8);
  q.copy(host, data, 8).wait();
  q.parallel_for(8, [=](id<1> i) { data[i] *= 2; }).wait(); // finding: uninitialized-read
  std::free(host);
}

// says: `weights` is declared here
SCENARIO(stack_array_copied_through_a_vector) {
  std::array<double, 4> weights;
  std::fill_n(weights.begin(), faulty ? 3 : 4, 1.0);
  std::vector<double> copy(weights.begin(), weights.end());
  buffer owner{copy};
  q.submit([&](handler &h) {
    accessor a{owner, h};
    h.parallel_for(4, [=](id<1> i) { a[i] *= 2; }); // finding: uninitialized-read
  });
}

struct Settings {
  explicit Settings(bool forgetful) : count(4) {
    if (!forgetful)
      scale = 2;
  }
  int count;
  float scale;
};

// says: `settings.scale`
SCENARIO(constructor_forgets_a_captured_member) {
  Settings settings(faulty);
  SHARED(float, out, 4);
  q.parallel_for(4, [=](id<1> i) { out[i] = settings.scale * settings.count; }).wait(); // finding: uninitialized-read
}

// says: `taps` is declared here
SCENARIO(captured_array_partly_set) {
  float taps[8];
  for (int i = 0; i < 3; ++i)
    taps[i] = 1;
  SHARED(float, out, 8);
  q.parallel_for(faulty ? 4 : 3, [=](id<1> i) { out[i] = taps[i] + 1; }).wait(); // finding: uninitialized-read
}

// says: `unset` is declared here
SCENARIO(parameter_captured) {
  auto scale_by = [&](double *out, double factor, bool wanted) {
    q.single_task([=] { *out = wanted ? 2 * factor : 0; }).wait(); // finding: uninitialized-read
  };
  double unset;
  SHARED(double, out, 1);
  scale_by(out, unset, faulty);
}

// says: `negate`
SCENARIO(captured_flag) {
  bool negate;
  if (!faulty)
    negate = true;
  SHARED(int, out, 1);
  q.single_task([=] { *out = negate ? -1 : 1; }).wait(); // finding: uninitialized-read
}

// says: `scale`
SCENARIO(captured_half) {
  half scale;
  if (!faulty)
    scale = 2;
  SHARED(float, out, 1);
  q.single_task([=] { *out = scale * 2.0f; }).wait(); // finding: uninitialized-read
}

SCENARIO(captured_pointer) {
  SHARED(int, out, 1);
  int *target;
  if (!faulty)
    target = out;
  q.single_task([=] { *out = target == nullptr; }).wait(); // finding: uninitialized-read
}

// says: `sum`
SCENARIO(host_sum_never_zeroed) {
  SHARED(int, values, 4);
  long sum;
  if (!faulty)
    sum = 0;
  for (int i = 0; i < 4; ++i)
    sum += values[i]; // finding: uninitialized-read
}

SCENARIO(result_passed_through_functions) {
  FRESH(shared, float, out, 5);
  q.parallel_for(4, [=](id<1> i) { out[i] = 1; }).wait();
  auto at = [](const float *data, int index) { return data[index]; };
  auto same = [](float value) { return value; };
  float kept = at(out, 4);
  sink = 1 + same(faulty ? kept : at(out, 3)); // finding: uninitialized-read
}

// says: `out[4]`
SCENARIO(result_given_to_the_library) {
  FRESH(shared, float, out, 5);
  q.parallel_for(4, [=](id<1> i) { out[i] = 1; }).wait();
  sink = std::accumulate(out, out + (faulty ? 5 : 4), 0.0); // finding: uninitialized-read
}

// says: `back[5]`
SCENARIO(result_on_the_stack) {
  FRESH(device, short, data, 6);
  q.parallel_for(5, [=](id<1> i) { data[i] = 0; }).wait();
  short back[6];
  q.copy(data, back, 6).wait();
  sink = back[faulty ? 5 : 4]; // finding: uninitialized-read
}

// says: `sample`
SCENARIO(bytes_through_a_loop_variable) {
  FRESH(device, unsigned char, data, 7);
  q.parallel_for(faulty ? 6 : 7, [=](id<1> i) { data[i] = 0; }).wait();
  std::vector<unsigned char> back(7);
  q.copy(data, back.data(), 7).wait();
  for (auto sample : back)
    sink = sink + sample; // finding: uninitialized-read
}

// says: `found`
SCENARIO(flag_that_the_kernel_only_raises) {
  FRESH(shared, bool, flag, 1);
  if (!faulty)
    *flag = false;
  q.parallel_for(4, [=](id<1> i) { i[0] > 9 && (*flag = true); }).wait();
  bool found = *flag;
  sink = found ? 1 : 2; // finding: uninitialized-read
}

// says: `back[6]`
SCENARIO(results_compared_as_vectors) {
  FRESH(device, int, data, 7);
  q.parallel_for(faulty ? 6 : 7, [=](id<1> i) { data[i] = 0; }).wait();
  std::vector<int> back(7), expected(7);
  q.copy(data, back.data(), 7).wait();
  sink = back == expected; // finding: uninitialized-read
}

// says: `text[2]`
SCENARIO(text_with_no_end) {
  FRESH(shared, char, text, 8);
  q.parallel_for(faulty ? 2 : 3, [=](id<1> i) { text[i] = "ok"[i]; }).wait();
  sink = std::strlen(text); // finding: uninitialized-read
}

// says: `start` is declared here
SCENARIO(filled_with_an_unset_value) {
  FRESH(device, float, data, 4);
  float start;
  if (!faulty)
    start = 0;
  q.fill(data, start, 4).wait();
  q.parallel_for(4, [=](id<1> i) { data[i] += 1; }).wait(); // finding: uninitialized-read
}

// says: `a[1]`
SCENARIO(host_accessor_to_a_new_buffer) {
  buffer<int> owner{4};
  host_accessor a{owner};
  a[0] = 0;
  sink = a[faulty] + 1; // finding: uninitialized-read
}

// says: `a[3]`
SCENARIO(host_accessor_fills_part) {
  buffer<int> owner{4};
  {
    host_accessor a{owner};
    std::fill_n(a.begin(), faulty ? 3 : 4, 0);
  }
  q.submit([&](handler &h) {
    accessor a{owner, h};
    h.parallel_for(4, [=](id<1> i) { a[i] += 1; }); // finding: uninitialized-read
  });
}

// says: discards
SCENARIO(no_init_before_a_read) {
  std::vector<int> values(4, 1);
  buffer owner{values};
  q.submit([&](handler &h) {
    accessor a{owner, h, faulty ? property_list{no_init} : property_list{}}; // finding: uninitialized-read
    h.parallel_for(4, [=](id<1> i) { a[i] += 1; });
  });
}

// says: swap its arguments
SCENARIO(download_the_wrong_way) {
  FRESH(device, int, data, 4);
  q.fill(data, 1, 4).wait();
  int back[4];
  (faulty ? q.copy(back, data, 4) : q.copy(data, back, 4)).wait(); // finding: uninitialized-read
  sink = back[0];
}

// says: sub-group
SCENARIO(lane_beyond_the_sub_group_is_summed) {
  SHARED(int, sum, 1);
  q.parallel_for(nd_range<1>{8, 8}, [=](nd_item<1> it) [[sycl::reqd_sub_group_size(8)]] {
     int value = 1;
     for (int distance = faulty ? 8 : 4; distance > 0; distance /= 2)
       value += shift_group_left(it.get_sub_group(), value, distance); // finding: uninitialized-read
     if (it.get_sub_group().leader())
       atomic_ref<int, memory_order::relaxed, memory_scope::device>{*sum} += value;
   }).wait();
}

static void add_neighbour(sub_group lanes, double2 &value, int distance) {
  value += shift_group_left(lanes, value, distance);
}

SCENARIO(unspecified_lanes_that_are_discarded) {
  SHARED(int, out, 32);
  q.parallel_for(nd_range<1>{8, 8}, [=](nd_item<1> it) [[sycl::reqd_sub_group_size(8)]] {
     sub_group lanes = it.get_sub_group();
     int lane = lanes.get_local_linear_id(), best = lane, scan = 1, masked = 1;
     double2 pair{1};
     for (int distance = 1; distance < 8; distance *= 2) {
       int other = shift_group_left(lanes, best, 4 / distance), before = shift_group_right(lanes, scan, distance);
       if (other > best)
         best = other;
       scan += lane >= distance ? before : 0;
       masked += shift_group_right(lanes, masked, distance) * (lane >= distance);
       add_neighbour(lanes, pair, 4 / distance);
     }
     out[lane] = scan, out[8 + lane] = masked, out[16 + lane] = best, out[24 + lane] = pair.y();
   }).wait();
  assert(std::accumulate(out, out + 16, 0) == 72 && out[16] == 7 && out[24] == 8);
}

SCENARIO(libraries_write_zeros) {
  FRESH(shared, int, values, 4);
  FRESH(shared, double, whole, 1);
  FRESH(shared, char, text, 200);
  int width;
  char *end;
  std::istringstream("0 0 0") >> values[0] >> values[1] >> width;
  std::sscanf("0", "%d", values + 2);
  std::frexp(0.0, values + 3);
  std::modf(0.5, whole);
  std::strtol("1", &end, 10);
  std::memset(text, 'a', 127), text[127] = 0;
  std::strcat(text, "bc");
  q.single_task([=] { values[0] += values[1] + values[2] + values[3] + width + *whole + text[129]; }).wait();
  assert(values[0] == 0 && *end == 0);
}

SCENARIO(values_that_look_like_marks) {
  unsigned unset[4], copied[4];
  std::memcpy(copied, unset, sizeof unset);
  std::unique_ptr<unsigned char[]> bytes(new unsigned char[1024]);
  unsigned total = 0;
  for (int i = 0; i < 1024; ++i) {
    bytes[i] = i / 4;
    total += bytes[i];
  }
  struct Flags {
    unsigned low : 3, high : 20;
    int unused;
  };
  for (unsigned value = 0; value < 8; ++value) {
    Flags flags;
    flags.low = value;
    Flags copy = flags;
    total += copy.low;
  }
  std::vector<bool> bits;
  for (int i = 0; i < 200; ++i)
    bits.push_back(i % 2);
  assert(total == 130560 + 28 && std::count(bits.begin(), bits.end(), true) == 100);
}

SCENARIO(padding_of_results_stays_zero) {
  struct Entry {
    char key;
    int count;
  };
  FRESH(device, Entry, entries, 2);
  q.parallel_for(2, [=](id<1> i) { entries[i].key = 1, entries[i].count = 2; }).wait();
  std::vector<Entry> back(2), expected(2);
  q.copy(entries, back.data(), 2).wait();
  for (Entry &each : expected)
    each.key = 1, each.count = 2;
  assert(std::memcmp(back.data(), expected.data(), 2 * sizeof(Entry)) == 0);
}
