// Times the job that the first argument names.
#include "bench.hpp"
#include <map>
#include <string>

// 171 launches, each of which orders the pairs that an exclusive or picks.
void bitonic_sort(Bench &bench, Noise &noise) {
  constexpr uint32_t Count = 1 << 18;
  int *keys = bench.array(Count, [&] { return int(noise.bits() >> 12); });
  bench.measure(keys, Count, [&] {
    for (uint32_t run = 2; run <= Count; run *= 2)
      for (uint32_t gap = run / 2; gap > 0; gap /= 2)
        bench.for_each(Count, [=](uint32_t low) {
          const uint32_t high = low ^ gap;
          if (high < low)
            return;
          const int first = keys[low], second = keys[high];
          if ((first > second) == !(low & run)) {
            keys[low] = second;
            keys[high] = first;
          }
        });
  });
}

// `sycl::reduction` over doubles.
void dot_product(Bench &bench, Noise &noise) {
  constexpr int Count = 1 << 21, Rounds = 10;
  const auto random = [&] { return double(noise.fraction()); };
  const double *left = bench.array(Count, random), *right = bench.array(Count, random);
  double *totals = bench.zeros<double>(Rounds);
  bench.measure(totals, Rounds, [&] {
    for (int round = 0; round < Rounds; ++round) {
      const auto term = [=](size_t i) { return (left[i] + round) * right[i]; };
#ifdef PLAIN
      double total = 0;
      bench.for_each(Count, [&](uint32_t i) { total += term(i); });
      totals[round] = total;
#else
      bench.q.parallel_for(sycl::range<1>{Count}, sycl::reduction(&totals[round], sycl::plus<double>{}),
                           [=](sycl::id<1> i, auto &total) { total += term(i); });
#endif
    }
  });
}

// A running sum within each work-group, by the group algorithm.
void group_scan(Bench &bench, Noise &noise) {
  constexpr int Count = 1 << 22, Group = 256, Rounds = 8;
  const int *values = bench.array(Count, [&] { return int(noise.bits() % 16); });
  int *sums = bench.zeros<int>(Count);
  bench.measure(sums, Count, [&] {
    for (int round = 0; round < Rounds; ++round) {
#ifdef PLAIN
      for (int first = 0; first < Count; first += Group)
        for (int i = first, running = 0; i < first + Group; ++i)
          sums[i] += running += values[i] + round;
#else
      bench.q.parallel_for(sycl::nd_range<1>{Count, Group}, [=](sycl::nd_item<1> item) {
        const size_t i = item.get_global_id(0);
        sums[i] += sycl::inclusive_scan_over_group(item.get_group(), values[i] + round, sycl::plus<int>{});
      });
#endif
    }
  });
}

// Atomics on a histogram in local memory, which each work-group then adds to the global one.
void histogram(Bench &bench, Noise &noise) {
  constexpr int Count = 1 << 23, Bins = 256, Rounds = 8;
  const uint8_t *bytes = bench.array(Count, [&] { return uint8_t(noise.bits() & noise.bits()); });
  int *counts = bench.zeros<int>(Bins);
  bench.measure(counts, Bins, [&] {
    for (int round = 0; round < Rounds; ++round) {
#ifdef PLAIN
      bench.for_each(Count, [=](uint32_t i) { ++counts[bytes[i] ^ round]; });
#else
      constexpr int WorkItems = Count / 16;
      using GroupCounter = sycl::atomic_ref<int, sycl::memory_order::relaxed, sycl::memory_scope::work_group>;
      using DeviceCounter = sycl::atomic_ref<int, sycl::memory_order::relaxed, sycl::memory_scope::device>;
      bench.q.submit([&](sycl::handler &cgh) {
        sycl::local_accessor<int> group_counts{Bins, cgh};
        cgh.parallel_for(sycl::nd_range<1>{WorkItems, Bins}, [=](sycl::nd_item<1> item) {
          const size_t bin = item.get_local_id(0);
          group_counts[bin] = 0;
          sycl::group_barrier(item.get_group());
          for (size_t i = item.get_global_id(0); i < Count; i += WorkItems)
            ++GroupCounter{group_counts[bytes[i] ^ round]};
          sycl::group_barrier(item.get_group());
          DeviceCounter{counts[bin]} += group_counts[bin];
        });
      });
#endif
    }
  });
}

// Gravity between all pairs: a long inner loop over structs, with a square root.
void n_body(Bench &bench, Noise &noise) {
  constexpr int Count = 6144;
  struct Body {
    float x, y, z, mass;
  };
  const Body *bodies =
      bench.array(Count, [&] { return Body{noise.fraction(), noise.fraction(), noise.fraction(), noise.fraction()}; });
  float *pulls = bench.zeros<float>(Count);
  bench.measure(pulls, Count, [&] {
    bench.for_each(Count, [=](uint32_t i) {
      const Body own = bodies[i];
      float x = 0, y = 0, z = 0;
      for (int other = 0; other < Count; ++other) {
        const float dx = bodies[other].x - own.x, dy = bodies[other].y - own.y, dz = bodies[other].z - own.z;
        const float nearness = 1 / std::sqrt(dx * dx + dy * dy + dz * dz + 0.01f);
        const float force = bodies[other].mass * nearness * nearness * nearness;
        x += force * dx;
        y += force * dy;
        z += force * dz;
      }
      pulls[i] = x * x + y * y + z * z;
    });
  });
}

// The Black-Scholes formula: `exp`, `log`, `sqrt` and `erf` for each element.
void option_prices(Bench &bench, Noise &noise) {
  constexpr int Count = 1 << 21;
  constexpr float Strike = 100, Rate = 0.02f, Volatility = 0.3f;
  const float *spots = bench.array(Count, [&] { return 50 + 100 * noise.fraction(); });
  float *prices = bench.zeros<float>(Count);
  bench.measure(prices, Count, [&] {
    bench.for_each(Count, [=](uint32_t i) {
      const auto cumulative = [](float x) { return (1 + std::erf(x * 0.70710678f)) * 0.5f; };
      const float years = 0.25f + i % 8, deviation = Volatility * std::sqrt(years);
      const float upper = (std::log(spots[i] / Strike) + (Rate + Volatility * Volatility / 2) * years) / deviation;
      prices[i] = spots[i] * cumulative(upper) - Strike * std::exp(-Rate * years) * cumulative(upper - deviation);
    });
  });
}

int main(int, char **argv) {
  const std::map<std::string, void (*)(Bench &, Noise &)> jobs{
      {"bitonic_sort", bitonic_sort}, {"dot_product", dot_product}, {"group_scan", group_scan},
      {"histogram", histogram},       {"n_body", n_body},           {"option_prices", option_prices}};
  Bench bench;
  Noise noise;
  jobs.at(argv[1])(bench, noise);
}
