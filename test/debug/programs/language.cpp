// Macros, templates, containers and loops, as course programs have them.
#include <sycl/sycl.hpp>
#define SKIP continue
#include <deque>
#include <list>
#include <map>
#include <set>
#include <stack>
#include <unordered_map>
#include <variant>

#define N 8
#if N > 4
#define GROUP (N / 2)
#else
#define GROUP N
#endif
#define SQUARE(x) ((x) * (x))
using real = float;
enum { margin = 3 };
namespace metric {
constexpr real unit = 1;
}
namespace imperial {
constexpr real unit = 2.54f;
struct Yard {
  static constexpr int feet = 3;
};
} // namespace imperial

template <class T, int Offset> sycl::event scale(sycl::queue &q, sycl::buffer<T> &values, T factor) {
  constexpr int twice = 2 * Offset;
  return q.submit([&](sycl::handler &cgh) {
    sycl::accessor out{values, cgh, sycl::write_only};
    cgh.parallel_for(sycl::nd_range<1>{N, GROUP}, [=](sycl::nd_item<1> it) {
      out[it.get_global_id()] = factor * it.get_global_id(0) + twice;
    });
  });
}

void loop(sycl::queue &q) {
  q.parallel_for(sycl::nd_range<1>{4, 4}, [=](sycl::nd_item<1> it) {
     int l = it.get_local_id(0), k = 0, sum = 0;
     while (k < 3) {
       k++;
       if (k == 3)
         SKIP;
       if ((l + k) % 2 == 0) {
         sum += k;
         sum *= 2;
       }
     }
     for (int i = 0; i < 5; ++i) sum += i;
   }).wait();
}

int main() {
  std::map<std::string, int> ages{{"ash", 30}, {"elm", 20}, {"oak", 90}, {"yew", 500}};
  std::set<char> letters{'b', 'a'};
  std::unordered_map<int, double> halves{{3, 1.5}};
  std::list<int> chain{1, 2, 3};
  std::deque<long long> line(1000, 7);
  line.push_front(6);
  std::stack<int> pile{{4, 5}};
  std::variant<int, std::string> either = "text";
  sycl::float3 speed{3, 0, 4};
  sycl::ext::oneapi::bfloat16 coarse = 3.14159f;
  const int twice = ages.size() * metric::unit * imperial::unit + margin + imperial::Yard::feet;
  sycl::queue q;
  sycl::buffer<real> values{N}, spare{2};
  sycl::event scaled = scale<real, 5>(q, values, 0.5f);
  scaled.wait();
#undef N
#define N 2
  std::cout << sycl::host_accessor{values}[7] << '\n';
  loop(q);
  return twice - 16;
}
