// A scenario holds one mistake and its correct look-alike, and `faulty` chooses between them. One build serves all.
//
//   program faulty NAME...     runs those scenarios with their mistakes
//   program mended NAME...     runs them without
//
// `// finding: CODE` marks the line of a scenario's only finding, and `// says: TEXT` quotes from its text.
// A scenario with no such marker is correct either way.
#pragma once
#include <sycl/sycl.hpp>

#include <cstdio>
#include <cstring>

struct Scenario {
  using Body = void (*)(sycl::queue &, bool);
  static inline Scenario *first = nullptr;
  Scenario(const char *name, Body body) : name(name), body(body), next(first) { first = this; }
  const char *name;
  Body body;
  Scenario *next;
};

#define SCENARIO(name)                                                                                                 \
  static void name(sycl::queue &q, bool faulty);                                                                       \
  static Scenario name##_scenario{#name, name};                                                                        \
  static void name([[maybe_unused]] sycl::queue &q, [[maybe_unused]] bool faulty)

// Zeroed shared memory that frees itself. A kernel captures `data`, not the object.
template <class T> struct Shared {
  Shared(sycl::queue &q, size_t count) : q(q), data(sycl::malloc_shared<T>(count, q)) {
    std::memset(static_cast<void *>(data), 0, count * sizeof(T));
  }
  ~Shared() {
    q.wait();
    sycl::free(data, q);
  }
  sycl::queue &q;
  T *data;
};

#define SHARED(T, name, count)                                                                                         \
  Shared<T> name##_owner{q, count};                                                                                    \
  T *name = name##_owner.data

int main(int argc, char **argv) {
  for (int i = 2; i < argc; ++i) {
    for (Scenario *scenario = Scenario::first; scenario; scenario = scenario->next) {
      if (std::strcmp(scenario->name, argv[i]) != 0)
        continue;
      std::printf("scenario %s\n", scenario->name);
      std::fflush(stdout);
      sycl::queue q;
      scenario->body(q, std::strcmp(argv[1], "faulty") == 0);
      q.wait();
    }
  }
}
