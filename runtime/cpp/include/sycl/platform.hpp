// The one platform, which has every device.
#pragma once
#include <string>
#include <sycl/detail/descriptor.hpp>
#include <sycl/device.hpp>
#include <vector>

namespace sycl {

class context;

class platform : public detail::on_backend, detail::compared_by_identity<platform> {
public:
  platform() = default;
  template <class Selector, detail::require_selector<Selector> = 0> explicit platform(const Selector &selector) {
    detail::selector_view(selector).select();
  }

  std::vector<device> get_devices(info::device_type type = info::device_type::all) const {
    return device::get_devices(type);
  }
  template <class Param> typename Param::return_type get_info() const { return Param::query(*this); }
  bool has(aspect which) const;
  bool has_extension(const std::string &) const { return false; }
  bool is_host() const { return false; }
  // The context of every queue that is not given one, so that they can share USM.
  context khr_get_default_context() const;

  static std::vector<platform> get_platforms();

  size_t identity() const noexcept { return 0; }
};

namespace info::platform {
SYCL_SCOPE_DESCRIPTOR(sycl::platform, name, std::string, "SYCL Scope")
SYCL_SCOPE_DESCRIPTOR(sycl::platform, vendor, std::string, "SYCL Scope")
SYCL_SCOPE_DESCRIPTOR(sycl::platform, version, std::string, "SYCL 2020")
SYCL_SCOPE_DESCRIPTOR(sycl::platform, profile, std::string, "FULL_PROFILE")
SYCL_SCOPE_DESCRIPTOR(sycl::platform, extensions, std::vector<std::string>, {})
} // namespace info::platform

} // namespace sycl

template <> struct std::hash<sycl::platform> : sycl::detail::identity_hash {};
