#include "state.hpp"

namespace sycl {
namespace detail {
namespace {

struct visibility {
  unsigned mask;
  char setting[256];
};

// Read at first use, so a program can set the variables itself but devices never disappear.
const visibility &visible() {
  static const visibility known = [] {
    visibility found;
    check(runtime::visible_devices(std::getenv("ONEAPI_DEVICE_SELECTOR"), std::getenv("SYCL_DEVICE_FILTER"),
                                   &found.mask, found.setting, sizeof found.setting));
    return found;
  }();
  return known;
}

unsigned bit_of(aspect which) { return 1u << static_cast<int>(which); }

const context_state &make_context(std::vector<device> devices, async_handler on_error, const property_list &list) {
  if (devices.empty())
    raise(errc::invalid, "a context needs at least one device");
  return *new context_state{std::move(devices), std::move(on_error), list};
}

} // namespace

device selector_view::select() const {
  std::optional<device> best;
  int best_score = -1;
  for (const device &candidate : device::get_devices()) {
    int score = score_(selector_, candidate);
    if (score > best_score) {
      best = candidate;
      best_score = score;
    }
  }
  if (best)
    return *best;
  std::string message = "no device satisfies the selector";
  if (!visible().setting[0])
    message.append("; SYCL Scope has one GPU and one CPU");
  else
    message.append(" among those that ").append(visible().setting).append(" allows");
  raise(errc::runtime, message.c_str());
}

void raise_no_partitions() { raise(errc::feature_not_supported, "the device cannot be divided into sub-devices"); }

std::uint32_t ask(const device &object, device_query query, int index) {
  return runtime::model_query(object.identity(), query, index);
}

std::string name_of(const device &object, bool of_vendor) {
  char text[128];
  runtime::model_name(object.identity(), of_vendor, text, sizeof text);
  return text;
}

std::vector<aspect> aspects_of(const device &object) {
  std::vector<aspect> aspects;
  for (int which = 0; which <= static_cast<int>(aspect::usm_system_allocations); ++which)
    if (object.has(static_cast<aspect>(which)))
      aspects.push_back(static_cast<aspect>(which));
  return aspects;
}

std::vector<size_t> sub_group_sizes(const device &object) {
  std::vector<size_t> sizes;
  for (size_t all = ask(object, ask_sub_group_sizes), size = 1; size <= all; size *= 2)
    if (all & size)
      sizes.push_back(size);
  return sizes;
}

std::vector<info::fp_config> fp_capabilities(bool supported) {
  if (!supported)
    return {};
  using info::fp_config;
  return {fp_config::denorm, fp_config::inf_nan, fp_config::round_to_nearest, fp_config::fma,
          fp_config::correctly_rounded_divide_sqrt};
}

std::vector<memory_order> memory_orders(const device &object, bool of_fences) {
  std::vector<memory_order> all{memory_order_relaxed, memory_order_acquire, memory_order_release, memory_order_acq_rel,
                                memory_order_seq_cst};
  // Every device has fences up to acq_rel.
  all.resize(std::max<size_t>(ask(object, ask_atomic_orders), of_fences ? all.size() - 1 : 0));
  return all;
}

std::vector<memory_scope> memory_scopes(const device &object) {
  std::vector<memory_scope> all{memory_scope_work_item, memory_scope_sub_group, memory_scope_work_group,
                                memory_scope_device, memory_scope_system};
  all.resize(ask(object, ask_atomic_scopes));
  return all;
}

aspect_filter::aspect_filter(const std::vector<aspect> &required, const std::vector<aspect> &denied) {
  for (aspect which : required)
    required_ |= bit_of(which);
  for (aspect which : denied)
    denied_ |= bit_of(which);
}

aspect_filter aspect_filter::with(aspect required) const {
  aspect_filter filter = *this;
  filter.required_ |= bit_of(required);
  return filter;
}

int aspect_filter::operator()(const device &candidate) const {
  unsigned present = 0;
  for (aspect which : aspects_of(candidate))
    present |= bit_of(which);
  return (required_ & ~present) == 0 && (denied_ & present) == 0 ? default_selector_v(candidate) : -1;
}

bool contains(const std::vector<device> &devices, const device &wanted) {
  return std::find(devices.begin(), devices.end(), wanted) != devices.end();
}

} // namespace detail

std::ostream &operator<<(std::ostream &out, backend which) {
  static const char *const names[] = {"ext_syclscope", "opencl", "ext_oneapi_level_zero", "ext_oneapi_cuda",
                                      "ext_oneapi_hip"};
  return out << names[static_cast<int>(which)];
}

int default_selector_v(const device &candidate) { return 1 + detail::ask(candidate, detail::ask_is_preferred); }
int gpu_selector_v(const device &candidate) { return candidate.is_gpu() ? 1 : -1; }
int cpu_selector_v(const device &candidate) { return candidate.is_cpu() ? 1 : -1; }
int accelerator_selector_v(const device &) { return -1; }

device_selector::~device_selector() = default;
device device_selector::select_device() const { return device(*this); }

device::device() : device(default_selector_v) {}

platform device::get_platform() const { return {}; }

bool device::has(aspect which) const {
  if (which == aspect::cpu || which == aspect::gpu)
    return which == aspect::cpu ? is_cpu() : is_gpu();
  return !detail::no_device_has(which) && !detail::ask(*this, detail::ask_lacks_aspect, int(which));
}

std::vector<device> device::get_devices(info::device_type type) {
  std::vector<device> devices;
  unsigned visible = detail::visible().mask;
  for (device candidate : {device(detail::device_number::gpu), device(detail::device_number::cpu)}) {
    bool wanted = type == info::device_type::all || type == candidate.get_info<info::device::device_type>() ||
                  (type == info::device_type::automatic && devices.empty());
    if (wanted && visible >> candidate.identity() & 1)
      devices.push_back(candidate);
  }
  return devices;
}

bool platform::has(aspect which) const {
  std::vector<device> devices = get_devices();
  return std::all_of(devices.begin(), devices.end(), [which](const device &member) { return member.has(which); });
}

context platform::khr_get_default_context() const {
  static const context instance{*this};
  return instance;
}

std::vector<platform> platform::get_platforms() { return std::vector<platform>(detail::visible().mask ? 1 : 0); }

context::context(const property_list &properties) : context(device(), properties) {}
context::context(async_handler on_error, const property_list &properties) : context(device(), on_error, properties) {}
context::context(const device &member, const property_list &properties) : context(member, nullptr, properties) {}
context::context(const device &member, async_handler on_error, const property_list &properties)
    : context(detail::make_context({member}, on_error, properties)) {}
context::context(const platform &owner, const property_list &properties) : context(owner, nullptr, properties) {}
context::context(const platform &owner, async_handler on_error, const property_list &properties)
    : context(owner.get_devices(), on_error, properties) {}
context::context(const std::vector<device> &members, const property_list &properties)
    : context(members, nullptr, properties) {}
context::context(const std::vector<device> &members, async_handler on_error, const property_list &properties)
    : context(detail::make_context(members, on_error, properties)) {}

std::vector<device> context::get_devices() const { return state_->devices; }
const property_list &context::properties() const { return state_->properties; }

property::buffer::context_bound::context_bound(context bound) : state_(&bound.state()) {}
context property::buffer::context_bound::get_context() const { return context(*state_); }

} // namespace sycl
