// The queue class and its shortcuts.
#pragma once
#include <sycl/context.hpp>
#include <sycl/event.hpp>
#include <sycl/handler.hpp>

namespace sycl {

namespace detail {
struct queue_state;

template <class... Arguments> using unless_events = require<!(std::is_convertible_v<Arguments, event_list> || ...)>;
} // namespace detail

class queue : public detail::on_backend, public detail::with_properties<queue>, detail::compared_by_identity<queue> {
  using events = detail::event_list;
  // Tested first, so that a generic lambda that is meant as the async handler is never tried as a selector.
  template <class Context> using if_context = detail::require<std::is_convertible_v<Context, context>>;

public:
  static constexpr std::uint32_t accepted_properties =
      property::queue::in_order::mask | property::queue::enable_profiling::mask;

  // Not explicit, so that a queue can be a member of an aggregate or an element of an array that is initialised by {}.
  queue();
  explicit queue(const property_list &properties);
  explicit queue(const device &target, const property_list &properties = {});
  explicit queue(const device &target, const async_handler &on_error, const property_list &properties = {});
  explicit queue(const context &owner, const device &target, const property_list &properties = {});
  explicit queue(const context &owner, const device &target, const async_handler &on_error,
                 const property_list &properties = {});

  template <class Handler, detail::require_handler<Handler> = 0>
  explicit queue(const Handler &on_error, const property_list &properties = {})
      : queue(device(), async_handler(on_error), properties) {}
  template <class Selector, detail::require_selector<Selector> = 0>
  explicit queue(const Selector &selector, const property_list &properties = {})
      : queue(device(selector), properties) {}
  template <class Selector, detail::require_selector<Selector> = 0>
  explicit queue(const Selector &selector, const async_handler &on_error, const property_list &properties = {})
      : queue(device(selector), on_error, properties) {}
  template <class Context, class Selector, if_context<Context> = 0, detail::require_selector<Selector> = 0>
  explicit queue(const Context &owner, const Selector &selector, const property_list &properties = {})
      : queue(owner, device(selector), properties) {}
  template <class Context, class Selector, if_context<Context> = 0, detail::require_selector<Selector> = 0>
  explicit queue(const Context &owner, const Selector &selector, const async_handler &on_error,
                 const property_list &properties = {})
      : queue(owner, device(selector), on_error, properties) {}

  context get_context() const;
  device get_device() const;
  bool is_in_order() const;
  bool is_host() const { return false; }
  template <class Param> typename Param::return_type get_info() const { return Param::query(*this); }

  template <class Function> event submit(Function function) {
    handler cgh(*this);
    function(cgh);
    return cgh.submit();
  }
  // Whatever fails on one queue would fail on the other, so the secondary queue is never used.
  template <class Function> event submit(Function function, const queue &) { return submit(std::move(function)); }

  void wait();
  void wait_and_throw();
  void throw_asynchronous();
  bool khr_empty() const;
  void khr_flush() const;

  template <class Name = void, class Kernel> event single_task(const Kernel &kernel) {
    return single_task<Name>(events(), kernel);
  }
  template <class Name = void, class Kernel> event single_task(events after, const Kernel &kernel) {
    handler cgh(*this, after);
    cgh.single_task<Name>(kernel);
    return cgh.submit();
  }

#define SYCL_SCOPE_PARALLEL_FOR(RANGE, ...)                                                                            \
  template <class Name = void, __VA_ARGS__ class... Rest, detail::unless_events<Rest...> = 0>                          \
  event parallel_for(RANGE size, Rest &&...rest) {                                                                     \
    return launch<Name>(size, {}, rest...);                                                                            \
  }                                                                                                                    \
  template <class Name = void, __VA_ARGS__ class... Rest>                                                              \
  event parallel_for(RANGE size, events after, Rest &&...rest) {                                                       \
    return launch<Name>(size, after, rest...);                                                                         \
  }
  SYCL_SCOPE_PARALLEL_FOR(range<1>, )
  SYCL_SCOPE_PARALLEL_FOR(range<2>, )
  SYCL_SCOPE_PARALLEL_FOR(range<3>, )
  SYCL_SCOPE_PARALLEL_FOR(detail::exactly<range<D>>, int D, )
  SYCL_SCOPE_PARALLEL_FOR(nd_range<D>, int D, )
#undef SYCL_SCOPE_PARALLEL_FOR

  event memcpy(void *to, const void *from, size_t bytes, events after = {});
  event memset(detail::fill_target to, int value, size_t bytes, events after = {});
  event prefetch(const void *data, size_t bytes, events after = {});
  event mem_advise(const void *data, size_t bytes, int advice, events after = {});

  template <class T> event copy(const T *from, T *to, size_t count, events after = {}) {
    handler cgh(*this, after);
    cgh.copy(from, to, count);
    return cgh.submit();
  }
  template <class T> event fill(detail::fill_target to, const T &pattern, size_t count, events after = {}) {
    handler cgh(*this, after);
    cgh.fill(to, pattern, count);
    return cgh.submit();
  }

  // These take placeholder accessors.
  template <class From, class To> event copy(From from, To to) {
    handler cgh(*this);
    cgh.copy(from, to);
    return cgh.submit();
  }
  template <class Accessor> event fill(const Accessor &to, const typename Accessor::value_type &pattern) {
    handler cgh(*this);
    cgh.fill(to, pattern);
    return cgh.submit();
  }
  template <class Accessor> event update_host(const Accessor &data) {
    handler cgh(*this);
    cgh.update_host(data);
    return cgh.submit();
  }

  const property_list &properties() const;
  detail::queue_state &state() const noexcept;
  size_t identity() const noexcept { return reinterpret_cast<size_t>(state_.get()); }

private:
  template <class Name, class Range, class... Rest> event launch(Range size, events after, Rest &...rest) {
    handler cgh(*this, after);
    cgh.parallel_for<Name>(size, rest...);
    return cgh.submit();
  }

  detail::reference state_;
};

namespace info::queue {
SYCL_SCOPE_DESCRIPTOR(sycl::queue, context, sycl::context, object.get_context())
SYCL_SCOPE_DESCRIPTOR(sycl::queue, device, sycl::device, object.get_device())
} // namespace info::queue

} // namespace sycl

template <> struct std::hash<sycl::queue> : sycl::detail::identity_hash {};
