// These run with `--check non-finite`.
#include "scenario.hpp"

#include <cmath>
using namespace sycl;

// says: work-item 2 computes 1 / 0, which is infinity
SCENARIO(division_by_zero_spreads) {
  SHARED(float, out, 4);
  q.parallel_for(4, [=](id<1> i) {
    float inverse = 1 / (i[0] - (faulty ? 2.0f : 2.5f)); // finding: non-finite
    out[i] = 2 * inverse + 1;
  });
}

// says: computes sqrt(-0.1), which is NaN
SCENARIO(root_of_a_negative_lane) {
  SHARED(float2, out, 1);
  *out = float2{4.0f, faulty ? -0.1f : -0.0f};
  q.single_task([=] { *out = sycl::sqrt(*out); }); // finding: non-finite
}

// says: computes exp(710), which is infinity
SCENARIO(exponential_overflows) {
  SHARED(double, out, 1);
  *out = faulty ? 710 : 709;
  q.single_task([=] { *out = std::exp(*out); }); // finding: non-finite
}

// says: computes rsqrt(0), which is infinity
SCENARIO(built_in_counts_as_one_operation) {
  SHARED(float, out, 1);
  *out = !faulty;
  q.single_task([=] { *out = rsqrt(*out); }); // finding: non-finite
}

static float scaled(float x, float by) { return x * by; } // finding: non-finite

// says: computes 0 * (-infinity), which is NaN
SCENARIO(nan_from_constants) {
  SHARED(float, out, 1);
  q.single_task([=] { *out = faulty ? scaled(0, -INFINITY) : scaled(2, -INFINITY); });
}

// says: computes float(1e+39), which is infinity
SCENARIO(double_too_large_for_float) {
  SHARED(float, out, 1);
  double value = faulty ? 1e39 : 1e38;
  q.single_task([=] { *out = value; }); // finding: non-finite
}

// says: computes half(90000), which is infinity
SCENARIO(half_overflows) {
  SHARED(half, out, 1);
  *out = faulty ? 300 : 200;
  q.single_task([=] { *out = *out * *out; }); // finding: non-finite
}

// says: 3e+38 + 3e+38
SCENARIO(atomic_sum_overflows) {
  SHARED(float, out, 1);
  q.parallel_for(faulty ? 2 : 1, [=](id<1>) {
    atomic_ref<float, memory_order::relaxed, memory_scope::device>{*out} += 3e38f; // finding: non-finite
  });
}

SCENARIO(built_ins_that_overflow_on_the_way) {
  SHARED(float, out, 8);
  out[0] = 1e30f, out[1] = INFINITY, out[2] = NAN;
  q.single_task([=] {
    int quotient;
    out[3] = length(float2{out[0]}) + normalize(float2{out[0]}).x() + remquo(1.0f, 3e38f, &quotient);
    out[4] = fma(half(out[1]), half(1), half(1)) + smoothstep(0.0f, 1e-30f, out[0]);
    out[5] = out[2] * 2 + out[1] + sycl::exp(-out[1]) + sycl::fmax(out[2], 1.0f);
  });
}
