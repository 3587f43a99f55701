// The information descriptors of a device.
#pragma once
#include <cstdint>
#include <sycl/access.hpp>
#include <sycl/exception.hpp>
#include <sycl/kernel_id.hpp>
#include <sycl/platform.hpp>

namespace sycl {

namespace info {
enum class local_mem_type { none, local, global };
enum class global_mem_cache_type { none, read_only, read_write };
enum class execution_capability { exec_kernel, exec_native_kernel };
enum class fp_config {
  denorm,
  inf_nan,
  round_to_nearest,
  round_to_zero,
  round_to_inf,
  fma,
  correctly_rounded_divide_sqrt,
  soft_float,
};
} // namespace info

namespace detail {

// The runtime answers as the device's model has it.
std::uint32_t ask(const device &object, device_query query, int index = 0);
std::string name_of(const device &object, bool of_vendor);

std::vector<aspect> aspects_of(const device &object);
std::vector<size_t> sub_group_sizes(const device &object);
std::vector<info::fp_config> fp_capabilities(bool supported);
std::vector<memory_order> memory_orders(const device &object, bool of_fences);
std::vector<memory_scope> memory_scopes(const device &object);

} // namespace detail

namespace info::device {
#define SYCL_SCOPE_DEVICE(...) SYCL_SCOPE_DESCRIPTOR(sycl::device, __VA_ARGS__)

SYCL_SCOPE_DEVICE(device_type, info::device_type, object.is_gpu() ? return_type::gpu : return_type::cpu)
SYCL_SCOPE_DEVICE(name, std::string, detail::name_of(object, false))
SYCL_SCOPE_DEVICE(vendor, std::string, detail::name_of(object, true))
SYCL_SCOPE_DEVICE(vendor_id, std::uint32_t, detail::ask(object, detail::ask_vendor_id))
SYCL_SCOPE_DEVICE(platform, sycl::platform, {})
SYCL_SCOPE_DEVICE(version, std::string, "SYCL 2020")
SYCL_SCOPE_DEVICE(driver_version, std::string, "1.0")
SYCL_SCOPE_DEVICE(backend_version, std::string, "1.0")
SYCL_SCOPE_DEVICE(profile, std::string, "FULL_PROFILE")
SYCL_SCOPE_DEVICE(aspects, std::vector<aspect>, detail::aspects_of(object))
SYCL_SCOPE_DEVICE(extensions, std::vector<std::string>, {})
SYCL_SCOPE_DEVICE(is_available, bool, true)
SYCL_SCOPE_DEVICE(is_compiler_available, bool, true)
SYCL_SCOPE_DEVICE(is_linker_available, bool, true)
SYCL_SCOPE_DEVICE(is_endian_little, bool, true)
SYCL_SCOPE_DEVICE(queue_profiling, bool, object.has(aspect::queue_profiling))
SYCL_SCOPE_DEVICE(preferred_interop_user_sync, bool, true)
SYCL_SCOPE_DEVICE(profiling_timer_resolution, size_t, 1000)
SYCL_SCOPE_DEVICE(execution_capabilities, std::vector<execution_capability>, {execution_capability::exec_kernel})
SYCL_SCOPE_DEVICE(built_in_kernels, std::vector<std::string>, {})
SYCL_SCOPE_DEVICE(built_in_kernel_ids, std::vector<kernel_id>, {})

SYCL_SCOPE_DEVICE(max_compute_units, std::uint32_t, detail::ask(object, detail::ask_compute_units))
SYCL_SCOPE_DEVICE(max_clock_frequency, std::uint32_t, 1000)

SYCL_SCOPE_DEVICE(max_work_item_dimensions, std::uint32_t, 3)
SYCL_SCOPE_DEVICE(max_work_group_size, size_t, detail::ask(object, detail::ask_work_group_size))
SYCL_SCOPE_DEVICE(sub_group_sizes, std::vector<size_t>, detail::sub_group_sizes(object))
SYCL_SCOPE_DEVICE(max_num_sub_groups, std::uint32_t,
                  max_work_group_size::query(object) / detail::sub_group_sizes(object).front())
SYCL_SCOPE_DEVICE(sub_group_independent_forward_progress, bool, detail::ask(object, detail::ask_sub_group_progress))

template <int Dimensions = 3> struct max_work_item_sizes {
  using return_type = range<Dimensions>;
  static return_type query(const sycl::device &object) {
    return_type sizes;
    for (int dimension = 0; dimension < Dimensions; ++dimension)
      sizes[dimension] = detail::ask(object, detail::ask_work_item_size, Dimensions - 1 - dimension);
    return sizes;
  }
};

SYCL_SCOPE_DEVICE(preferred_vector_width_char, std::uint32_t, 1)
SYCL_SCOPE_DEVICE(preferred_vector_width_short, std::uint32_t, 1)
SYCL_SCOPE_DEVICE(preferred_vector_width_int, std::uint32_t, 1)
SYCL_SCOPE_DEVICE(preferred_vector_width_long, std::uint32_t, 1)
SYCL_SCOPE_DEVICE(preferred_vector_width_long_long, std::uint32_t, 1)
SYCL_SCOPE_DEVICE(preferred_vector_width_float, std::uint32_t, 1)
SYCL_SCOPE_DEVICE(preferred_vector_width_double, std::uint32_t, object.has(aspect::fp64))
SYCL_SCOPE_DEVICE(preferred_vector_width_half, std::uint32_t, object.has(aspect::fp16))
SYCL_SCOPE_DEVICE(native_vector_width_char, std::uint32_t, 1)
SYCL_SCOPE_DEVICE(native_vector_width_short, std::uint32_t, 1)
SYCL_SCOPE_DEVICE(native_vector_width_int, std::uint32_t, 1)
SYCL_SCOPE_DEVICE(native_vector_width_long, std::uint32_t, 1)
SYCL_SCOPE_DEVICE(native_vector_width_long_long, std::uint32_t, 1)
SYCL_SCOPE_DEVICE(native_vector_width_float, std::uint32_t, 1)
SYCL_SCOPE_DEVICE(native_vector_width_double, std::uint32_t, object.has(aspect::fp64))
SYCL_SCOPE_DEVICE(native_vector_width_half, std::uint32_t, object.has(aspect::fp16))

SYCL_SCOPE_DEVICE(half_fp_config, std::vector<fp_config>, detail::fp_capabilities(object.has(aspect::fp16)))
SYCL_SCOPE_DEVICE(single_fp_config, std::vector<fp_config>, detail::fp_capabilities(true))
SYCL_SCOPE_DEVICE(double_fp_config, std::vector<fp_config>, detail::fp_capabilities(object.has(aspect::fp64)))
SYCL_SCOPE_DEVICE(atomic_memory_order_capabilities, std::vector<memory_order>, detail::memory_orders(object, false))
SYCL_SCOPE_DEVICE(atomic_memory_scope_capabilities, std::vector<memory_scope>, detail::memory_scopes(object))
SYCL_SCOPE_DEVICE(atomic_fence_order_capabilities, std::vector<memory_order>, detail::memory_orders(object, true))
SYCL_SCOPE_DEVICE(atomic_fence_scope_capabilities, std::vector<memory_scope>, detail::memory_scopes(object))

// The host and the devices share 4 GiB, in which device memory takes twice its size.
SYCL_SCOPE_DEVICE(address_bits, std::uint32_t, 8 * sizeof(void *))
SYCL_SCOPE_DEVICE(global_mem_size, std::uint64_t, 1u << 30)
SYCL_SCOPE_DEVICE(max_mem_alloc_size, std::uint64_t, detail::ask(object, detail::ask_mem_alloc_size))
SYCL_SCOPE_DEVICE(global_mem_cache_type, info::global_mem_cache_type, return_type::read_write)
SYCL_SCOPE_DEVICE(global_mem_cache_line_size, std::uint32_t, 64)
SYCL_SCOPE_DEVICE(global_mem_cache_size, std::uint64_t, 1u << 20)
SYCL_SCOPE_DEVICE(local_mem_type, info::local_mem_type, return_type::local)
SYCL_SCOPE_DEVICE(local_mem_size, std::uint64_t, detail::ask(object, detail::ask_local_mem_size))
SYCL_SCOPE_DEVICE(mem_base_addr_align, std::uint32_t, 8 * detail::ask(object, detail::ask_base_addr_align))
SYCL_SCOPE_DEVICE(max_constant_buffer_size, std::uint64_t, 1u << 16)
SYCL_SCOPE_DEVICE(max_constant_args, std::uint32_t, 8)
SYCL_SCOPE_DEVICE(max_parameter_size, size_t, detail::ask(object, detail::ask_parameter_size))
SYCL_SCOPE_DEVICE(printf_buffer_size, size_t, 1u << 20)
SYCL_SCOPE_DEVICE(error_correction_support, bool, false)
SYCL_SCOPE_DEVICE(host_unified_memory, bool, false)

SYCL_SCOPE_DEVICE(image_support, bool, false)
SYCL_SCOPE_DEVICE(max_read_image_args, std::uint32_t, 0)
SYCL_SCOPE_DEVICE(max_write_image_args, std::uint32_t, 0)
SYCL_SCOPE_DEVICE(max_samplers, std::uint32_t, 0)
SYCL_SCOPE_DEVICE(image2d_max_width, size_t, 0)
SYCL_SCOPE_DEVICE(image2d_max_height, size_t, 0)
SYCL_SCOPE_DEVICE(image3d_max_width, size_t, 0)
SYCL_SCOPE_DEVICE(image3d_max_height, size_t, 0)
SYCL_SCOPE_DEVICE(image3d_max_depth, size_t, 0)
SYCL_SCOPE_DEVICE(image_max_buffer_size, size_t, 0)
SYCL_SCOPE_DEVICE(image_max_array_size, size_t, 0)

SYCL_SCOPE_DEVICE(parent_device, sycl::device, (detail::raise(errc::invalid, "the device is not a sub-device"), object))
SYCL_SCOPE_DEVICE(partition_max_sub_devices, std::uint32_t, 0)
SYCL_SCOPE_DEVICE(partition_properties, std::vector<partition_property>, {})
SYCL_SCOPE_DEVICE(partition_affinity_domains, std::vector<partition_affinity_domain>, {})
SYCL_SCOPE_DEVICE(partition_type_property, partition_property, return_type::no_partition)
SYCL_SCOPE_DEVICE(partition_type_affinity_domain, partition_affinity_domain, return_type::not_applicable)

#undef SYCL_SCOPE_DEVICE
} // namespace info::device
} // namespace sycl
