// Assertions that work on every device. Each source line has a word that records whether it ran and whether it failed.
#pragma once
#include <sycl/sycl.hpp>

class Expect {
public:
  explicit Expect(sycl::queue &q) : lines_(sycl::malloc_shared<int>(line_count, q)) {
    std::fill_n(lines_, line_count, 0);
  }

  void operator()(bool holds, int line = __builtin_LINE()) const {
    sycl::atomic_ref<int, sycl::memory_order::relaxed, sycl::memory_scope::device>(lines_[line]) |=
        holds ? passed : failed;
  }
  template <class T> void near(T actual, T expected, T tolerance, int line = __builtin_LINE()) const {
    (*this)(actual >= expected - tolerance && actual <= expected + tolerance, line);
  }
  template <class V> void same(const V &actual, const V &expected, int line = __builtin_LINE()) const {
    (*this)(sycl::all(actual == expected), line);
  }

  // Hides a constant from the compiler, so that the device has to do the work.
  template <class T> T hide(T value) const { return never_ ? T{} : T(value); }

  void report(sycl::queue &q) const {
    q.wait();
    for (int line = 0; line < line_count; ++line)
      if (lines_[line] & failed)
        std::printf("line %d failed\n", line);
    std::printf("%d passed\n", int(std::count(lines_, lines_ + line_count, passed)));
    sycl::free(lines_, q);
  }

private:
  static constexpr int line_count = 400, passed = 1, failed = 2;
  int *lines_;
  int never_ = 0;
};
