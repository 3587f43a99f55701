// Pointers that WGSL cannot name: aliases, chosen at run time, stored in memory, and too many to bind.
// stdout: aliased 0 2 4 6 | 8 10
// stdout: swapped 4 5 6 7
// stdout: list 499500, grown 500500
// stdout: rows 0 11 22 33
// stdout: twenty 190 210
// stdout: generic 7 8 9 7
// stdout: written 42 same
// stdout: optional 1 5
#include <array>
#include <sycl/sycl.hpp>

struct Node {
  int value;
  Node *next;
};

void show(const char *label, const int *values, int count) {
  std::cout << label;
  for (int i = 0; i < count; ++i)
    std::cout << ' ' << values[i];
}

int main() {
  sycl::queue q{sycl::property::queue::in_order{}};
  std::vector<void *> owned;
  auto shared = [&](auto sample, size_t count) {
    auto *memory = sycl::malloc_shared<decltype(sample)>(count, q);
    owned.push_back(memory);
    return memory;
  };
  int *a = shared(0, 8), *b = shared(0, 8), *result = shared(0, 4);

  int *upper = a + 4;
  q.parallel_for(4, [=](sycl::id<1> i) {
     a[i] = 2 * i;
     upper[i] = a[i] + 8;
   }).wait();
  show("aliased", a, 4);
  show(" |", upper, 2);

  q.parallel_for(4, [=](sycl::id<1> i) {
     int *from = a, *to = b;
     from[i] = i;
     for (int round = 0; round < upper[0] / 2; ++round) {
       to[i] = from[i] + 1;
       std::swap(from, to);
     }
     result[i] = from[i];
   }).wait();
  show("\nswapped", result, 4);

  Node *head = nullptr;
  auto push = [&](int value) { head = &(*shared(Node{}, 1) = {value, head}); };
  auto addOneAndSum = [&] {
    q.single_task([=] {
       *result = 0;
       for (Node *node = head; node; node = node->next)
         *result += node->value++;
     }).wait();
    return *result;
  };
  for (int value = 0; value < 1000; ++value)
    push(value);
  std::cout << "\nlist " << addOneAndSum();
  shared(0, 1 << 18);
  push(0);
  std::cout << ", grown " << addOneAndSum() << (head->next->value == 1001 ? "" : " stale");

  int **rows = shared(a, 4);
  for (int row = 0; row < 4; ++row)
    rows[row] = shared(0, 4);
  q.parallel_for(sycl::range{4, 4}, [=](sycl::id<2> at) { rows[at[0]][at[1]] = 10 * at[0] + at[1]; });
  int *third = rows[2];
  q.parallel_for(4, [=](sycl::id<1> i) { result[i] = third[i] - 20; });
  q.parallel_for(4, [=](sycl::id<1> i) { result[i] = rows[i][result[i]]; }).wait();
  show("\nrows", result, 4);

  std::array<int *, 20> many;
  for (int i = 0; i < 20; ++i)
    many[i] = shared(0, 2), many[i][0] = i, many[i][1] = i + 1;
  q.parallel_for(2, [=](sycl::id<1> i) {
     result[i] = 0;
     for (int *each : many)
       result[i] += each[i];
   }).wait();
  show("\ntwenty", result, 2);

  a[0] = 7;
  q.submit([&](sycl::handler &cgh) {
     sycl::local_accessor<int> local(4, cgh);
     cgh.parallel_for(sycl::nd_range<1>{4, 4}, [=](sycl::nd_item<1> it) {
       size_t i = it.get_local_id(0);
       int own = 0;
       int *choices[] = {b + i, &local[i], &own};
       *choices[i % 3] = a[0] + i % 3;
       result[i] = i % 3 == 0 ? b[i] : i % 3 == 1 ? local[i] : own;
     });
   }).wait();
  show("\ngeneric", result, 4);

  q.single_task([=] { rows[0] = b + 3, b[3] = 42; }).wait();
  std::cout << "\nwritten " << *rows[0] << (rows[0] == b + 3 ? " same" : " different");

  for (int *maybe : {static_cast<int *>(nullptr), b}) {
    b[0] = 5;
    q.single_task([=] { result[maybe != nullptr] = maybe ? *maybe : 1; }).wait();
  }
  show("\noptional", result, 2);
  std::cout << '\n';
  for (void *memory : owned)
    sycl::free(memory, q);
}
