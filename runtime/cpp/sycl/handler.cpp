#include "state.hpp"

namespace sycl {

using detail::check;
using namespace detail::runtime;

namespace detail {
namespace {

void run_host_task(void *task) noexcept { static_cast<host_task_base *>(task)->run(); }

size_t operation_size(size_t count, size_t size) {
  std::optional<size_t> bytes = checked_size({size, 1, 1, &count});
  if (!bytes)
    raise(errc::invalid, "the memory operation covers more bytes than size_t counts");
  return *bytes;
}

} // namespace

void host_task_base::fail(const char *description) {
  errors.get<async_errors>()->add(std::current_exception(), description);
}

command_group &group_of(handler &cgh) { return cgh.group_; }

void command_group::add_launch(const launch_request &request) { check(group_launch(handle_, &request)); }

void command_group::add_reduction(const reduction_request &request) { group_reduce(handle_, &request); }

int command_group::declare_reduction() { return reduction_declare(); }

void *command_group::temporary(size_t bytes, size_t alignment) {
  void *memory;
  check(group_allocate(handle_, false, bytes, alignment, &memory));
  return memory;
}

kernel_handler command_group::get_kernel_handler() {
  const std::uint32_t *table;
  check(group_constant_table(handle_, &table));
  return kernel_handler(table);
}

void command_group::choose_local_range(int dimensions, const size_t *global_range, size_t *local_range) {
  runtime::choose_local_range(dimensions, global_range, local_range);
}

void *allocate_local(handler &cgh, const buffer_shape &shape) {
  void *memory;
  check(group_allocate(group_of(cgh).handle(), true, checked_size(shape).value_or(SIZE_MAX), shape.alignment, &memory));
  return memory;
}

} // namespace detail

handler::handler(const queue &owner, detail::event_list dependencies)
    : queue_(owner), group_(group_begin(owner.state().handle)), submitted_(false) {
  depends_on(dependencies);
}

handler::~handler() {
  if (!submitted_)
    group_discard(group_.handle());
}

event handler::submit() {
  int command;
  check(group_submit(group_.handle(), &command));
  submitted_ = true;
  return detail::adopt_event(command);
}

void handler::depends_on(detail::event_list events) {
  for (const event &dependency : events)
    group_depend(group_.handle(), dependency.identity());
}

void handler::keep_alive(const detail::reference &object) {
  object.get()->retain();
  group_keep_alive(group_.handle(), detail::shared_state::release, object.get());
}

void handler::add_host_task(detail::host_task_base *task, const void *closure, size_t size) {
  task->errors = queue_.state().errors;
  keep_alive(detail::reference(task));
  check(group_host_task(group_.handle(), detail::run_host_task, task, closure, size));
}

void handler::memcpy(void *to, const void *from, size_t bytes) { copy_usm("memcpy", to, from, bytes, 1); }

void handler::memset(detail::fill_target to, int value, size_t bytes) {
  // The pattern is the first byte of `value`, which is its lowest.
  fill_usm("memset", to, &value, detail::number_i32, bytes, 1);
}

void handler::prefetch(const void *data, size_t) { check(group_hint(group_.handle(), "prefetch", data)); }
void handler::mem_advise(const void *data, size_t, int) { check(group_hint(group_.handle(), "mem_advise", data)); }

void handler::copy_usm(const char *label, void *to, const void *from, size_t count, size_t size) {
  check(group_copy(group_.handle(), label, nullptr, to, nullptr, from, detail::operation_size(count, size)));
}

void handler::fill_usm(const char *label, detail::fill_target to, const void *pattern, detail::number_type given,
                       size_t count, size_t size) {
  check(group_fill(group_.handle(), label, nullptr, to.address, detail::operation_size(count, size), pattern, size,
                   to.element, given));
}

void handler::copy_out(const detail::access_request &from, void *to, size_t bytes) {
  check(group_copy(group_.handle(), "copy", nullptr, to, &from, nullptr, bytes));
}

void handler::copy_in(const void *from, const detail::access_request &to, size_t bytes) {
  check(group_copy(group_.handle(), "copy", &to, nullptr, nullptr, from, bytes));
}

void handler::copy_between(const detail::access_request &from, const detail::access_request &to) {
  check(group_copy(group_.handle(), "copy", &to, nullptr, &from, nullptr, 0));
}

void handler::fill_accessor(const detail::access_request &to, const void *pattern) {
  check(group_fill(group_.handle(), "fill", &to, nullptr, 0, pattern, to.element_size, detail::number_other,
                   detail::number_other));
}

void handler::update_host_from(const detail::access_request &data) { check(group_update_host(group_.handle(), &data)); }

void handler::use_kernel_bundle(const kernel_bundle<bundle_state::executable> &bundle) {
  if (bundle.get_context() != queue_.get_context())
    detail::raise(errc::invalid, "the kernel bundle and the queue have different contexts");
  bundle.bind_to(group_.handle());
}

void handler::set_constant(std::uint32_t key, const void *value, size_t size) {
  check(group_set_constant(group_.handle(), key, value, size, false));
}

void handler::get_constant(std::uint32_t key, void *value) { check(group_get_constant(group_.handle(), key, value)); }

} // namespace sycl
