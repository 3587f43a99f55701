// Turns a handler's kernel invocations into launches. Each `*_body` is the closure of one kind of launch.
#pragma once
#include <sycl/detail/command_group.hpp>
#include <sycl/hierarchical.hpp>
#include <sycl/kernel_handler.hpp>
#include <sycl/kernel_id.hpp>
#include <sycl/nd_item.hpp>
#include <tuple>

namespace sycl::detail {

// Initialised before main, so that a kernel can be looked up before it is launched.
template <class Name, class Body>
inline const int
    registered_kernel = kernel_number<std::conditional_t<std::is_void_v<Name>, decltype(Body::user_kernel), Name>> =
        __scope_kernel_id(&kernel_entry<Name, Body>);

template <class Name, bool FollowUp = false, class Body>
void add_launch(command_group &commands, const Body &body, scope_launch_kind kind, int dimensions,
                const size_t *global_range, const size_t *local_range, const size_t *offset) {
  if constexpr (!FollowUp)
    (void)&registered_kernel<Name, Body>;
  int kernel = __scope_kernel_id(&kernel_entry<Name, Body>);
  commands.add_launch({kernel, kind, dimensions, global_range, local_range, offset, &body, sizeof(Body), FollowUp});
}

// How a kernel takes `Arguments`: alone, or followed by a kernel_handler.
template <class Kernel, class... Arguments> struct kernel_signature {
  static constexpr bool takes_handler =
      std::conjunction_v<std::negation<std::is_invocable<const Kernel &, Arguments &...>>,
                         std::is_invocable<const Kernel &, Arguments &..., kernel_handler &>>;
  static constexpr bool matches =
      std::disjunction_v<std::bool_constant<takes_handler>, std::is_invocable<const Kernel &, Arguments &...>,
                         std::is_invocable<Kernel &, Arguments &...>>;
};

// Calls the user's kernel, with a kernel_handler if it wants one.
template <bool TakesHandler> struct kernel_caller {
  explicit kernel_caller(command_group &) {}
  template <class Kernel, class... Arguments> void operator()(const Kernel &kernel, Arguments &...arguments) const {
    static_assert(std::is_class_v<Kernel>, "a kernel is a lambda or a function object, not a function");
    if constexpr (std::is_invocable_v<const Kernel &, Arguments &...>)
      kernel(arguments...);
    else // If the arguments are what is wrong, the body has said so.
      static_assert(!std::is_invocable_v<Kernel &, Arguments &...>,
                    "a kernel cannot change itself: remove `mutable`, or make operator() const");
  }
};
template <> struct kernel_caller<true> {
  explicit kernel_caller(command_group &commands) : handler(commands.get_kernel_handler()) {}
  template <class Kernel, class... Arguments> void operator()(const Kernel &kernel, Arguments &...arguments) const {
    kernel_handler copy = handler;
    kernel(arguments..., copy);
  }
  kernel_handler handler;
};
template <class Kernel, class... Arguments>
using caller_for = kernel_caller<kernel_signature<Kernel, Arguments...>::takes_handler>;

template <class T, class = void> inline constexpr bool is_reduction = false;
template <class T> inline constexpr bool is_reduction<T, std::void_t<typename T::reducer_type>> = true;

// The reductions of one launch. `run` makes a reducer for each, calls `call` with them all, and publishes the results.
template <class... Reductions> struct reduction_list {
  void prepare(command_group &, size_t) {}
  void finish(command_group &) const {}
  template <int Dimensions, class Call, class... Reducers> void run(const Call &call, Reducers &...reducers) const {
    call(reducers...);
  }
};
template <class First, class... Rest> struct reduction_list<First, Rest...> {
  explicit reduction_list(const First &first, const Rest &...rest) : first(first), rest{rest...} {}
  void prepare(command_group &commands, size_t groups) {
    first.prepare(commands, groups);
    rest.prepare(commands, groups);
  }
  void finish(command_group &commands) const {
    first.finish(commands);
    rest.finish(commands);
  }
  template <int Dimensions, class Call, class... Reducers> void run(const Call &call, Reducers &...reducers) const {
    group<Dimensions> work_group(internal{});
    auto reducer = first.make_reducer(work_group);
    rest.template run<Dimensions>(call, reducers..., reducer);
    first.publish(work_group, reducer);
  }

  First first;
  reduction_list<Rest...> rest;
};

template <class Kernel> struct single_task_body {
  void operator()() const {
    static_assert(kernel_signature<Kernel>::matches, "the kernel of a single_task takes no arguments");
    call(user_kernel);
  }

  Kernel user_kernel;
  caller_for<Kernel> call;
};

template <int Dimensions, class Kernel, class... Reductions> struct range_body {
  void operator()() const {
    static_assert(kernel_signature<Kernel, item<Dimensions>, typename Reductions::reducer_type...>::matches,
                  "the kernel of a parallel_for over a range takes a sycl::id or sycl::item with as many dimensions as "
                  "the range, and then `auto &` for each reduction. A sycl::nd_item needs a sycl::nd_range.");

    if constexpr (sizeof...(Reductions) == 0)
      run();
    else
      reductions.template run<Dimensions>([this](auto &...reducers) { run(reducers...); });
  }

  template <class... Reducers> void run(Reducers &...reducers) const {
    auto extent = query<range<Dimensions>, query_global_range>();
    auto index = global_id<Dimensions, false>();
    // The last groups may be padded.
    if (contains(extent, index)) {
      auto offset = query<id<Dimensions>, query_global_offset>();
      item<Dimensions> work_item(internal{}, index + offset, extent, offset);
      call(user_kernel, work_item, reducers...);
    }
  }

  Kernel user_kernel;
  caller_for<Kernel, item<Dimensions>, typename Reductions::reducer_type...> call;
  reduction_list<Reductions...> reductions;
};

template <int Dimensions, class Kernel, class... Reductions> struct nd_range_body {
  void operator()() const {
    static_assert(kernel_signature<Kernel, nd_item<Dimensions>, typename Reductions::reducer_type...>::matches,
                  "the kernel of a parallel_for over an nd_range takes a sycl::nd_item with as many dimensions as the "
                  "nd_range, and then `auto &` for each reduction");

    nd_item<Dimensions> work_item(internal{});
    if constexpr (sizeof...(Reductions) == 0)
      call(user_kernel, work_item);
    else
      reductions.template run<Dimensions>([&](auto &...reducers) { call(user_kernel, work_item, reducers...); });
  }

  Kernel user_kernel;
  caller_for<Kernel, nd_item<Dimensions>, typename Reductions::reducer_type...> call;
  reduction_list<Reductions...> reductions;
};

template <int Dimensions, class Kernel> struct hierarchical_body {
  void operator()() const {
    static_assert(kernel_signature<Kernel, group<Dimensions>>::matches,
                  "the kernel of a parallel_for_work_group takes a sycl::group with as many dimensions as the range");

    group<Dimensions> work_group(internal{});
    __scope_enter_work_group_scope();
    call(user_kernel, work_group);
    __scope_leave_work_group_scope();
  }

  Kernel user_kernel;
  caller_for<Kernel, group<Dimensions>> call;
};

template <int Dimensions> size_t count_groups(range<Dimensions> global, range<Dimensions> local) {
  // The launch itself refuses an empty work-group.
  return local.size() == 0 ? 0 : ((global + local - 1) / local).size();
}

template <class Name, template <int, class...> class Body, int Dimensions, class Kernel, class... Reductions>
void launch_parallel_for(command_group &commands, scope_launch_kind kind, range<Dimensions> global,
                         const range<Dimensions> *local, id<Dimensions> offset, const Kernel &kernel,
                         const Reductions &...reductions) {
  static_assert((is_reduction<Reductions> && ...), "only reductions may come between the range and the kernel");
  using Closure = Body<Dimensions, std::decay_t<Kernel>, Reductions...>;
  Closure body{kernel, decltype(Closure::call)(commands), reduction_list<Reductions...>{reductions...}};
  if constexpr (sizeof...(Reductions) > 0) {
    range<Dimensions> chosen;
    if (!local)
      command_group::choose_local_range(Dimensions, global.values_, chosen.values_);
    body.reductions.prepare(commands, count_groups(global, local ? *local : chosen));
  }
  add_launch<Name>(commands, body, kind, Dimensions, global.values_, local ? local->values_ : nullptr, offset.values_);
  if constexpr (sizeof...(Reductions) > 0)
    body.reductions.finish(commands);
}

// parallel_for takes its kernel last, where a pack cannot be followed by it. This moves it ahead of the reductions.
template <class Name, template <int, class...> class Body, int Dimensions, size_t... Reduction, class... Rest>
void launch_kernel_last(command_group &commands, scope_launch_kind kind, range<Dimensions> global,
                        const range<Dimensions> *local, id<Dimensions> offset, std::index_sequence<Reduction...>,
                        const Rest &...rest) {
  if constexpr (sizeof...(Reduction) == 0) {
    launch_parallel_for<Name, Body>(commands, kind, global, local, offset, rest...);
  } else {
    std::tuple<const Rest &...> all(rest...);
    launch_parallel_for<Name, Body>(commands, kind, global, local, offset, std::get<sizeof...(Reduction)>(all),
                                    std::get<Reduction>(all)...);
  }
}

template <class Name, class Kernel> void submit_single_task(command_group &commands, const Kernel &kernel) {
  using Closure = single_task_body<std::decay_t<Kernel>>;
  size_t one = 1;
  add_launch<Name>(commands, Closure{kernel, decltype(Closure::call)(commands)}, launch_single_task, 1, &one, nullptr,
                   nullptr);
}

template <class Name, int Dimensions, class... Rest>
void submit_range(command_group &commands, range<Dimensions> global, id<Dimensions> offset, Rest &&...rest) {
  launch_kernel_last<Name, range_body, Dimensions>(commands, launch_range, global, nullptr, offset,
                                                   std::make_index_sequence<sizeof...(Rest) - 1>(), rest...);
}

template <class Name, int Dimensions, class... Rest>
void submit_nd_range(command_group &commands, nd_range<Dimensions> ranges, Rest &&...rest) {
  range<Dimensions> local = ranges.get_local_range();
  launch_kernel_last<Name, nd_range_body>(commands, launch_nd_range, ranges.get_global_range(), &local,
                                          ranges.get_offset(), std::make_index_sequence<sizeof...(Rest) - 1>(),
                                          rest...);
}

template <class Name, int Dimensions, class Kernel>
void submit_hierarchical(command_group &commands, range<Dimensions> groups, const range<Dimensions> *local,
                         const Kernel &kernel) {
  using Closure = hierarchical_body<Dimensions, std::decay_t<Kernel>>;
  add_launch<Name>(commands, Closure{kernel, decltype(Closure::call)(commands)}, launch_hierarchical, Dimensions,
                   groups.values_, local ? local->values_ : nullptr, nullptr);
}

} // namespace sycl::detail
