// LLVM compiles the host's copy of a function and our own compiler the device's, so each checks the other.
#pragma once
#include <cstdint>
#include <cstring>
#include <sycl/sycl.hpp>

/// Folds values of any type into a hash of their bits.
struct Digest {
  uint64_t state = 14695981039346656037ull;

  template <class... Values> void add(Values... values) { (addOne(values), ...); }

  template <class Value> void addOne(Value value) {
    uint64_t bits = 0;
    if (value == value)
      std::memcpy(&bits, &value, sizeof value);
    state = (state ^ bits) * 1099511628211ull + (state >> 29);
  }
};

/// Calls `function(i, digest)` for each i below `count` on both sides, and prints where they first differ.
template <class Function> void sameAsHost(const char *name, int count, Function function) {
  sycl::queue q;
  uint64_t *results = sycl::malloc_shared<uint64_t>(count, q);
  auto digestOf = [=](int i) {
    Digest digest;
    function(i, digest);
    return digest.state;
  };
  q.parallel_for(count, [=](sycl::id<1> i) { results[i] = digestOf(int(i)); }).wait();
  int i = 0;
  while (i < count && results[i] == digestOf(i))
    ++i;
  if (i == count)
    std::printf("%s: same\n", name);
  else
    std::printf("%s: differs at %d\n", name, i);
  sycl::free(results, q);
}
