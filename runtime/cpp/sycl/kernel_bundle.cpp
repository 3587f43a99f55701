#include "state.hpp"

namespace sycl {
namespace detail {
namespace {

struct described_kernel {
  kernel_facts facts;
  char name[256];
};

const described_kernel &describe(size_t number) {
  static const described_kernel *kernels = [] {
    int count = runtime::kernel_count();
    auto *all = new described_kernel[count];
    for (int kernel = 0; kernel < count; ++kernel)
      runtime::kernel_describe(kernel, &all[kernel].facts, all[kernel].name, sizeof all[kernel].name);
    return all;
  }();
  return kernels[number];
}

struct constant {
  std::uint32_t key;
  std::vector<char> value;
};

struct bundle_contents : shared_state {
  bundle_contents(const context &owner, const std::vector<device> &members) : owner(owner) {
    for (const device &member : members)
      if (!contains(devices, member))
        devices.push_back(member);
  }

  void add(const kernel_id &id) {
    if (std::find(ids.begin(), ids.end(), id) == ids.end())
      ids.push_back(id);
  }

  context owner;
  std::vector<device> devices;
  std::vector<kernel_id> ids;
  // A later entry overrides an earlier one.
  std::vector<constant> constants;
};

void check_devices(const std::vector<device> &devices, const std::vector<device> &allowed, const char *message) {
  if (devices.empty())
    raise(errc::invalid, "a kernel bundle needs at least one device");
  for (const device &member : devices)
    if (!contains(allowed, member))
      raise(errc::invalid, message);
}

bool runs_on_any(const kernel_id &id, const std::vector<device> &devices) {
  return std::any_of(devices.begin(), devices.end(),
                     [&](const device &member) { return ask(member, ask_runs_kernel, id.identity()); });
}

} // namespace

kernel_id named_kernel(int number) {
  if (number < 0)
    raise(errc::runtime, "the program has no kernel of this name");
  return kernel_id(number);
}

kernel_facts facts_of(const kernel &object) { return describe(object.identity()).facts; }

std::string attributes_of(const kernel &object) {
  kernel_facts facts = facts_of(object);
  std::string text;
  for (size_t extent : facts.work_group_size)
    if (extent)
      text.append(text.empty() ? "reqd_work_group_size(" : ",").append(std::to_string(extent));
  if (!text.empty())
    text.append(facts.sub_group_size ? ") " : ")");
  if (facts.sub_group_size)
    text.append("reqd_sub_group_size(").append(std::to_string(facts.sub_group_size)).append(")");
  return text;
}

std::vector<kernel_id> usable_kernels(const std::vector<device> &devices) {
  std::vector<kernel_id> ids;
  for (kernel_id id : get_kernel_ids())
    if (runs_on_any(id, devices))
      ids.push_back(id);
  return ids;
}

bool can_bundle(const context &owner, const std::vector<device> &devices, const std::vector<kernel_id> &ids) {
  check_devices(devices, owner.state().devices, "a device of the kernel bundle is not in its context");
  return !ids.empty() &&
         std::all_of(ids.begin(), ids.end(), [&](const kernel_id &id) { return runs_on_any(id, devices); });
}

bundle_base::bundle_base(const context &owner, const std::vector<device> &devices, const std::vector<kernel_id> &ids)
    : state_(new bundle_contents(owner, devices)) {
  if (!can_bundle(owner, devices, ids) && !ids.empty())
    raise(errc::invalid, "a kernel of the bundle is compatible with none of its devices");
  for (const kernel_id &id : ids)
    state_.get<bundle_contents>()->add(id);
}

bundle_base::bundle_base(const std::vector<bundle_base> &parts, const std::vector<device> *devices) {
  if (parts.empty())
    raise(errc::invalid, "there are no kernel bundles to combine");
  auto *whole = new bundle_contents(parts[0].get_context(), devices ? *devices : parts[0].get_devices());
  state_ = reference(whole);
  for (const bundle_base &bundle : parts) {
    const bundle_contents &part = *bundle.state_.get<bundle_contents>();
    if (part.owner != whole->owner)
      raise(errc::invalid, "the kernel bundles have different contexts");
    check_devices(whole->devices, part.devices, "a device is not among those of the kernel bundle");
    if (!devices)
      check_devices(part.devices, whole->devices, "the kernel bundles have different devices");
    for (const kernel_id &id : part.ids)
      whole->add(id);
    whole->constants.insert(whole->constants.end(), part.constants.begin(), part.constants.end());
  }
}

bool bundle_base::empty() const noexcept { return state_.get<bundle_contents>()->ids.empty(); }
context bundle_base::get_context() const noexcept { return state_.get<bundle_contents>()->owner; }
std::vector<device> bundle_base::get_devices() const noexcept { return state_.get<bundle_contents>()->devices; }
std::vector<kernel_id> bundle_base::get_kernel_ids() const { return state_.get<bundle_contents>()->ids; }

bool bundle_base::has_kernel(const kernel_id &id) const noexcept {
  const std::vector<kernel_id> &ids = state_.get<bundle_contents>()->ids;
  return std::find(ids.begin(), ids.end(), id) != ids.end();
}

bool bundle_base::has_kernel(const kernel_id &id, const device &target) const noexcept {
  return has_kernel(id) && contains(state_.get<bundle_contents>()->devices, target);
}

kernel bundle_base::kernel_for(const kernel_id &id) const {
  if (!has_kernel(id))
    raise(errc::invalid, "the kernel bundle does not contain this kernel");
  return {*this, id};
}

void bundle_base::set_constant(std::uint32_t key, const void *value, size_t size) {
  const char *bytes = static_cast<const char *>(value);
  state_.get<bundle_contents>()->constants.push_back({key, {bytes, bytes + size}});
}

const void *bundle_base::find_constant(std::uint32_t key) const {
  const void *found = nullptr;
  for (const constant &entry : state_.get<bundle_contents>()->constants)
    if (entry.key == key)
      found = entry.value.data();
  return found;
}

void bundle_base::bind_to(int group) const {
  const bundle_contents &contents = *state_.get<bundle_contents>();
  check(runtime::group_use_bundle(group, contents.ids.data(), contents.ids.size()));
  for (const constant &entry : contents.constants)
    check(runtime::group_set_constant(group, entry.key, entry.value.data(), entry.value.size(), true));
}

} // namespace detail

const char *kernel_id::get_name() const noexcept { return detail::describe(number_).name; }

std::vector<kernel_id> get_kernel_ids() {
  std::vector<kernel_id> ids;
  for (int kernel = 0; kernel < detail::runtime::kernel_count(); ++kernel)
    if (detail::describe(kernel).facts.is_users)
      ids.emplace_back(kernel);
  return ids;
}

bool is_compatible(const std::vector<kernel_id> &ids, const device &target) {
  return std::all_of(ids.begin(), ids.end(), [&](const kernel_id &id) { return detail::runs_on_any(id, {target}); });
}

using detail::executable_bundle, detail::input_bundle, detail::object_bundle;

object_bundle compile(const input_bundle &bundle, const property_list &) {
  return compile(bundle, bundle.get_devices());
}
object_bundle compile(const input_bundle &bundle, const std::vector<device> &devices, const property_list &) {
  return object_bundle({{bundle}, &devices});
}

executable_bundle link(const object_bundle &bundle, const property_list &) {
  return link(bundle, bundle.get_devices());
}
executable_bundle link(const object_bundle &bundle, const std::vector<device> &devices, const property_list &) {
  return executable_bundle({{bundle}, &devices});
}
executable_bundle link(const std::vector<object_bundle> &bundles, const std::vector<device> &devices,
                       const property_list &) {
  return executable_bundle({{bundles.begin(), bundles.end()}, &devices});
}
executable_bundle link(const std::vector<object_bundle> &bundles, const property_list &) {
  std::vector<device> shared;
  for (const device &member : device::get_devices())
    if (std::all_of(bundles.begin(), bundles.end(),
                    [&](const object_bundle &bundle) { return detail::contains(bundle.get_devices(), member); }))
      shared.push_back(member);
  return link(bundles, shared);
}

executable_bundle build(const input_bundle &bundle, const property_list &) { return link(compile(bundle)); }
executable_bundle build(const input_bundle &bundle, const std::vector<device> &devices, const property_list &) {
  return link(compile(bundle, devices));
}

} // namespace sycl
