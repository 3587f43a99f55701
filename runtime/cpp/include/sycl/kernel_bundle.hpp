// Kernel bundles, kernels and kernel queries. Every kernel is ready before the program starts, so a bundle is only a
// choice of kernels, devices and specialization constants, and building one changes nothing but its type.
#pragma once
#include <sycl/context.hpp>
#include <sycl/kernel_id.hpp>
#include <sycl/kernel_handler.hpp>

namespace sycl {

enum class bundle_state { input, object, executable };

class kernel;
template <bundle_state State> class kernel_bundle;

bool is_compatible(const std::vector<kernel_id> &ids, const device &target);
template <class KernelName> bool is_compatible(const device &target) {
  return is_compatible({get_kernel_id<KernelName>()}, target);
}

// Each kernel has an image of its own.
template <bundle_state State> class device_image : detail::compared_by_identity<device_image<State>> {
public:
  explicit device_image(kernel_id id) : id_(id) {}
  bool has_kernel(const kernel_id &id) const noexcept { return id == id_; }
  bool has_kernel(const kernel_id &id, const device &target) const noexcept {
    return id == id_ && is_compatible({id}, target);
  }
  size_t identity() const noexcept { return id_.identity(); }

private:
  kernel_id id_;
};

namespace detail {

class bundle_base : public on_backend {
public:
  // Throws unless the devices are of the context and the kernels suit them.
  bundle_base(const context &owner, const std::vector<device> &devices, const std::vector<kernel_id> &ids);
  // The union of `parts`, for `devices`, or for the devices that they share if that is null.
  bundle_base(const std::vector<bundle_base> &parts, const std::vector<device> *devices);

  bool empty() const noexcept;
  context get_context() const noexcept;
  std::vector<device> get_devices() const noexcept;
  std::vector<kernel_id> get_kernel_ids() const;

  bool has_kernel(const kernel_id &id) const noexcept;
  bool has_kernel(const kernel_id &id, const device &target) const noexcept;
  template <class KernelName> bool has_kernel() const noexcept {
    return has_kernel(kernel_id(kernel_number<KernelName>));
  }
  template <class KernelName> bool has_kernel(const device &target) const noexcept {
    return has_kernel(kernel_id(kernel_number<KernelName>), target);
  }

  // Nothing records which kernels read which constants, so any kernel counts as reading them all.
  bool contains_specialization_constants() const noexcept { return !empty(); }
  template <auto &Name> bool has_specialization_constant() const noexcept { return !empty(); }
  bool native_specialization_constant() const noexcept { return false; }
  template <auto &Name> constant_type<Name> get_specialization_constant() const {
    const void *value = find_constant(constant_key<Name>);
    return value ? *static_cast<const constant_type<Name> *>(value) : Name.default_value_;
  }

  void bind_to(int group) const;
  size_t identity() const noexcept { return reinterpret_cast<size_t>(state_.get()); }

protected:
  void set_constant(std::uint32_t key, const void *value, size_t size);
  const void *find_constant(std::uint32_t key) const;
  kernel kernel_for(const kernel_id &id) const;

private:
  reference state_;
};

// The program's kernels that one of the devices can run.
std::vector<kernel_id> usable_kernels(const std::vector<device> &devices);
bool can_bundle(const context &owner, const std::vector<device> &devices, const std::vector<kernel_id> &ids);

kernel_facts facts_of(const kernel &object);
std::string attributes_of(const kernel &object);

} // namespace detail

template <bundle_state State>
class kernel_bundle : public detail::bundle_base, detail::compared_by_identity<kernel_bundle<State>> {
public:
  using device_image_iterator = typename std::vector<device_image<State>>::const_iterator;

  explicit kernel_bundle(const bundle_base &contents) : bundle_base(contents) {}

  template <class Kernel = kernel, bundle_state S = State, detail::require<S == bundle_state::executable> = 0>
  Kernel get_kernel(const kernel_id &id) const {
    return kernel_for(id);
  }
  template <class KernelName, class Kernel = kernel> Kernel get_kernel() const {
    return get_kernel<Kernel>(get_kernel_id<KernelName>());
  }

  template <auto &Name> void set_specialization_constant(detail::constant_type<Name> value) {
    static_assert(State == bundle_state::input, "only an input bundle's specialization constants can be set");
    set_constant(detail::constant_key<Name>, &value, sizeof value);
  }

  device_image_iterator begin() const { return images().begin(); }
  device_image_iterator end() const { return images().end(); }

private:
  using image_list = std::vector<device_image<State>>;

  const image_list &images() const {
    if (!images_.get()) {
      std::vector<kernel_id> ids = get_kernel_ids();
      images_ = detail::hold(image_list(ids.begin(), ids.end()));
    }
    return images_.get<detail::held<image_list>>()->value;
  }

  mutable detail::reference images_;
};

class kernel : public detail::on_backend, detail::compared_by_identity<kernel> {
public:
  kernel(const detail::bundle_base &bundle, kernel_id id) : bundle_(bundle), id_(id) {}

  context get_context() const { return bundle_.get_context(); }
  kernel_bundle<bundle_state::executable> get_kernel_bundle() const {
    return kernel_bundle<bundle_state::executable>(bundle_);
  }
  template <class Param> typename Param::return_type get_info() const { return Param::query(*this); }
  template <class Param> typename Param::return_type get_info(const device &target) const {
    kernel asked = *this;
    asked.target_ = target;
    return Param::query(asked);
  }
  std::uint32_t detail_ask(detail::device_query query) const { return detail::ask(target_, query); }

  size_t identity() const noexcept { return id_.identity(); }

private:
  detail::bundle_base bundle_;
  kernel_id id_;
  // The device that a query is about.
  device target_{detail::device_number::gpu};
};

template <bundle_state State>
kernel_bundle<State> get_kernel_bundle(const context &owner, const std::vector<device> &devices,
                                       const std::vector<kernel_id> &ids) {
  return kernel_bundle<State>({owner, devices, ids});
}
template <bundle_state State>
kernel_bundle<State> get_kernel_bundle(const context &owner, const std::vector<device> &devices) {
  return get_kernel_bundle<State>(owner, devices, detail::usable_kernels(devices));
}
template <bundle_state State>
kernel_bundle<State> get_kernel_bundle(const context &owner, const std::vector<kernel_id> &ids) {
  return get_kernel_bundle<State>(owner, owner.get_devices(), ids);
}
template <bundle_state State> kernel_bundle<State> get_kernel_bundle(const context &owner) {
  return get_kernel_bundle<State>(owner, owner.get_devices());
}
template <class KernelName, bundle_state State>
kernel_bundle<State> get_kernel_bundle(const context &owner, const std::vector<device> &devices) {
  return get_kernel_bundle<State>(owner, devices, {get_kernel_id<KernelName>()});
}
template <class KernelName, bundle_state State> kernel_bundle<State> get_kernel_bundle(const context &owner) {
  return get_kernel_bundle<KernelName, State>(owner, owner.get_devices());
}
template <bundle_state State, class Selector, detail::require<std::is_invocable_v<Selector, device_image<State>>> = 0>
kernel_bundle<State> get_kernel_bundle(const context &owner, const std::vector<device> &devices, Selector selector) {
  std::vector<kernel_id> chosen;
  for (kernel_id id : detail::usable_kernels(devices))
    if (selector(device_image<State>(id)))
      chosen.push_back(id);
  return get_kernel_bundle<State>(owner, devices, chosen);
}
template <bundle_state State, class Selector, detail::require<std::is_invocable_v<Selector, device_image<State>>> = 0>
kernel_bundle<State> get_kernel_bundle(const context &owner, Selector selector) {
  return get_kernel_bundle<State>(owner, owner.get_devices(), selector);
}

template <bundle_state State>
bool has_kernel_bundle(const context &owner, const std::vector<device> &devices, const std::vector<kernel_id> &ids) {
  return detail::can_bundle(owner, devices, ids);
}
template <bundle_state State> bool has_kernel_bundle(const context &owner, const std::vector<device> &devices) {
  return detail::can_bundle(owner, devices, detail::usable_kernels(devices));
}
template <bundle_state State> bool has_kernel_bundle(const context &owner, const std::vector<kernel_id> &ids) {
  return detail::can_bundle(owner, owner.get_devices(), ids);
}
template <bundle_state State> bool has_kernel_bundle(const context &owner) {
  return has_kernel_bundle<State>(owner, owner.get_devices());
}
template <class KernelName, bundle_state State>
bool has_kernel_bundle(const context &owner, const std::vector<device> &devices) {
  return detail::can_bundle(owner, devices, {get_kernel_id<KernelName>()});
}
template <class KernelName, bundle_state State> bool has_kernel_bundle(const context &owner) {
  return has_kernel_bundle<KernelName, State>(owner, owner.get_devices());
}

template <bundle_state State> kernel_bundle<State> join(const std::vector<kernel_bundle<State>> &bundles) {
  return kernel_bundle<State>({std::vector<detail::bundle_base>(bundles.begin(), bundles.end()), nullptr});
}

namespace detail {
using input_bundle = kernel_bundle<bundle_state::input>;
using object_bundle = kernel_bundle<bundle_state::object>;
using executable_bundle = kernel_bundle<bundle_state::executable>;
} // namespace detail

detail::object_bundle compile(const detail::input_bundle &bundle, const property_list & = {});
detail::object_bundle compile(const detail::input_bundle &bundle, const std::vector<device> &devices,
                              const property_list & = {});
detail::executable_bundle link(const detail::object_bundle &bundle, const property_list & = {});
detail::executable_bundle link(const detail::object_bundle &bundle, const std::vector<device> &devices,
                               const property_list & = {});
detail::executable_bundle link(const std::vector<detail::object_bundle> &bundles, const property_list & = {});
detail::executable_bundle link(const std::vector<detail::object_bundle> &bundles, const std::vector<device> &devices,
                               const property_list & = {});
detail::executable_bundle build(const detail::input_bundle &bundle, const property_list & = {});
detail::executable_bundle build(const detail::input_bundle &bundle, const std::vector<device> &devices,
                                const property_list & = {});

#define SYCL_SCOPE_KERNEL(...) SYCL_SCOPE_DESCRIPTOR(sycl::kernel, __VA_ARGS__)

namespace info::kernel {
SYCL_SCOPE_KERNEL(num_args, std::uint32_t, (detail::raise(errc::invalid, "num_args is for back-end kernels"), 0))
SYCL_SCOPE_KERNEL(attributes, std::string, detail::attributes_of(object))
} // namespace info::kernel

namespace info::kernel_device_specific {
SYCL_SCOPE_KERNEL(global_work_size, range<3>,
                  (detail::raise(errc::invalid, "global_work_size is for built-in kernels"), range<3>()))
SYCL_SCOPE_KERNEL(work_group_size, size_t, object.detail_ask(detail::ask_work_group_size))
SYCL_SCOPE_KERNEL(compile_work_group_size, range<3>,
                  {detail::facts_of(object).work_group_size[0], detail::facts_of(object).work_group_size[1],
                   detail::facts_of(object).work_group_size[2]})
SYCL_SCOPE_KERNEL(compile_sub_group_size, std::uint32_t, detail::facts_of(object).sub_group_size)
SYCL_SCOPE_KERNEL(max_sub_group_size, std::uint32_t,
                  compile_sub_group_size::query(object) ? compile_sub_group_size::query(object)
                                                        : object.detail_ask(detail::ask_sub_group_size))
SYCL_SCOPE_KERNEL(preferred_work_group_size_multiple, size_t, max_sub_group_size::query(object))
SYCL_SCOPE_KERNEL(max_num_sub_groups, std::uint32_t, work_group_size::query(object) / max_sub_group_size::query(object))
SYCL_SCOPE_KERNEL(compile_num_sub_groups, std::uint32_t, 0)
SYCL_SCOPE_KERNEL(private_mem_size, size_t, 0)
} // namespace info::kernel_device_specific

#undef SYCL_SCOPE_KERNEL

} // namespace sycl

template <> struct std::hash<sycl::kernel> : sycl::detail::identity_hash {};
template <sycl::bundle_state State> struct std::hash<sycl::kernel_bundle<State>> : sycl::detail::identity_hash {};
template <sycl::bundle_state State> struct std::hash<sycl::device_image<State>> : sycl::detail::identity_hash {};
