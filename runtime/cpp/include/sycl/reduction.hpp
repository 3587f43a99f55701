// Reductions. The user's kernel leaves rows of partial results in temporary memory, with a column for each variable.
// A follow-up kernel in the same command then combines each column.
#pragma once
#include <sycl/accessor.hpp>
#include <sycl/buffer.hpp>
#include <sycl/detail/launch.hpp>
#include <sycl/exception.hpp>
#include <sycl/properties.hpp>
#include <sycl/reducer.hpp>
#include <sycl/span.hpp>

namespace sycl {

namespace property::reduction {
struct initialize_to_identity : detail::property_flag<detail::property_initialize_to_identity> {};
} // namespace property::reduction

namespace detail {

// Each work-item's own partial results for a span.
template <class Partial, size_t Columns> struct private_cells {
  explicit private_cells(const Partial &empty) {
    for (size_t column = 0; column < Columns; ++column)
      __builtin_memcpy(partials[column].bytes, &empty, sizeof(Partial));
  }
  Partial *at(size_t column) { return reinterpret_cast<Partial *>(partials[column].bytes); }

  raw_storage<Partial> partials[Columns];
};

template <class T, size_t Columns> struct shared_cells {
  using Bits = typename shared_cell<T>::Bits;
  shared_cell<T> at(size_t column) const {
    return {static_cast<Bits *>(__scope_subscript(row + column, 0, column, Columns))};
  }

  Bits *row;
};

// `Dimensions` is the reducer's: 1 for a span. `Tried` is false where the operation and the identity are our own.
template <class T, class Operation, bool HasIdentity, int Dimensions, size_t Columns, bool Tried>
class reduction_variable {
  using Combiner = combiner<T, Operation, HasIdentity>;
  using Partial = typename Combiner::partial;
  // A copy of a span for each work-item would cost its whole length for each, so spans share rows where atomics allow.
  static constexpr bool shares_rows = Dimensions == 1 && HasIdentity && std::is_arithmetic_v<T> && sizeof(T) >= 4;
  // Enough to keep contention and the rounding error of a long sum low.
  static constexpr size_t max_shared_rows = 64;
  static constexpr size_t max_follow_up_items = 64;

  using Cell =
      std::conditional_t<Dimensions == 0, Partial,
                         std::conditional_t<shares_rows, shared_cells<T, Columns>, private_cells<Partial, Columns>>>;
  using Sampler = std::conditional_t<Tried, sampler<T>, no_sampler>;

public:
  using reducer_type = reducer<T, Operation, Dimensions, HasIdentity, Cell, Sampler>;

  reduction_variable(T *target, const Combiner &combine, const property_list &properties)
      : combine_(combine), target_(target),
        keeps_old_value_(!properties.has_property<property::reduction::initialize_to_identity>()),
        declaration_(command_group::declare_reduction()) {
    if (!HasIdentity && !keeps_old_value_)
      raise(
          errc::invalid,
          "initialize_to_identity needs an identity: none is known for this operation, so pass one to sycl::reduction");
  }

  void prepare(command_group &commands, size_t groups) {
    rows_ = shares_rows && groups > max_shared_rows ? max_shared_rows : groups;
    partials_ =
        static_cast<Partial *>(commands.temporary((rows_ ? rows_ : 1) * Columns * sizeof(Partial), alignof(Partial)));
    describe(commands);
  }

  template <class Group> reducer_type make_reducer(Group g) const {
    if constexpr (shares_rows)
      return {internal{}, combine_,
              Cell{reinterpret_cast<typename Cell::Bits *>(row(g.get_group_linear_id() % max_shared_rows))}, sampler_};
    else
      return {internal{}, combine_, combine_.empty(), sampler_};
  }

  template <class Group> void publish(Group g, const reducer_type &reducer) const {
    if constexpr (Dimensions == 0) {
      publish_column(g, 0, reducer.detail_cell());
    } else if constexpr (!shares_rows) {
      for (size_t column = 0; column < Columns; ++column)
        publish_column(g, column, reducer.detail_cell().partials[column].get());
    }
  }

  void finish(command_group &commands) const {
    size_t local = std::min(rows_ / max_follow_up_items + 1, max_follow_up_items), global = Columns * local;
    add_launch<void, true>(commands, *this, launch_nd_range, 1, &global, &local, nullptr);
  }

  // The follow-up kernel. It has a work-group for each column.
  void operator()() const {
    group<1> g(internal{});
    size_t column = g.get_group_id(0), size = g.get_local_linear_range();
    Partial mine = combine_.empty();
    for (size_t at = g.get_local_linear_id(); at < rows_; at += size)
      mine = combine_(mine, read(at, column));
    gather(g, mine, [&](group_slots<Partial> slots) {
      Partial total = fold(slots, 1, size, mine, combine_);
      if (keeps_old_value_)
        total = combine_(Combiner::wrap(target_[column]), total);
      combine_.write(target_ + column, total);
    });
  }

private:
  void describe(command_group &commands) {
    if constexpr (Tried) {
      auto *list = static_cast<sample_list<T> *>(commands.temporary(sizeof(sample_list<T>), alignof(sample_list<T>)));
      sampler_.list = list;
      using Probe = operation_probe<T, Operation>;
      Probe probe{nullptr, nullptr, nullptr, combine_.operation};
      const void *identity = nullptr;
      if constexpr (HasIdentity)
        identity = __builtin_addressof(combine_.identity);
      commands.add_reduction({declaration_, target_, Columns * sizeof(T), list->values, &list->offered,
                              __scope_kernel_id(&kernel_entry<void, Probe>), &probe, sizeof probe, identity,
                              sizeof(T)});
    } else {
      commands.add_reduction({declaration_, target_, Columns * sizeof(T)});
    }
  }

  Partial *row(size_t index) const { return partials_ + index * Columns; }

  Partial read(size_t index, size_t column) const {
    if constexpr (shares_rows)
      return shared_cell<T>::decode(reinterpret_cast<typename Cell::Bits *>(row(index))[column], combine_.identity);
    else
      return row(index)[column];
  }

  template <class Group> void publish_column(Group g, size_t column, const Partial &mine) const {
    gather(g, mine, [&](group_slots<Partial> slots) {
      row(g.get_group_linear_id())[column] = fold(slots, 1, g.get_local_linear_range(), mine, combine_);
    });
  }

  Combiner combine_;
  T *target_;
  Partial *partials_ = nullptr;
  size_t rows_ = 0;
  int keeps_old_value_;
  int declaration_;
  [[no_unique_address]] Sampler sampler_{};
};

template <int Dimensions, size_t Columns, class T, class Operation>
auto make_reduction(T *target, const T &identity, Operation operation, const property_list &properties) {
  return reduction_variable<T, Operation, true, Dimensions, Columns, true>(target, {operation, identity}, properties);
}

template <int Dimensions, size_t Columns, class T, class Operation>
auto make_reduction(T *target, Operation operation, const property_list &properties) {
  if constexpr (has_known_identity_v<Operation, T>)
    return reduction_variable<T, Operation, true, Dimensions, Columns, std::is_void_v<decltype(identity_of<Operation, T>())>>(
        target, {operation, known_identity_v<Operation, T>}, properties);
  else
    return reduction_variable<T, Operation, false, Dimensions, Columns, true>(target, {operation}, properties);
}

template <class T, int Dimensions, class Allocator>
T *reduction_target(buffer<T, Dimensions, Allocator> &variable, handler &cgh, const property_list &properties) {
  if (variable.size() != 1)
    raise(errc::invalid, "the buffer of a reduction must have exactly one element");
  bool overwrites = properties.has_property<property::reduction::initialize_to_identity>();
  return accessor<T, Dimensions, access_mode::read_write>(variable, cgh,
                                                          overwrites ? property_list(no_init) : property_list())
      .data_;
}

template <size_t Extent> constexpr size_t fixed_extent() {
  static_assert(Extent != dynamic_extent, "a reduction needs a span whose extent is a constant: sycl::span<T, N>");
  return Extent;
}

template <class T> using not_deduced = std::enable_if_t<true, T>;
template <class Operation, class T>
using if_combiner = require<std::is_invocable_v<const Operation &, const T &, const T &>>;

} // namespace detail

template <class T, class Operation, detail::if_combiner<Operation, T> = 0>
auto reduction(T *variable, Operation combiner, const property_list &properties = {}) {
  return detail::make_reduction<0, 1>(variable, combiner, properties);
}
template <class T, class Operation, detail::if_combiner<Operation, T> = 0>
auto reduction(T *variable, const detail::not_deduced<T> &identity, Operation combiner,
               const property_list &properties = {}) {
  return detail::make_reduction<0, 1>(variable, identity, combiner, properties);
}

template <class T, size_t Extent, class Operation, detail::if_combiner<Operation, T> = 0>
auto reduction(span<T, Extent> variables, Operation combiner, const property_list &properties = {}) {
  return detail::make_reduction<1, detail::fixed_extent<Extent>()>(variables.data(), combiner, properties);
}
template <class T, size_t Extent, class Operation, detail::if_combiner<Operation, T> = 0>
auto reduction(span<T, Extent> variables, const detail::not_deduced<T> &identity, Operation combiner,
               const property_list &properties = {}) {
  return detail::make_reduction<1, detail::fixed_extent<Extent>()>(variables.data(), identity, combiner, properties);
}

template <class T, int Dimensions, class Allocator, class Operation, detail::if_combiner<Operation, T> = 0>
auto reduction(buffer<T, Dimensions, Allocator> variable, handler &cgh, Operation combiner,
               const property_list &properties = {}) {
  return reduction(detail::reduction_target(variable, cgh, properties), combiner, properties);
}
template <class T, int Dimensions, class Allocator, class Operation, detail::if_combiner<Operation, T> = 0>
auto reduction(buffer<T, Dimensions, Allocator> variable, handler &cgh, const detail::not_deduced<T> &identity,
               Operation combiner, const property_list &properties = {}) {
  return reduction(detail::reduction_target(variable, cgh, properties), identity, combiner, properties);
}

} // namespace sycl
