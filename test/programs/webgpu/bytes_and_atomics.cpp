// Memory that is not whole words of one type, and atomics that WGSL lacks.
// stdout: packed ok
// stdout: records ok
// stdout: moved 0 0 1 2 3 4 5 6
// stdout: table 1 4 9 301
// stdout: float 499500 -3 999
// stdout: mixed -500 4294967295
// stdout: wide 4294967296000
// stdout: tickets 499500
// stdout: subnormal 42 42 84 nan 7fa00001
#include <cstring>
#include <sycl/sycl.hpp>

struct __attribute__((packed)) Packed {
  uint8_t tag;
  uint32_t word;
  uint16_t half;
  uint64_t wide;
};
struct Record {
  float x;
  int id;
  bool even;
  short small;
  double kept;
};
template <class T> using Atomic = sycl::atomic_ref<T, sycl::memory_order::relaxed, sycl::memory_scope::device>;

constexpr int SQUARES[] = {0, 1, 4, 9};
constexpr auto LARGE = [] {
  std::array<short, 400> values{};
  for (int i = 0; i < 400; ++i)
    values[i] = i + 1;
  return values;
}();

int main() {
  constexpr int N = 1000;
  sycl::queue q{sycl::property::queue::in_order{}};
  auto *packed = sycl::malloc_shared<Packed>(N, q);
  auto *records = sycl::malloc_shared<Record>(2 * N, q);
  auto *ints = sycl::malloc_shared<int>(N, q);
  auto *floats = sycl::malloc_shared<float>(8, q);
  auto *wide = sycl::malloc_shared<uint64_t>(1, q);

  q.parallel_for(N, [=](int i) { packed[i] = {uint8_t(i), i * 70001u, uint16_t(-i), uint64_t(i) << 29}; });
  q.parallel_for(N, [=](int i) { packed[i].wide += packed[i].word + packed[i].half + packed[i].tag; }).wait();
  bool right = true;
  for (int i = 0; i < N; ++i)
    right &= packed[i].wide == (uint64_t(i) << 29) + (i * 70001u + uint16_t(-i) + uint8_t(i));
  std::cout << "packed " << (right ? "ok" : "wrong");

  for (int i = 0; i < N; ++i)
    records[i] = {0.5f * i, i, false, 0, i / 3.0};
  q.parallel_for(N, [=](int i) {
     Record record = records[N - 1 - i];
     record.even = record.id % 2 == 0;
     record.small = -record.x;
     records[N + i] = record;
   }).wait();
  for (int i = 0; i < N; ++i) {
    Record record = records[2 * N - 1 - i];
    right &= record.even == (i % 2 == 0) && record.small == -(i / 2) && record.kept == i / 3.0;
  }
  std::cout << "\nrecords " << (right ? "ok" : "wrong") << "\nmoved";

  char *text = reinterpret_cast<char *>(ints + 1);
  ints[0] = 7;
  q.single_task([=] {
     std::memset(text, 0, 8);
     for (int i = 0; i < ints[0]; ++i)
       text[i] = i;
     std::memmove(text + 1, text, ints[0]);
   }).wait();
  for (int i = 0; i < 8; ++i)
    std::cout << ' ' << int(text[i]);

  q.parallel_for(4, [=](int i) { ints[i] = i < 3 ? SQUARES[i + 1] : LARGE[100 * i]; }).wait();
  std::cout << "\ntable " << ints[0] << ' ' << ints[1] << ' ' << ints[2] << ' ' << ints[3];

  floats[0] = floats[1] = floats[2] = ints[0] = ints[1] = ints[2] = *wide = 0;
  q.parallel_for(N, [=](int i) {
     Atomic<float>{floats[0]} += i;
     Atomic<float>{floats[1]}.fetch_min(i - 3.f);
     Atomic<float>{floats[2]}.fetch_max(i);
     Atomic<int>{ints[0]}.fetch_min(i - 500);
     Atomic<unsigned>{reinterpret_cast<unsigned &>(ints[1])}.fetch_max(i - 500);
     Atomic<uint64_t>{ *wide} += 0xffffffffu;
     Atomic<uint64_t>{ *wide} -= uint64_t(-1);
     int ticket = Atomic<int>{ints[2]}.load();
     while (!Atomic<int>{ints[2]}.compare_exchange_weak(ticket, ticket + 1)) {
     }
     records[ticket].id = i;
   }).wait();
  int tickets = 0;
  for (int i = 0; i < N; ++i)
    tickets += records[i].id;
  std::cout << "\nfloat " << floats[0] << ' ' << floats[1] << ' ' << floats[2] << "\nmixed " << ints[0] << ' '
            << unsigned(ints[1]) << "\nwide " << *wide << "\ntickets " << tickets;

  // Small integers are subnormal floats, and a signalling NaN must survive a move.
  uint32_t bits[8] = {18, 24, 0x7fa00001};
  q.memcpy(floats, bits, sizeof bits);
  q.single_task([=] { floats[3] = floats[0] + floats[1]; });
  q.parallel_for(2, [=](int i) { floats[4 + i] = floats[3] > 0 ? floats[3] * (i + 1) : 1; });
  q.parallel_for(2, [=](int i) { floats[6 + i] = floats[2]; });
  q.memcpy(bits, floats, sizeof bits).wait();
  std::cout << "\nsubnormal " << bits[3] << ' ' << bits[4] << ' ' << bits[5] << " nan " << std::hex << bits[7] << '\n';
  for (void *memory : std::initializer_list<void *>{packed, records, ints, floats, wide})
    sycl::free(memory, q);
}
