// Group functions and algorithms, for work-groups and sub-groups. The CPU runs work-items one at a time, so the leader
// combines all values in one pass, where a tree would need a barrier for each level.
#pragma once
#include <iterator>
#include <sycl/detail/exchange.hpp>
#include <sycl/functional.hpp>

namespace sycl {

namespace detail {
template <class Group> struct group_argument : is_group<Group> {
  static_assert(is_group_v<Group>,
                "a group algorithm starts with a group: pass item.get_group() or item.get_sub_group()");
};
template <class Group> using if_group = require<group_argument<Group>::value>;
template <class Pointer> using pointee = std::remove_cv_t<typename std::iterator_traits<Pointer>::value_type>;
} // namespace detail

template <class Group, class T, detail::if_group<Group> = 0>
T group_broadcast(Group g, T x, typename Group::linear_id_type source = 0) {
  detail::group_slots<T> slots(g);
  slots.put(detail::own_place(g), x);
  detail::barrier_with(g, "group_broadcast", detail::uniform("the source id", source));
  T result = slots.get_checked(source, g.get_local_linear_range());
  group_barrier(g);
  return result;
}
template <class Group, class T, detail::if_group<Group> = 0>
T group_broadcast(Group g, T x, typename Group::id_type source) {
  return group_broadcast(g, x, typename Group::linear_id_type(detail::linearize(source, g.get_local_range())));
}

template <class Group, class T, detail::if_group<Group> = 0>
T select_from_group(Group g, T x, typename Group::id_type source) {
  return detail::shuffle(g, x, detail::linearize(source, g.get_local_range()));
}
template <class Group, class T, detail::if_group<Group> = 0>
T shift_group_left(Group g, T x, typename Group::linear_id_type delta = 1) {
  return detail::shuffle(g, x, detail::own_place(g) + delta, "shift_group_left",
                         detail::uniform("the distance", delta));
}
template <class Group, class T, detail::if_group<Group> = 0>
T shift_group_right(Group g, T x, typename Group::linear_id_type delta = 1) {
  return detail::shuffle(g, x, detail::own_place(g) - delta, "shift_group_right",
                         detail::uniform("the distance", delta));
}
template <class Group, class T, detail::if_group<Group> = 0>
T permute_group_by_xor(Group g, T x, typename Group::linear_id_type mask) {
  return detail::shuffle(g, x, detail::own_place(g) ^ mask, "permute_group_by_xor", detail::uniform("the mask", mask));
}

template <class Group, class T, class Operation, detail::if_group<Group> = 0>
T reduce_over_group(Group g, T x, Operation operation) {
  return detail::gather_and_share(
      g, x, [&](auto slots) { return detail::fold(slots, 1, g.get_local_linear_range(), x, operation); });
}
template <class Group, class V, class T, class Operation, detail::if_group<Group> = 0>
T reduce_over_group(Group g, V x, T init, Operation operation) {
  // Each member may have an `init` of its own.
  return operation(init, reduce_over_group(g, T(x), operation));
}

template <class Group, class V, class T, class Operation, detail::if_group<Group> = 0>
T exclusive_scan_over_group(Group g, V x, T init, Operation operation) {
  auto scan = [&](auto slots) {
    T total = init;
    for (size_t member = 0, size = g.get_local_linear_range(); member < size; ++member) {
      T next = slots.get(member);
      slots.put(member, total);
      // No member gets the total of all, which may overflow.
      if (member + 1 < size)
        total = operation(total, next);
    }
  };
  return detail::gather(g, T(x), scan).get(detail::own_place(g));
}
template <class Group, class T, class Operation, detail::if_group<Group> = 0>
T exclusive_scan_over_group(Group g, T x, Operation operation) {
  return exclusive_scan_over_group(g, x, known_identity_v<Operation, T>, operation);
}

template <class Group, class T, class Operation, detail::if_group<Group> = 0>
T inclusive_scan_over_group(Group g, T x, Operation operation) {
  auto scan = [&](auto slots) {
    T total = x;
    for (size_t member = 1, size = g.get_local_linear_range(); member < size; ++member) {
      total = operation(total, slots.get(member));
      slots.put(member, total);
    }
  };
  return detail::gather(g, x, scan).get(detail::own_place(g));
}
template <class Group, class V, class Operation, class T, detail::if_group<Group> = 0>
T inclusive_scan_over_group(Group g, V x, Operation operation, T init) {
  return inclusive_scan_over_group(g, detail::own_place(g) == 0 ? T(operation(init, x)) : T(x), operation);
}

template <class Group, detail::if_group<Group> = 0> bool any_of_group(Group g, bool condition) {
  return reduce_over_group(g, int(condition), bit_or<int>());
}
template <class Group, detail::if_group<Group> = 0> bool all_of_group(Group g, bool condition) {
  return !any_of_group(g, !condition);
}
template <class Group, detail::if_group<Group> = 0> bool none_of_group(Group g, bool condition) {
  return !any_of_group(g, condition);
}
template <class Group, class T, class Predicate, detail::if_group<Group> = 0>
bool any_of_group(Group g, T x, Predicate predicate) {
  return any_of_group(g, predicate(x));
}
template <class Group, class T, class Predicate, detail::if_group<Group> = 0>
bool all_of_group(Group g, T x, Predicate predicate) {
  return all_of_group(g, predicate(x));
}
template <class Group, class T, class Predicate, detail::if_group<Group> = 0>
bool none_of_group(Group g, T x, Predicate predicate) {
  return none_of_group(g, predicate(x));
}

namespace detail {

// Each joint algorithm starts with a barrier, because any member may have just written its input.
template <class Group, class Pointer, class... Uniform>
void start_joint(Group g, const char *function, Pointer first, Pointer last, Uniform... more) {
  barrier_with(g, function, uniform("the start of the range", first), uniform("the length of the range", last - first),
               more...);
}

template <class Group, class Pointer, class Predicate>
bool joint_find(Group g, const char *function, Pointer first, Pointer last, Predicate predicate) {
  start_joint(g, function, first, last);
  bool found = false;
  for (size_t i = detail::own_place(g), count = last - first; i < count; i += g.get_local_linear_range())
    found |= bool(predicate(first[i]));
  return any_of_group(g, found);
}

// The leader calls `write_results` with the number of elements.
template <class Group, class In, class Out, class Scan, class... Uniform>
Out joint_scan(Group g, const char *function, In first, In last, Out result, const Scan &write_results,
               Uniform... more) {
  start_joint(g, function, first, last, uniform("the start of the results", result), more...);
  if (detail::own_place(g) == 0)
    write_results(size_t(last - first));
  group_barrier(g);
  return result + (last - first);
}

template <class T> uniform_argument<T> initial(T init) { return {"the initial value", init}; }

} // namespace detail

template <class Group, class Pointer, class Predicate, detail::if_group<Group> = 0>
bool joint_any_of(Group g, Pointer first, Pointer last, Predicate predicate) {
  return detail::joint_find(g, "joint_any_of", first, last, predicate);
}
template <class Group, class Pointer, class Predicate, detail::if_group<Group> = 0>
bool joint_all_of(Group g, Pointer first, Pointer last, Predicate predicate) {
  return !detail::joint_find(g, "joint_all_of", first, last, [&](auto &&x) { return !predicate(x); });
}
template <class Group, class Pointer, class Predicate, detail::if_group<Group> = 0>
bool joint_none_of(Group g, Pointer first, Pointer last, Predicate predicate) {
  return !detail::joint_find(g, "joint_none_of", first, last, predicate);
}

template <class Group, class Pointer, class T, class Operation, detail::if_group<Group> = 0>
T joint_reduce(Group g, Pointer first, Pointer last, T init, Operation operation) {
  detail::start_joint(g, "joint_reduce", first, last, detail::initial(init));
  size_t count = last - first, self = detail::own_place(g), size = g.get_local_linear_range();
  // A member with no element offers `init`, which the leader does not read.
  T partial = self < count ? T(first[self]) : init;
  for (size_t i = self + size; i < count; i += size)
    partial = operation(partial, first[i]);
  return detail::gather_and_share(
      g, partial, [&](auto slots) { return detail::fold(slots, 0, count < size ? count : size, init, operation); });
}
template <class Group, class Pointer, class Operation, detail::if_group<Group> = 0>
detail::pointee<Pointer> joint_reduce(Group g, Pointer first, Pointer last, Operation operation) {
  using T = detail::pointee<Pointer>;
  if constexpr (has_known_identity_v<Operation, T>) {
    return joint_reduce(g, first, last, known_identity_v<Operation, T>, operation);
  } else {
    group_barrier(g);
    return joint_reduce(g, first + 1, last, T(*first), operation);
  }
}

template <class Group, class In, class Out, class T, class Operation, detail::if_group<Group> = 0>
Out joint_exclusive_scan(Group g, In first, In last, Out result, T init, Operation operation) {
  auto scan = [&](size_t count) {
    for (size_t i = 0; i < count; ++i) {
      T next = i + 1 < count ? T(operation(init, first[i])) : init;
      result[i] = init;
      init = next;
    }
  };
  return detail::joint_scan(g, "joint_exclusive_scan", first, last, result, scan, detail::initial(init));
}
template <class Group, class In, class Out, class Operation, detail::if_group<Group> = 0>
Out joint_exclusive_scan(Group g, In first, In last, Out result, Operation operation) {
  return joint_exclusive_scan(g, first, last, result, known_identity_v<Operation, detail::pointee<Out>>, operation);
}

template <class Group, class In, class Out, class Operation, class T, detail::if_group<Group> = 0>
Out joint_inclusive_scan(Group g, In first, In last, Out result, Operation operation, T init) {
  auto scan = [&](size_t count) {
    for (size_t i = 0; i < count; ++i)
      result[i] = init = operation(init, first[i]);
  };
  return detail::joint_scan(g, "joint_inclusive_scan", first, last, result, scan, detail::initial(init));
}
template <class Group, class In, class Out, class Operation, detail::if_group<Group> = 0>
Out joint_inclusive_scan(Group g, In first, In last, Out result, Operation operation) {
  using T = detail::pointee<Out>;
  return detail::joint_scan(g, "joint_inclusive_scan", first, last, result, [&](size_t count) {
    for (size_t i = 0; i < count; ++i)
      result[i] = i == 0 ? T(first[i]) : T(operation(result[i - 1], first[i]));
  });
}

} // namespace sycl
