#include "state.hpp"

namespace sycl {
namespace detail {
namespace {

// Lets an event find its queue's errors. Never destroyed, because static queues are destroyed in any order.
std::vector<queue_state *> &live_queues() {
  static auto *queues = new std::vector<queue_state *>;
  return *queues;
}

void report_errors_for(const event &source) {
  int handle = runtime::event_queue(source.identity());
  for (queue_state *state : live_queues())
    if (state->handle == handle)
      return reference(state->errors).get<async_errors>()->report();
}

} // namespace

queue_state::queue_state(const context &owner, const device &target, const async_handler &on_error,
                         const property_list &list)
    : owner(owner), target(target), properties(list),
      errors(new async_errors(on_error ? on_error : owner.state().on_error)) {
  if (!contains(owner.state().devices, target))
    raise(errc::invalid, "the queue's device is not in its context");
  if (list.has_property<property::queue::enable_profiling>())
    check(runtime::model_require(target.identity(), int(aspect::queue_profiling)));
  handle = runtime::queue_create(owner.identity(), target.identity(), list.has_property<property::queue::in_order>(),
                                 list.has_property<property::queue::enable_profiling>());
  live_queues().push_back(this);
}

queue_state::~queue_state() {
  live_queues().erase(std::find(live_queues().begin(), live_queues().end(), this));
  runtime::queue_destroy(handle);
  errors.get<async_errors>()->close();
}

event_list::event_list(const std::vector<event> &events) noexcept
    : begin_(events.data()), end_(begin_ + events.size()) {}
event_list::event_list(std::initializer_list<event> events) noexcept : begin_(events.begin()), end_(events.end()) {}

event adopt_event(int command) noexcept {
  event adopted;
  adopted.command_ = command;
  return adopted;
}

info::event_command_status status_of(const event &object) { return runtime::event_status(object.identity()); }

std::uint64_t time_of(const event &object, event_moment moment) {
  std::uint64_t time;
  check(runtime::event_time(object.identity(), moment, &time));
  return time;
}

} // namespace detail

using namespace detail::runtime;

event::event() noexcept {
  static unsigned count = 0;
  command_ = ~(count++ & INT_MAX);
}

event::event(const event &other) noexcept : command_(other.command_) { event_retain(command_); }

event &event::operator=(const event &other) noexcept {
  event_retain(other.command_);
  event_release(std::exchange(command_, other.command_));
  return *this;
}

event::~event() { event_release(command_); }

std::vector<event> event::get_wait_list() const {
  std::vector<event> events;
  while (int command = event_dependency(command_, events.size()))
    events.push_back(detail::adopt_event(command));
  return events;
}

static_assert(sizeof(event) == sizeof(int), "the runtime reads a list of events as a list of commands");
void event::wait() const { event_wait(this, 1); }
void event::wait(const std::vector<event> &events) { event_wait(events.data(), events.size()); }

void event::wait_and_throw() const {
  wait();
  detail::report_errors_for(*this);
}

void event::wait_and_throw(const std::vector<event> &events) {
  wait(events);
  for (const event &source : events)
    detail::report_errors_for(source);
}

queue::queue() : queue(device()) {}
queue::queue(const property_list &properties) : queue(device(), properties) {}
queue::queue(const device &target, const property_list &properties) : queue(target, async_handler(), properties) {}
queue::queue(const device &target, const async_handler &on_error, const property_list &properties)
    : queue(platform().khr_get_default_context(), target, on_error, properties) {}
queue::queue(const context &owner, const device &target, const property_list &properties)
    : queue(owner, target, async_handler(), properties) {}
queue::queue(const context &owner, const device &target, const async_handler &on_error, const property_list &properties)
    : state_(new detail::queue_state(owner, target, on_error, properties)) {}

detail::queue_state &queue::state() const noexcept { return *state_.get<detail::queue_state>(); }
const property_list &queue::properties() const { return state().properties; }
context queue::get_context() const { return state().owner; }
device queue::get_device() const { return state().target; }
bool queue::is_in_order() const { return has_property<property::queue::in_order>(); }

void queue::wait() { queue_wait(state().handle); }
bool queue::khr_empty() const { return queue_poll(state().handle); }
void queue::khr_flush() const { queue_flush(); }
void queue::throw_asynchronous() { state().errors.get<detail::async_errors>()->report(); }

void queue::wait_and_throw() {
  wait();
  throw_asynchronous();
}

event queue::memcpy(void *to, const void *from, size_t bytes, events after) {
  handler cgh(*this, after);
  cgh.memcpy(to, from, bytes);
  return cgh.submit();
}

event queue::memset(detail::fill_target to, int value, size_t bytes, events after) {
  handler cgh(*this, after);
  cgh.memset(to, value, bytes);
  return cgh.submit();
}

event queue::prefetch(const void *data, size_t bytes, events after) {
  handler cgh(*this, after);
  cgh.prefetch(data, bytes);
  return cgh.submit();
}

event queue::mem_advise(const void *data, size_t bytes, int advice, events after) {
  handler cgh(*this, after);
  cgh.mem_advise(data, bytes, advice);
  return cgh.submit();
}

} // namespace sycl
