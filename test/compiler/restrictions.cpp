// Each marked line is refused with a message that contains the marker's text. No other line is.
#include <functional>
#include <sycl/sycl.hpp>

struct Shape {
  virtual int sides() const { return 0; }
};

struct Logged {
  int value;
  ~Logged() {}
};

struct Vouched {
  int value;
  ~Vouched() {}
};
template <> struct sycl::is_device_copyable<Vouched> : std::true_type {};

int counter = 0;
constexpr int limit[2] = {1, 2};
int declaredOnly(int);
int twice(int n) { return 2 * n; }
bool isOdd(int n);
bool isEven(int n) { return n == 0 || isOdd(n - 1); }
bool isOdd(int n) { return n != 0 && isEven(n - 1); } // refused: `isEven` is called again

void inner(int n) {
  if (n < 0) throw n; // refused: cannot throw
}
void outer(int n) { inner(n); }

int main() {
  sycl::queue q;
  int *p = sycl::malloc_shared<int>(2, q);
  Shape *shape = nullptr;
  int (*pointer)(int) = twice;
  std::vector<int> numbers(4);
  Logged logged{1};
  Vouched vouched{1};
  std::pair<int, float> pair{1, 2};
  std::tuple<int, std::string> tuple;

  q.single_task([=] { *p = isEven(*p); });
  q.single_task([=] { outer(*p); });
  q.single_task([=] { *p = shape->sides(); });         // refused: virtual function
  q.single_task([=] { *p = pointer(1); });             // refused: function pointer
  q.single_task([=] { *p = *new int(1); });            // refused: cannot allocate
  q.single_task([=] { *p = std::vector<int>(3)[0]; }); // refused: inside `std::vector::vector`
  q.single_task([=] { *p = ++counter; });              // refused: the variable `counter`
  q.single_task([=] { std::cout << *p; });             // refused: `std::cout`
  q.single_task([=] { *p = declaredOnly(1); });        // refused: `declaredOnly`, which has no code
  q.single_task([=] { *p = std::rand(); });            // refused: `rand`
  q.single_task([=] { *p = *p * 1.5L; });              // refused: `long double`
  q.single_task([=] { *p = numbers[0]; });             // refused: captures `numbers`, whose type `std::vector`
  q.single_task([=] { *p = logged.value; });           // refused: captures `logged`, whose type `Logged`
  q.single_task([=] { *p = std::get<0>(tuple); });     // refused: captures `tuple`
  q.single_task([=] { *p = q.is_in_order(); });        // refused: `sycl::queue`
  q.single_task([=] { *p = vouched.value + pair.first + limit[*p] + twice(2); });
  q.single_task([=] {
    if (false) throw 1;
  });
}
