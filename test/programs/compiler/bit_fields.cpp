// Runs of bit-fields of every size that Clang makes, in variables, captures, tables and USM.
// stdout: three bytes: same
// stdout: five bytes: same
// stdout: six bytes: same
// stdout: seven bytes: same
// stdout: nine bytes: same
// stdout: many bytes: same
// stdout: 128 bits: same
// stdout: neighbours: 1 2 3 -4 | 7 -5 2000 -4
// stdout: one field: 77 -3 5
#include "same_as_host.hpp"

#pragma pack(push, 1)
struct Three {
  char before;
  unsigned a : 3;
  int b : 13;
  int c : 8;
};
struct Five {
  uint64_t a : 33;
  bool b : 1;
  int64_t c : 6;
  char after;
};
struct Nine {
  unsigned a : 5;
  int64_t b : 64;
  int c : 3;
};
struct Many {
  char before;
  int64_t a : 61, : 7;
  uint64_t b : 63, unused : 59;
  int64_t c : 47;
};
#pragma pack(pop)
struct Six {
  int64_t a : 40;
  uint64_t b : 3;
  int64_t c : 5;
};
struct Seven {
  uint64_t a : 1;
  int64_t b : 35, c : 20;
  char after;
};
typedef struct {
  unsigned a : 20, b : 20;
} Halves;
struct Huge {
  __int128 a : 70;
  unsigned __int128 b : 9, c : 40;
};

template <class Fields> void exercise(const char *name) {
  Fields captured{};
  captured.a = 1, captured.b = 1, captured.c = -2;
  sameAsHost(name, 40, [=](int i, Digest &digest) {
    auto add = [&](const Fields &fields) { digest.add(int64_t(fields.a), int64_t(fields.b), int64_t(fields.c)); };
    int64_t value = 0x9e3779b97f4a7c15ull * (i + 1);
    Fields fields[3] = {};
    Fields &chosen = fields[i % 3], unset;
    digest.add(int64_t(chosen.b = value), int64_t(chosen.a = ~value), int64_t(chosen.c = value >> 9));
    chosen.a ^= i;
    chosen.c &= ~i;
    unset.c = i;
    unset.a = chosen.b;
    unset.b = -1;
    for (const Fields &each : fields)
      add(each);
    add(unset);
    add(captured);
  });
}

int main() {
  exercise<Three>("three bytes");
  exercise<Five>("five bytes");
  exercise<Six>("six bytes");
  exercise<Seven>("seven bytes");
  exercise<Nine>("nine bytes");
  exercise<Many>("many bytes");
  exercise<Huge>("128 bits");

  // The last element ends where the allocation does, and each shares a word with another work-item's.
  struct __attribute__((packed)) Pixel {
    int a : 12, b : 12;
  };
  static constexpr Pixel table[] = {{1, 2}, {3, -4}, {7, -5}, {2000, -4}};
  sycl::queue q;
  Pixel *pixels = sycl::malloc_device<Pixel>(4, q), copy[4];
  q.parallel_for(4, [=](sycl::id<1> i) {
     pixels[i].b = table[i].b;
     pixels[i].a = table[i].a;
   }).wait();
  q.copy(pixels, copy, 4).wait();
  std::printf("neighbours: %d %d %d %d | %d %d %d %d\n", copy[0].a, copy[0].b, copy[1].a, copy[1].b, copy[2].a,
              copy[2].b, copy[3].a, copy[3].b);

  // A field can be written, copied and read while the rest of its run is unset.
  Six *sixes = sycl::malloc_device<Six>(2, q);
  Halves *halves = sycl::malloc_device<Halves>(2, q);
  int *results = sycl::malloc_shared<int>(3, q);
  q.single_task([=] { halves[0].b = 5; }).wait();
  q.single_task([=] { std::swap(halves[0], halves[1]); }).wait();
  q.single_task([=] {
     Many many;
     many.b = 77;
     sixes[0].c = -3;
     Six passed = sixes[0];
     sixes[1] = passed;
     results[0] = many.b;
     results[1] = sixes[1].c;
     results[2] = halves[1].b;
   }).wait();
  std::printf("one field: %d %d %d\n", results[0], results[1], results[2]);
  for (void *memory : {(void *)pixels, (void *)sixes, (void *)halves, (void *)results})
    sycl::free(memory, q);
}
