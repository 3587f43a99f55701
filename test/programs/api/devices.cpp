// Platforms, devices, selectors, contexts, properties and exceptions.
// stdout: SYCL Scope GPU, SYCL Scope CPU on ext_syclscope
// stdout: sycl: invalid use of the SYCL API
// webgpu: no kernel runs
#include "check.hpp"
#include <CL/sycl.hpp>
#include <unordered_set>
// No header may declare std::queue unasked.
using namespace std;
using namespace sycl;

struct prefers_cpu : cl::sycl::device_selector {
  int operator()(const device &candidate) const override { return candidate.is_cpu() ? 5 : 0; }
};

int refuses_all(const device &) { return -1; }

void selectors() {
  CHECK(device().is_gpu() && device(gpu_selector{}) == device(gpu_selector_v));
  CHECK(queue(prefers_cpu{}).get_device().is_cpu() && prefers_cpu().select_device().is_cpu());
  CHECK(queue([](const device &candidate) { return candidate.has(aspect::cpu); }).get_device().is_cpu());
  auto chosen = default_selector_v;
  chosen = cpu_selector_v;
  CHECK(device(chosen).is_cpu());
  CHECK(device(aspect_selector(aspect::fp64, aspect::cpu)).is_cpu() && device(aspect_selector()).is_gpu());
  CHECK(device(aspect_selector({aspect::fp16}, {aspect::gpu})).is_cpu());
  CHECK_THROWS(runtime, device{aspect_selector<aspect::image>()});
  CHECK(queue(cpu_selector_v, [](auto errors) { return errors.size(); }).get_device().is_cpu());
  CHECK_THROWS(runtime, queue{refuses_all});
  CHECK_THROWS(runtime, platform{accelerator_selector_v});
}

void descriptors() {
  device gpu;
  std::vector<device> all = platform::get_platforms().at(0).get_devices();
  std::cout << all.at(0).get_info<info::device::name>() << ", " << all.at(1).get_info<info::device::name>() << " on "
            << gpu.get_backend() << '\n';
  CHECK(std::unordered_set<device>(all.begin(), all.end()).size() == 2);
  CHECK(device::get_devices(info::device_type::cpu).size() == 1);
  CHECK(device::get_devices(info::device_type::accelerator).empty());
  CHECK(gpu.get_info<info::device::device_type>() == info::device_type::gpu);
  CHECK(gpu.get_info<info::device::vendor>().find("NVIDIA") != std::string::npos);
  CHECK(gpu.get_info<info::device::max_work_group_size>() == 1024);
  CHECK(gpu.get_info<info::device::max_work_item_sizes<2>>() == range(1024, 1024));
  CHECK(gpu.get_info<info::device::max_work_item_sizes>()[2] == 1024);
  CHECK(holds(gpu.get_info<info::device::sub_group_sizes>(), {4, 8, 16, 32, 64}));
  CHECK(gpu.get_info<info::device::atomic_memory_scope_capabilities>().size() == 5);
  CHECK(gpu.get_info<info::device::built_in_kernel_ids>().empty());
  CHECK(gpu.get_info<info::device::platform>().has(aspect::fp64) && !gpu.get_platform().has(aspect::gpu));
  CHECK_THROWS(invalid, gpu.get_info<info::device::parent_device>());
  CHECK_THROWS(feature_not_supported, gpu.create_sub_devices<info::partition_property::partition_equally>(2));
  static_assert(any_device_has_v<aspect::cpu> && !all_devices_have_v<aspect::cpu> && !any_device_has_v<aspect::image>);
}

void contexts() {
  device cpu(cpu_selector_v);
  context only_cpu(cpu);
  CHECK(queue().get_context() == queue(cpu).get_context() && only_cpu != context(cpu));
  CHECK(only_cpu.get_info<info::context::devices>() == std::vector{cpu});
  CHECK(queue(only_cpu, cpu_selector_v).get_info<info::queue::context>() == only_cpu);
  CHECK_THROWS(invalid, queue(only_cpu, gpu_selector_v));
  CHECK_THROWS(invalid, context(std::vector<device>{}));

  queue ordered({property::queue::in_order(), property::queue::enable_profiling()}), copy = ordered;
  CHECK(copy == ordered && copy != queue() && copy.is_in_order() && !queue().is_in_order());
  CHECK(ordered.has_property<property::queue::enable_profiling>());
  CHECK_THROWS(invalid, queue().get_property<property::queue::in_order>());
  static_assert(is_property_of_v<property::queue::in_order, queue> && !is_property_of_v<property::no_init, queue>);

  sycl::exception error(only_cpu, sycl::errc::invalid);
  CHECK(error.get_context() == only_cpu && error.code() == sycl::errc::invalid && error.category() == sycl_category());
  CHECK_THROWS(invalid, sycl::exception(sycl::errc::event, "text").get_context());
  std::cout << error.category().name() << ": " << static_cast<std::exception &>(error).what() << '\n';
}

int main() {
  selectors();
  descriptors();
  contexts();
}
