#include "scenario.hpp"

#include <climits>
#include <cmath>
#include <numeric>
using namespace sycl;

// says: work-item 3 computes 2147483645 + 3, but 2147483648 does not fit in `int`
SCENARIO(sum_overflows) {
  SHARED(int, out, 4);
  int base = INT_MAX - (faulty ? 2 : 3);
  q.parallel_for(4, [=](id<1> i) { out[i] = base + int(i); }); // finding: integer-overflow
}

// says: -2147483647 - 2
SCENARIO(difference_overflows) {
  SHARED(int, out, 2);
  out[0] = -INT_MAX, out[1] = faulty ? 2 : 1;
  q.single_task([=] { out[0] -= out[1]; }); // finding: integer-overflow
}

// says: (5,000 times in all)
SCENARIO(every_repeat_is_counted) {
  SHARED(int, out, 1);
  int step = faulty ? INT_MAX : 1;
  q.single_task([=] {
    for (int i = 1; i <= 5000; ++i)
      *out = i + step; // finding: integer-overflow
  });
}

static int area(int width, int height) { return width * height; } // finding: integer-overflow

// says: 65536 * 32768
SCENARIO(overflow_of_constants_that_is_never_used) {
  q.single_task([=] {
    area(-65536, 32768);
    if (faulty)
      area(65536, 32768);
  });
}

// says: does not fit in a signed integer of 64 bits
SCENARIO(wide_product_overflows) {
  SHARED(int64_t, out, 2);
  out[0] = int64_t(1) << 32, out[1] = faulty ? int64_t(1) << 31 : -(int64_t(1) << 31);
  q.single_task([=] { out[0] *= out[1]; }); // finding: integer-overflow
}

// says: 2147483647 + 1
SCENARIO(counter_passes_the_largest_int) {
  SHARED(int, out, 1);
  int last = faulty ? INT_MAX : INT_MAX - 1;
  q.single_task([=] {
    for (int i = last - 3; i <= last && i > 0; ++i) // finding: integer-overflow
      ++*out;
  });
}

// says: -(-2147483648)
SCENARIO(least_int_negated) {
  SHARED(int, out, 1);
  *out = INT_MIN + !faulty;
  q.single_task([=] { *out = -*out; }); // finding: integer-overflow
}

// says: -2147483648 % (-1), whose quotient 2147483648 does not fit
SCENARIO(least_int_modulo_minus_one) {
  SHARED(int, out, 2);
  out[0] = INT_MIN, out[1] = faulty ? -1 : -2;
  q.single_task([=] { out[0] %= out[1]; }); // finding: integer-overflow
}

// says: abs(-2147483648)
SCENARIO(std_abs_of_least_int) {
  SHARED(int, out, 1);
  *out = INT_MIN + !faulty;
  q.single_task([=] { *out = std::abs(*out); }); // finding: integer-overflow
}

// says: abs(-128), but 128 does not fit
SCENARIO(sycl_abs_of_least_char) {
  SHARED(char2, out, 1);
  *out = char2{-127 - faulty, 3};
  q.single_task([=] { *out = sycl::abs(*out); }); // finding: integer-overflow
}

// says: 50000 * 50000
SCENARIO(vector_product_overflows) {
  SHARED(int4, out, 1);
  *out = int4{1, 2, faulty ? 50000 : 40000, 4};
  q.single_task([=] { *out = *out * *out; }); // finding: integer-overflow
}

SCENARIO(group_sum_overflows) {
  SHARED(int, out, 4);
  int share = faulty ? 600000000 : 500000000;
  q.parallel_for(nd_range<1>{4, 4}, [=](nd_item<1> it) {
    out[it.get_local_id(0)] = reduce_over_group(it.get_group(), share, plus<>()); // finding: integer-overflow
  });
}

SCENARIO(wrapping_that_is_legal) {
  SHARED(int, out, 16);
  SHARED(ushort2, narrow, 1);
  out[0] = out[1] = INT_MAX, *narrow = ushort2{65535, 2};
  q.single_task([=] {
    atomic_ref<int, memory_order::relaxed, memory_scope::device> counter{out[0]};
    out[2] = ++counter;
    out[3] = unsigned(out[1]) * 31u + 7u;
    out[4] = add_sat(out[1], 1) - mad_sat(out[1], out[1], 1) + mul_hi(out[1], -out[1]) + hadd(out[1], out[1]);
    out[5] = rotate(out[1], 32) ^ (1 << 31);
    *narrow = *narrow * *narrow;
    short small = 32767;
    out[6] = ++small;
  }).wait();
  // 12! fits, and nobody asks for 13!.
  q.parallel_for(nd_range<1>{13, 13}, [=](nd_item<1> it) {
    int k = it.get_local_id(0);
    out[k] = k + 1;
    joint_exclusive_scan(it.get_group(), out, out + 13, out, multiplies<>());
    out[k] = exclusive_scan_over_group(it.get_group(), k + 1, multiplies<>());
  });
}

SCENARIO(arithmetic_on_an_unwritten_value) {
  SHARED(int, out, 1);
  q.single_task([=] {
    int count;
    if (!faulty)
      count = -1;
    int more = count + 1; // finding: uninitialized-read
    *out = (more + INT_MAX) << (32 * more);
  });
}

SCENARIO(arithmetic_on_a_lane_that_is_discarded) {
  SHARED(int, out, 8);
  q.parallel_for(nd_range<1>{8, 8}, [=](nd_item<1> it) {
    int k = it.get_local_id(0), own = k == 7 ? INT_MAX : 0;
    int sum = own + shift_group_left(it.get_sub_group(), k == 7 ? 1 : 0);
    out[k] = k < 7 ? sum : 0;
  });
}

// says: shifts an integer of 64 bits by -1
SCENARIO(negative_shift) {
  SHARED(uint64_t, out, 4);
  q.parallel_for(4, [=](id<1> i) { out[i] = uint64_t(64) >> (int(i) - faulty); }); // finding: invalid-shift
}

// says: shifts an integer of 32 bits by 32
SCENARIO(rotation_by_nothing) {
  SHARED(unsigned, out, 4);
  q.parallel_for(4, [=](id<1> i) {
    unsigned by = i, x = 5;
    out[i] = x << by | x >> (faulty ? 32 - by : -by & 31); // finding: invalid-shift
  });
}

// says: uses a constant that has no value
SCENARIO(constant_shifted_too_far) {
  SHARED(unsigned, out, 1);
  constexpr int bits = 32;
  q.single_task([=] {
    *out = bits < 32 ? (1u << bits) - 1 : ~0u;
    if (faulty)
      *out = (1u << bits) - 1; // finding: invalid-shift
  });
}

// says: converts -1 to `unsigned`
SCENARIO(negative_float_to_unsigned) {
  SHARED(unsigned, out, 1);
  float value = faulty ? -1.0f : -0.99f;
  q.single_task([=] { *out = value; }); // finding: invalid-conversion
}

// says: converts 256 to an unsigned integer of 8 bits, which holds 0 to 255
SCENARIO(pixel_out_of_range) {
  SHARED(uchar4, out, 1);
  float4 colour{0.0f, 255.9f, faulty ? 256.0f : 1.0f, 3.0f};
  q.single_task([=] { *out = colour.convert<uint8_t>(); }); // finding: invalid-conversion
}

// says: converts NaN to `int`
SCENARIO(nan_to_int) {
  SHARED(int, out, 3);
  double value = faulty ? NAN : -2147483648.9;
  float least = -2147483648.0f;
  q.single_task([=] {
    out[0] = value; // finding: invalid-conversion
    out[1] = least;
  });
}

// says: `clamp(0.5, 1, 0)`
SCENARIO(vector_clamped_upside_down) {
  SHARED(float2, out, 1);
  float low = faulty ? 1 : 0;
  q.single_task([=] { *out = clamp(float2{0.5f}, low, 0.0f); }); // finding: invalid-argument
}

// says: `mix(0.25, 10, 20)`
SCENARIO(mix_with_the_weight_first) {
  SHARED(float, out, 1);
  q.single_task([=] { *out = faulty ? mix(0.25f, 10.0f, 20.0f) : mix(10.0f, 20.0f, 1.0f); }); // finding: invalid-argument
}

// says: `smoothstep(1, 1, 0.5)`
SCENARIO(smoothstep_with_equal_edges) {
  SHARED(double, out, 1);
  double low = faulty ? 1 : 0;
  q.single_task([=] { *out = smoothstep(low, 1.0, 0.5); }); // finding: invalid-argument
}

// says: `max(NaN, 1)`
SCENARIO(max_of_nan) {
  SHARED(float, out, 1);
  *out = faulty ? NAN : -INFINITY;
  q.single_task([=] { *out = sycl::max(*out, 1.0f); }); // finding: invalid-argument
}

// says: warning
// says: multiplies 8388608 by 2
SCENARIO(mad24_of_25_bits) {
  SHARED(int, out, 2);
  int factor = faulty ? 1 << 23 : -(1 << 23);
  q.single_task([=] {
    out[0] = mad24(factor, 2, 1); // finding: invalid-argument
    out[1] = mul24((1u << 24) - 1, 2u);
  });
}

// says: `powr(-2, 2)`
SCENARIO(powr_of_a_negative_base) {
  SHARED(float, out, 1);
  *out = faulty ? -2 : 0;
  q.single_task([=] { *out = native::powr(*out, 2.0f); }); // finding: invalid-argument
}

// says: `half_precision::sin(70000)`
SCENARIO(rough_sine_of_a_large_angle) {
  SHARED(float, out, 1);
  *out = faulty ? 70000 : 65536;
  q.single_task([=] { *out = half_precision::sin(*out) + sycl::sin(1e9f); }); // finding: invalid-argument
}

// says: most significant bit
SCENARIO(select_by_ones) {
  SHARED(int2, out, 1);
  q.single_task([=] {
    int2 mask = faulty ? int2{1, 0} : int2{1, 0} != 0;
    out->x() = any(int2{1, 7}) + any(int2{1, -1});
    *out = select(int2{1}, int2{2}, mask); // finding: invalid-argument
  });
}

// says: in a hierarchical kernel
SCENARIO(barrier_among_work_items_of_a_hierarchical_kernel) {
  q.submit([&](handler &cgh) {
    cgh.parallel_for_work_group(range<1>{2}, range<1>{4}, [=](group<1> g) {
      g.parallel_for_work_item([&](h_item<1>) {
        if (faulty)
          group_barrier(g); // finding: invalid-argument
      });
    });
  });
}

using Flag = atomic_ref<int, memory_order::acq_rel, memory_scope::device>;

// says: gives an atomic load `memory_order::release`
SCENARIO(load_that_releases) {
  SHARED(int, out, 2);
  memory_order order = faulty ? memory_order::release : memory_order::seq_cst;
  q.single_task([=] { out[1] = Flag{out[0]}.load(order); }); // finding: invalid-argument
}

// says: gives an atomic store `memory_order::acq_rel`
SCENARIO(store_that_acquires) {
  SHARED(int, out, 1);
  q.single_task([=] {
    Flag{*out} = 1;
    if (faulty)
      Flag{*out}.store(1, memory_order::acq_rel); // finding: invalid-argument
  });
}

// says: its order on failure
SCENARIO(failed_exchange_that_releases) {
  SHARED(int, out, 1);
  memory_order failure = faulty ? memory_order::acq_rel : memory_order::acquire;
  q.single_task([=] {
    int expected = 0;
    Flag{*out}.compare_exchange_strong(expected, 1, memory_order::acq_rel, failure); // finding: invalid-argument
  });
}

// says: `nd_item<1>` or `group<1>`, but the kernel was launched over an `nd_range<2>`
SCENARIO(item_with_too_few_dimensions) {
  SHARED(size_t, out, 4);
  q.parallel_for(nd_range<2>{{2, 2}, {2, 2}}, [=](nd_item<2> it) {
    size_t &own = out[it.get_global_linear_id()];
    own = khr::this_nd_item<2>().get_local_id(1) + khr::this_sub_group().get_local_linear_id();
    if (faulty)
      own = khr::this_nd_item<1>().get_local_id(0); // finding: invalid-argument
  });
}
