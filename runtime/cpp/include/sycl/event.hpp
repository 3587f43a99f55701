// The event class, its descriptors and profiling.
#pragma once
#include <cstdint>
#include <initializer_list>
#include <sycl/backend.hpp>
#include <sycl/detail/abi.hpp>
#include <sycl/detail/descriptor.hpp>
#include <sycl/detail/reference.hpp>
#include <vector>

namespace sycl {

class event;

namespace detail {

event adopt_event(int command) noexcept;
info::event_command_status status_of(const event &object);
std::uint64_t time_of(const event &object, event_moment moment);

} // namespace detail

class event : public detail::on_backend, detail::compared_by_identity<event> {
public:
  event() noexcept;
  event(const event &other) noexcept;
  event &operator=(const event &other) noexcept;
  ~event();

  std::vector<event> get_wait_list() const;
  void wait() const;
  void wait_and_throw() const;
  static void wait(const std::vector<event> &events);
  static void wait_and_throw(const std::vector<event> &events);

  template <class Param> typename Param::return_type get_info() const { return Param::query(*this); }
  template <class Param> typename Param::return_type get_profiling_info() const { return Param::query(*this); }

  std::size_t identity() const noexcept { return command_; }

private:
  friend event detail::adopt_event(int command) noexcept;
  // Negative for an event that has no command.
  int command_;
};

namespace detail {

// One event or several, for the length of one call.
class event_list {
public:
  event_list() noexcept : begin_(nullptr), end_(nullptr) {}
  event_list(const event &one) noexcept : begin_(&one), end_(&one + 1) {}
  event_list(const std::vector<event> &events) noexcept;
  event_list(std::initializer_list<event> events) noexcept;

  const event *begin() const noexcept { return begin_; }
  const event *end() const noexcept { return end_; }

private:
  const event *begin_;
  const event *end_;
};

} // namespace detail

namespace info::event {
SYCL_SCOPE_DESCRIPTOR(sycl::event, command_execution_status, event_command_status, detail::status_of(object))
}

namespace info::event_profiling {
SYCL_SCOPE_DESCRIPTOR(sycl::event, command_submit, std::uint64_t, detail::time_of(object, detail::moment_submit))
SYCL_SCOPE_DESCRIPTOR(sycl::event, command_start, std::uint64_t, detail::time_of(object, detail::moment_start))
SYCL_SCOPE_DESCRIPTOR(sycl::event, command_end, std::uint64_t, detail::time_of(object, detail::moment_end))
} // namespace info::event_profiling

} // namespace sycl

template <> struct std::hash<sycl::event> : sycl::detail::identity_hash {};
