// Specialization constants, kernel bundles and kernel queries.
// stdout: scaled has reqd_work_group_size(4) reqd_sub_group_size(4)
#include "check.hpp"
using namespace sycl;

struct weights {
  float scale;
  int shift;
};
constexpr specialization_id<int> base{7};
constexpr specialization_id<weights> line{2.f, 1};
class scaled;
class missing;

queue q;

template <class Configure> int evaluate(Configure configure) {
  int result = 0;
  {
    buffer<int> out{&result, 1};
    q.submit([&](handler &cgh) {
      accessor cell{out, cgh};
      configure(cgh);
      cgh.parallel_for(1, [=](item<1>, kernel_handler constants) {
        weights by = constants.get_specialization_constant<line>();
        cell[0] = constants.get_specialization_constant<base>() * by.scale + by.shift;
      });
    });
  }
  return result;
}

struct idle {
  void operator()() const {}
};

void launch_scaled(handler &cgh, size_t local) {
  cgh.parallel_for<scaled>(nd_range<1>(8, local),
                           [](nd_item<1>) [[sycl::reqd_work_group_size(4), sycl::reqd_sub_group_size(4)]] {});
}

int main() {
  auto with = [](std::function<void(handler &)> configure) { return evaluate(configure); };
  CHECK(with([](handler &cgh) { CHECK(cgh.get_specialization_constant<base>() == 7); }) == 15);
  CHECK(with([](handler &cgh) {
          cgh.set_specialization_constant<line>({0.5f, 3});
          cgh.set_specialization_constant<base>(10);
          CHECK(cgh.get_specialization_constant<base>() == 10);
        }) == 8);

  auto input = get_kernel_bundle<bundle_state::input>(q.get_context());
  input.set_specialization_constant<base>(20);
  auto everything = link(compile(input));
  CHECK(everything.get_specialization_constant<base>() == 20 && everything.get_kernel_ids() == get_kernel_ids());
  CHECK(with([&](handler &cgh) { cgh.use_kernel_bundle(everything); }) == 41);
  CHECK_THROWS(invalid, with([&](handler &cgh) {
                 cgh.use_kernel_bundle(everything);
                 cgh.set_specialization_constant<base>(1);
               }));

  auto one = get_kernel_bundle<scaled, bundle_state::executable>(q.get_context());
  auto other = get_kernel_bundle<bundle_state::executable>(
      q.get_context(), [](const auto &image) { return image.has_kernel(get_kernel_id<idle>()); });
  CHECK(one.has_kernel<scaled>() && !one.has_kernel<idle>() && other.end() - other.begin() == 1);
  CHECK(join(std::vector{one, other, one}).get_kernel_ids().size() == 2);
  CHECK_THROWS(runtime, get_kernel_id<missing>());
  CHECK_THROWS(invalid, one.get_kernel<idle>());
  CHECK_THROWS(kernel_not_supported, q.submit([&](handler &cgh) {
    cgh.use_kernel_bundle(one);
    cgh.single_task(idle());
  }));

  kernel object = one.get_kernel(get_kernel_id<scaled>());
  CHECK(object.get_info<info::kernel_device_specific::max_sub_group_size>(q.get_device()) == 4);
  CHECK_THROWS(success, q.submit([](handler &cgh) { launch_scaled(cgh, 4); }).wait());
  CHECK_THROWS(nd_range, q.submit([](handler &cgh) { launch_scaled(cgh, 8); }));
  std::cout << get_kernel_id<scaled>().get_name() << " has " << object.get_info<info::kernel::attributes>() << '\n';
}
