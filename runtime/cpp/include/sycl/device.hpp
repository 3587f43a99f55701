// The device class. Its descriptors are in device_info.hpp.
#pragma once
#include <string>
#include <sycl/backend.hpp>
#include <sycl/detail/abi.hpp>
#include <sycl/detail/reference.hpp>
#include <sycl/exception.hpp>
#include <sycl/index_space.hpp>
#include <vector>

namespace sycl {

class device;
class platform;

namespace info {
enum class device_type { cpu, gpu, accelerator, custom, automatic, host, all };
enum class partition_property { no_partition, partition_equally, partition_by_counts, partition_by_affinity_domain };
enum class partition_affinity_domain {
  not_applicable,
  numa,
  L4_cache,
  L3_cache,
  L2_cache,
  L1_cache,
  next_partitionable,
};
} // namespace info

namespace detail {

// A generic lambda may be a selector or an async handler, and its body would not compile with the other's argument.
// This argument suits both, and the result then tells them apart.
struct device_or_errors;

template <class Function>
inline constexpr bool is_selector = std::conjunction_v<std::is_invocable_r<int, Function &, device_or_errors &>,
                                                       std::is_invocable_r<int, const Function &, const device &>>;

template <class Selector> using require_selector = require<is_selector<Selector>>;
template <class Handler>
using require_handler = require<
    std::conjunction_v<std::bool_constant<!is_selector<Handler>>, std::is_convertible<const Handler &, async_handler>>>;

// Any device selector, for the length of one call.
class selector_view {
public:
  template <class Selector, require_selector<Selector> = 0>
  selector_view(const Selector &selector) : selector_((const void *)&selector), score_(&call<Selector>) {}

  // Throws if every score is negative.
  device select() const;

private:
  template <class Selector> static int call(const void *selector, const device &candidate) {
    return (*(const Selector *)selector)(candidate);
  }

  const void *selector_;
  int (*score_)(const void *, const device &);
};

[[noreturn]] void raise_no_partitions();

} // namespace detail

class device : public detail::on_backend, detail::compared_by_identity<device> {
public:
  device();
  template <class Selector, detail::require_selector<Selector> = 0>
  explicit device(const Selector &selector) : device(detail::selector_view(selector).select()) {}
  explicit device(detail::device_number number) : number_(number) {}

  bool is_cpu() const { return number_ == detail::device_number::cpu; }
  bool is_gpu() const { return number_ == detail::device_number::gpu; }
  bool is_accelerator() const { return false; }
  bool is_host() const { return false; }
  platform get_platform() const;

  template <class Param> typename Param::return_type get_info() const { return Param::query(*this); }
  // SYCL 1.2.1 spells max_work_item_sizes without arguments.
  template <template <int> class Param> typename Param<3>::return_type get_info() const {
    return Param<3>::query(*this);
  }

  bool has(aspect which) const;
  bool has_extension(const std::string &) const { return false; }

  template <info::partition_property> std::vector<device> create_sub_devices(size_t) const {
    detail::raise_no_partitions();
  }
  template <info::partition_property> std::vector<device> create_sub_devices(const std::vector<size_t> &) const {
    detail::raise_no_partitions();
  }
  template <info::partition_property> std::vector<device> create_sub_devices(info::partition_affinity_domain) const {
    detail::raise_no_partitions();
  }

  static std::vector<device> get_devices(info::device_type type = info::device_type::all);

  size_t identity() const noexcept { return static_cast<size_t>(number_); }

private:
  detail::device_number number_;
};

struct detail::device_or_errors : device, exception_list {};

} // namespace sycl

template <> struct std::hash<sycl::device> : sycl::detail::identity_hash {};
