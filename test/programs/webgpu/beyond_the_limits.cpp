// Ranges and groups that exceed WebGPU's limits, and barriers that WGSL cannot prove uniform.
// stdout: groups 0 wrong
// stdout: deep 0 wrong
// stdout: large 523776 1572352
// stdout: settled 0 63 after 33 rounds
// stdout: sub-groups 28 8 156 24
#include <sycl/sycl.hpp>

int main() {
  constexpr size_t GROUPS = 66000;
  sycl::queue q{sycl::property::queue::in_order{}};
  auto *out = sycl::malloc_shared<unsigned>(2 * GROUPS, q);
  auto wrongUpTo = [&](unsigned count) {
    int wrong = 0;
    for (unsigned i = 0; i < count; ++i)
      wrong += out[i] != i;
    return wrong;
  };

  q.parallel_for(sycl::nd_range<2>{{GROUPS, 2}, {1, 2}}, [=](sycl::nd_item<2> it) {
     out[it.get_global_linear_id()] = it.get_group(0) * 2 + it.get_local_id(1);
   }).wait();
  std::cout << "groups " << wrongUpTo(2 * GROUPS) << " wrong\n";

  q.memset(out, 0xff, 2 * GROUPS * sizeof *out);
  q.parallel_for(sycl::nd_range<3>{{256, 4, 6}, {128, 2, 3}}, [=](sycl::nd_item<3> it) {
     out[it.get_global_linear_id()] = (it.get_global_id(0) * 4 + it.get_global_id(1)) * 6 + it.get_global_id(2);
   }).wait();
  std::cout << "deep " << wrongUpTo(256 * 4 * 6) << " wrong\n";

  q.submit([&](sycl::handler &cgh) {
     sycl::local_accessor<unsigned> tile(1024, cgh);
     cgh.parallel_for(sycl::nd_range<1>{2048, 1024}, [=](sycl::nd_item<1> it) {
       size_t me = it.get_local_id(0);
       tile[me] = it.get_global_id(0);
       for (size_t stride = 512; stride > 0; stride /= 2) {
         sycl::group_barrier(it.get_group());
         if (me < stride)
           tile[me] += tile[me + stride];
       }
       if (me == 0)
         out[it.get_group(0)] = tile[0];
     });
   }).wait();
  std::cout << "large " << out[0] << ' ' << out[1] << '\n';

  // An odd-even sort of global memory, which goes on for as long as anything moved.
  q.parallel_for(sycl::nd_range<1>{32, 32}, [=](sycl::nd_item<1> it) {
     unsigned me = it.get_local_id(0), rounds = 0;
     out[2 * me] = 63 - 2 * me, out[2 * me + 1] = 62 - 2 * me;
     bool moved;
     do {
       moved = false;
       for (unsigned at = 2 * me; at < 2 * me + 2; ++at) {
         sycl::group_barrier(it.get_group());
         if (at < 63 && out[at] > out[at + 1])
           std::swap(out[at], out[at + 1]), moved = true;
       }
       ++rounds;
     } while (sycl::any_of_group(it.get_group(), moved));
     if (me == 0)
       out[64] = rounds;
   }).wait();
  std::cout << "settled " << out[0] << ' ' << out[63] << " after " << out[64] << " rounds\n";

  q.parallel_for(sycl::nd_range<1>{32, 32}, [=](sycl::nd_item<1> it) [[sycl::reqd_sub_group_size(8)]] {
     auto sub = it.get_sub_group();
     unsigned value = it.get_local_id(0);
     if (sub.get_group_linear_id() % 2 == 0)
       value = sycl::reduce_over_group(sub, value, sycl::plus<>());
     out[it.get_local_id(0)] = value;
     sycl::group_barrier(it.get_group());
     if (it.get_local_id(0) < 4)
       out[32 + it.get_local_id(0)] = out[8 * it.get_local_id(0)];
   }).wait();
  std::cout << "sub-groups " << out[32] << ' ' << out[33] << ' ' << out[34] << ' ' << out[35] << '\n';
  sycl::free(out, q);
}
