// Runs a random program's functions in a loop, and unless NATIVE is defined also as kernels. Each line of output starts
// with where it was computed.
#pragma once
#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>

constexpr size_t items = 5;

// Never 0, and never the -1 by which the least number cannot be divided.
template <class T> T divisor(T value) { return value == 0 || value == T(-1) ? 3 : value; }

#ifdef NATIVE
template <class T> T *allocate(size_t count) { return static_cast<T *>(aligned_alloc(alignof(T), count * sizeof(T))); }
inline void release(void *memory) { std::free(memory); }
#else
#include <sycl/sycl.hpp>
inline sycl::queue q;
template <class T> T *allocate(size_t count) { return sycl::malloc_shared<T>(count, q); }
inline void release(void *memory) { sycl::free(memory, q); }
#endif

// Each work-item gets `count` results and one Object to fill, whose bytes are printed too.
template <class Object, class Function> void run(const char *name, int round, size_t count, Function function) {
  uint64_t *results = allocate<uint64_t>(items * count);
  Object *objects = allocate<Object>(items);
  auto work = [=](size_t id) { function(id, results + id * count, objects[id]); };
  auto measure = [&](const char *where, auto launch) {
    std::memset(results, 0, items * count * sizeof(uint64_t));
    std::memset(objects, 0, items * sizeof(Object));
    launch();
    for (size_t at = 0; at < count; at++) {
      std::printf("%s %s, round %d, out[%zu]:", where, name, round, at);
      for (size_t id = 0; id < items; id++)
        std::printf(" %lx", results[id * count + at]);
      std::printf("\n");
    }
    std::printf("%s %s, round %d, bytes: ", where, name, round);
    for (size_t at = 0; at < items * sizeof(Object); at++)
      std::printf("%02x", reinterpret_cast<unsigned char *>(objects)[at]);
    std::printf("\n");
  };
  measure("host", [&] {
    for (size_t id = 0; id < items; id++)
      work(id);
  });
#ifndef NATIVE
  measure("kernel", [&] { q.parallel_for(items, [=](sycl::id<1> id) { work(id[0]); }).wait(); });
#endif
  release(results);
  release(objects);
}
