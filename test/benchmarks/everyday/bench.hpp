// What lets one job run as SYCL kernels, and under -DPLAIN as the loops that one would write for a CPU.
#pragma once
#include <chrono>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <functional>
#include <vector>
#ifndef PLAIN
#include <sycl/sycl.hpp>
#endif

// The same numbers with any standard library.
class Noise {
public:
  uint32_t bits() {
    state_ ^= state_ << 13;
    state_ ^= state_ >> 17;
    return state_ ^= state_ << 5;
  }
  float fraction() { return float(bits() >> 8) / (1 << 24); }

private:
  uint32_t state_ = 0x2545f491;
};

class Bench {
public:
#ifdef PLAIN
  template <class Body> void for_each(uint32_t count, Body body) {
    for (uint32_t i = 0; i < count; ++i)
      body(i);
  }
#else
  sycl::queue q{sycl::property::queue::in_order{}};

  template <class Body> void for_each(uint32_t count, Body body) {
    q.parallel_for(sycl::range<1>{count}, [=](sycl::id<1> i) { body(i[0]); });
  }
#endif

  ~Bench() {
    for (auto &release : releases_)
      release();
  }

  // The array lasts as long as this object. `next` gives its elements in order.
  template <class Next> auto *array(size_t count, Next next) {
    using Element = decltype(next());
#ifdef PLAIN
    Element *elements = new Element[count];
    releases_.push_back([elements] { delete[] elements; });
#else
    Element *elements = sycl::malloc_shared<Element>(count, q);
    releases_.push_back([this, elements] { sycl::free(elements, q); });
#endif
    for (size_t i = 0; i < count; ++i)
      elements[i] = next();
    return elements;
  }

  template <class Element> Element *zeros(size_t count) {
    return array(count, [] { return Element{}; });
  }

  // The checksum is weighted by place, so that it notices results in the wrong order.
  template <class Element, class Work> void measure(const Element *results, size_t count, Work work) {
    const auto start = std::chrono::steady_clock::now();
    work();
#ifndef PLAIN
    q.wait();
#endif
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
    double checksum = 0;
    for (size_t i = 0; i < count; ++i)
      checksum += std::fabs(double(results[i])) * (i + 1);
    std::printf("seconds %.6f checksum %.9g\n", elapsed.count(), checksum);
  }

private:
  std::vector<std::function<void()>> releases_;
};
