// The command group handler: requirements, kernels, memory operations and host tasks.
#pragma once
#include <memory>
#include <sycl/accessor.hpp>
#include <sycl/detail/command_group.hpp>
#include <sycl/detail/fill_target.hpp>
#include <sycl/event.hpp>
#include <sycl/kernel_bundle.hpp>

namespace sycl {

class queue;

// A host task may take one, but it has no native objects to give.
class interop_handle : public detail::on_backend {
public:
  template <backend, class... Arguments> void get_native_mem(Arguments...) const SYCL_SCOPE_NO_INTEROP;
  template <backend> void get_native_queue() const SYCL_SCOPE_NO_INTEROP;
  template <backend> void get_native_device() const SYCL_SCOPE_NO_INTEROP;
  template <backend> void get_native_context() const SYCL_SCOPE_NO_INTEROP;
};

namespace detail {

template <class Name, class F> void submit_single_task(command_group &, const F &);
template <class Name, int D, class... Rest> void submit_range(command_group &, range<D>, id<D>, Rest &&...);
template <class Name, int D, class... Rest> void submit_nd_range(command_group &, nd_range<D>, Rest &&...);
template <class Name, int D, class F> void submit_hierarchical(command_group &, range<D>, const range<D> *, const F &);

struct host_task_base : shared_state {
  virtual void run() = 0;
  // Turns the exception being handled into an asynchronous error.
  void fail(const char *description);
  reference errors;
};

template <class Task> struct host_task_of : host_task_base {
  template <class From> explicit host_task_of(From &&from) : task(std::forward<From>(from)) {}
  void run() override {
    // A throw finds only the handlers of instrumented code, which the library is not.
    try {
      if constexpr (std::is_invocable_v<Task &>)
        task();
      else
        task(interop_handle());
    } catch (const std::exception &error) {
      fail(error.what());
    } catch (...) {
      fail("an exception that is no std::exception");
    }
  }
  Task task;
};

} // namespace detail

class handler {
  template <class T, int D, access_mode Mode, target Target>
  using any_accessor = detail::buffer_accessor<T, D, Mode, Target>;

public:
  handler(const handler &) = delete;
  handler &operator=(const handler &) = delete;

  template <class T, int D, access_mode Mode, target Target>
  void require(const any_accessor<T, D, Mode, Target> &data) {
    static_assert(Target != target::host_buffer, "a command cannot require a host accessor");
    if (data.data_)
      detail::open_access(data.request(), this);
  }
  void depends_on(detail::event_list events);

  template <class Name = void, class Kernel> void single_task(const Kernel &kernel) {
    detail::submit_single_task<Name>(group_, kernel);
  }

  // One overload for each number of dimensions lets a number or a braced list stand for the range.
  template <class Name = void, class... Rest> void parallel_for(range<1> size, Rest &&...rest) {
    launch<Name>(size, rest...);
  }
  template <class Name = void, class... Rest> void parallel_for(range<2> size, Rest &&...rest) {
    launch<Name>(size, rest...);
  }
  template <class Name = void, class... Rest> void parallel_for(range<3> size, Rest &&...rest) {
    launch<Name>(size, rest...);
  }
  template <class Name, int D, class... Rest> void parallel_for(detail::exactly<range<D>> size, Rest &&...rest) {
    launch<Name>(size, rest...);
  }
  template <class Name = void, int D, class... Rest> void parallel_for(nd_range<D> size, Rest &&...rest) {
    detail::submit_nd_range<Name>(group_, size, rest...);
  }

  template <class Name = void, class Kernel, int D>
  void parallel_for_work_group(range<D> groups, const Kernel &kernel) {
    detail::submit_hierarchical<Name>(group_, groups, static_cast<const range<D> *>(nullptr), kernel);
  }
  template <class Name = void, class Kernel, int D>
  void parallel_for_work_group(range<D> groups, range<D> size, const Kernel &kernel) {
    detail::submit_hierarchical<Name>(group_, groups, &size, kernel);
  }

  template <class T> void set_arg(int, T &&) SYCL_SCOPE_NO_INTEROP;
  template <class... Ts> void set_args(Ts &&...) SYCL_SCOPE_NO_INTEROP;
  void single_task(const kernel &) SYCL_SCOPE_NO_INTEROP;
  template <int D> void parallel_for(nd_range<D>, kernel) SYCL_SCOPE_NO_INTEROP;
  void parallel_for(range<1>, kernel) SYCL_SCOPE_NO_INTEROP;
  void parallel_for(range<2>, kernel) SYCL_SCOPE_NO_INTEROP;
  void parallel_for(range<3>, kernel) SYCL_SCOPE_NO_INTEROP;

  template <class Task> void host_task(Task &&task) {
    auto *state = new detail::host_task_of<std::decay_t<Task>>(std::forward<Task>(task));
    add_host_task(state, &state->task, sizeof state->task);
  }

  void memcpy(void *to, const void *from, size_t bytes);
  void memset(detail::fill_target to, int value, size_t bytes);
  template <class T> void copy(const T *from, T *to, size_t count) { copy_usm("copy", to, from, count, sizeof(T)); }
  template <class T> void fill(detail::fill_target to, const T &pattern, size_t count) {
    fill_usm("fill", to, &pattern, detail::number_type_of<T>, count, sizeof(T));
  }
  void prefetch(const void *, size_t);
  void mem_advise(const void *, size_t, int);

  template <class T, int D, access_mode Mode, target Target, class U>
  void copy(const any_accessor<T, D, Mode, Target> &from, U *to) {
    copy_out(readable(from), to, from.byte_size());
  }
  template <class T, int D, access_mode Mode, target Target, class U>
  void copy(const U *from, const any_accessor<T, D, Mode, Target> &to) {
    copy_in(from, writable(to), to.byte_size());
  }
  template <class T, int D, access_mode Mode, target Target, class U>
  void copy(const any_accessor<T, D, Mode, Target> &from, std::shared_ptr<U> to) {
    copy(from, to.get());
    keep_alive(detail::hold(std::move(to)));
  }
  template <class T, int D, access_mode Mode, target Target, class U>
  void copy(std::shared_ptr<U> from, const any_accessor<T, D, Mode, Target> &to) {
    copy(from.get(), to);
    keep_alive(detail::hold(std::move(from)));
  }
  template <class T, int D, access_mode Mode, target Target, class U, int E, access_mode ToMode, target ToTarget>
  void copy(const any_accessor<T, D, Mode, Target> &from, const any_accessor<U, E, ToMode, ToTarget> &to) {
    copy_between(readable(from), writable(to));
  }
  template <class T, int D, access_mode Mode, target Target>
  void fill(const any_accessor<T, D, Mode, Target> &to, const detail::exactly<T> &pattern) {
    fill_accessor(writable(to), &pattern);
  }
  template <class T, int D, access_mode Mode, target Target>
  void update_host(const any_accessor<T, D, Mode, Target> &data) {
    update_host_from(data.request());
  }

  void use_kernel_bundle(const kernel_bundle<bundle_state::executable> &bundle);

  template <auto &Name> void set_specialization_constant(detail::constant_type<Name> value) {
    set_constant(detail::constant_key<Name>, &value, sizeof value);
  }
  template <auto &Name> detail::constant_type<Name> get_specialization_constant() {
    detail::constant_type<Name> value = Name.default_value_;
    get_constant(detail::constant_key<Name>, &value);
    return value;
  }

private:
  friend class queue;
  friend void *detail::open_access(const detail::access_request &, handler *, const detail::buffer_base *);
  friend detail::command_group &detail::group_of(handler &cgh);

  explicit handler(const queue &owner, detail::event_list dependencies = {});
  // Discards the command group, unless it has been submitted.
  ~handler();
  event submit();

  template <class Name, int D, class First, class... Rest> void launch(range<D> size, First &first, Rest &...rest) {
    if constexpr (std::is_same_v<const First, const id<D>>)
      detail::submit_range<Name>(group_, size, first, rest...);
    else
      detail::submit_range<Name>(group_, size, id<D>(), first, rest...);
  }

  template <class T, int D, access_mode Mode, target Target>
  static detail::access_request readable(const any_accessor<T, D, Mode, Target> &data) {
    static_assert(Mode != access_mode::write && Mode != access_mode::discard_write,
                  "the source of a copy needs an accessor that can read");
    return data.request();
  }
  template <class T, int D, access_mode Mode, target Target>
  static detail::access_request writable(const any_accessor<T, D, Mode, Target> &data) {
    static_assert(Mode != access_mode::read, "the destination of a copy or a fill needs an accessor that can write");
    return data.request();
  }

  void add_host_task(detail::host_task_base *task, const void *closure, size_t size);
  void copy_usm(const char *label, void *to, const void *from, size_t count, size_t size);
  void fill_usm(const char *label, detail::fill_target to, const void *pattern, detail::number_type given, size_t count,
                size_t size);
  void copy_out(const detail::access_request &from, void *to, size_t bytes);
  void copy_in(const void *from, const detail::access_request &to, size_t bytes);
  void copy_between(const detail::access_request &from, const detail::access_request &to);
  void fill_accessor(const detail::access_request &to, const void *pattern);
  void update_host_from(const detail::access_request &data);
  void keep_alive(const detail::reference &object);
  void set_constant(std::uint32_t key, const void *value, size_t size);
  // Leaves `value` alone if the constant has not been set.
  void get_constant(std::uint32_t key, void *value);

  const queue &queue_;
  detail::command_group group_;
  detail::reference buffers_;
  bool submitted_;
};

} // namespace sycl
