// The context class and its descriptors.
#pragma once
#include <sycl/device_info.hpp>
#include <sycl/exception.hpp>
#include <sycl/platform.hpp>
#include <sycl/properties.hpp>

namespace sycl {

class context : public detail::on_backend,
                public detail::with_properties<context>,
                detail::compared_by_identity<context> {
public:
  explicit context(const property_list &properties = {});
  explicit context(async_handler on_error, const property_list &properties = {});
  explicit context(const device &member, const property_list &properties = {});
  explicit context(const device &member, async_handler on_error, const property_list &properties = {});
  explicit context(const platform &owner, const property_list &properties = {});
  explicit context(const platform &owner, async_handler on_error, const property_list &properties = {});
  explicit context(const std::vector<device> &members, const property_list &properties = {});
  explicit context(const std::vector<device> &members, async_handler on_error, const property_list &properties = {});
  explicit context(const detail::context_state &state) : state_(&state) {}

  platform get_platform() const { return {}; }
  std::vector<device> get_devices() const;
  bool is_host() const { return false; }
  template <class Param> typename Param::return_type get_info() const { return Param::query(*this); }

  const property_list &properties() const;
  const detail::context_state &state() const noexcept { return *state_; }
  size_t identity() const noexcept { return reinterpret_cast<size_t>(state_); }

private:
  // Never freed: USM allocations remember their context by this address.
  const detail::context_state *state_;
};

namespace info::context {
#define SYCL_SCOPE_CONTEXT(...) SYCL_SCOPE_DESCRIPTOR(sycl::context, __VA_ARGS__)
SYCL_SCOPE_CONTEXT(platform, sycl::platform, object.get_platform())
SYCL_SCOPE_CONTEXT(devices, std::vector<sycl::device>, object.get_devices())
SYCL_SCOPE_CONTEXT(atomic_memory_order_capabilities, std::vector<memory_order>,
                   detail::memory_orders(object.get_devices()[0], false))
SYCL_SCOPE_CONTEXT(atomic_fence_order_capabilities, std::vector<memory_order>,
                   detail::memory_orders(object.get_devices()[0], true))
SYCL_SCOPE_CONTEXT(atomic_memory_scope_capabilities, std::vector<memory_scope>,
                   detail::memory_scopes(object.get_devices()[0]))
SYCL_SCOPE_CONTEXT(atomic_fence_scope_capabilities, std::vector<memory_scope>,
                   detail::memory_scopes(object.get_devices()[0]))
#undef SYCL_SCOPE_CONTEXT
} // namespace info::context

} // namespace sycl

template <> struct std::hash<sycl::context> : sycl::detail::identity_hash {};
