// What a stream prints for each kind of value.
// stdout: -7 200 x true 18446744073709551615 1.5 0.25
// stdout: 0xff 17 |   42| 3.14 +1
// stdout: {1, 2.5} {2.5, 1, 1} {4, 5, 6} {3, 4} {9}
// stdout: item(range: {1, 1}, id: {0, 0})
// webgpu: may fall back
#include <sycl/sycl.hpp>
using namespace sycl;

int main() {
  queue q;
  q.submit([&](handler &cgh) {
     stream out(1024, 256, cgh);
     cgh.parallel_for(range<2>(1, 1), [=](item<2> it) {
       out << -7 << ' ' << uint8_t(200) << ' ' << 'x' << ' ' << true << ' ' << UINT64_MAX << ' ' << 1.5 << ' '
           << half(0.25f) << endl;
       out << showbase << hex << 255 << noshowbase << ' ' << oct << 15 << dec << " |" << setw(5) << 42 << "| " << fixed
           << setprecision(2) << 3.14159f << ' ' << showpos << 1 << noshowpos << defaultfloat << endl;
       float2 v{1, 2.5f};
       out << v << ' ' << v.swizzle<1, 0, 0>() << ' ' << mint3{4, 5, 6} << ' ' << range<2>(3, 4) << ' ' << id<1>(9)
           << endl;
       out << it << "\n";
     });
   }).wait();
}
