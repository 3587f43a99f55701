// reducer: what a work-item contributes to a reduction through.
#pragma once
#include <sycl/atomic.hpp>
#include <sycl/detail/exchange.hpp>
#include <sycl/detail/reduction_trial.hpp>
#include <sycl/functional.hpp>

namespace sycl {

namespace detail {

// An operation together with its identity. `partial` is a result so far, and `empty` is one with no contribution.
template <class T, class Operation, bool HasIdentity> struct combiner {
  using partial = T;
  partial empty() const { return identity; }
  static partial wrap(const T &value) { return value; }
  T operator()(const T &x, const T &y) const { return operation(x, y); }
  void write(T *target, const partial &total) const { *target = total; }

  Operation operation;
  T identity;
};

// With no identity, a partial result has to say whether anything has contributed to it.
template <class T, class Operation> struct combiner<T, Operation, false> {
  struct partial {
    raw_storage<T> value;
    int present;
  };
  static partial empty() { return {}; }
  static partial wrap(const T &value) {
    partial result;
    __builtin_memcpy(result.value.bytes, &value, sizeof(T));
    result.present = true;
    return result;
  }
  partial operator()(const partial &x, const partial &y) const {
    if (!x.present)
      return y;
    if (!y.present)
      return x;
    return wrap(operation(x.value.get(), y.value.get()));
  }
  void write(T *target, const partial &total) const {
    if (total.present)
      *target = total.value.get();
  }

  Operation operation;
};

// A cell holds the partial results of one variable. It is a partial result itself, a pointer to one, or this:
// a number that many work-items update atomically. Its bits are XORed with the identity's, so zeroed memory is empty.
template <class T> struct shared_cell {
  using Bits = unsigned_of_size<sizeof(T)>;

  static T decode(Bits bits, T identity) { return bit_cast<T>(Bits(bits ^ bit_cast<Bits>(identity))); }

  template <class Operation> void add(const combiner<T, Operation, true> &combine, T value) const {
    if constexpr (std::is_integral_v<T> && is_operation<plus, Operation>) {
      atomic_ref<T, memory_order::relaxed, memory_scope::device>(*reinterpret_cast<T *>(bits)).fetch_add(value);
    } else {
      atomic_ref<Bits, memory_order::relaxed, memory_scope::device> cell(*bits);
      Bits old = cell.load(), wanted;
      do
        wanted = bit_cast<Bits>(combine(decode(old, combine.identity), value)) ^ bit_cast<Bits>(combine.identity);
      while (!cell.compare_exchange_strong(old, wanted));
    }
  }

  Bits *bits;
};

} // namespace detail

// With no dimensions, `Cell` is a cell. With one it is an array of cells, whose `at` returns a cell.
template <class T, class Operation, int Dimensions, bool HasIdentity, class Cell, class Sampler> class reducer {
  using Combiner = detail::combiner<T, Operation, HasIdentity>;

public:
  using value_type = T;
  using binary_operation = Operation;
  static constexpr int dimensions = Dimensions;

  template <class Source>
  reducer(detail::internal, const Combiner &combiner, const Source &cell, const Sampler &sampler)
      : combiner_(combiner), cell_(cell), sampler_(sampler) {}
  // Not deleted, so that a kernel that takes its reducer by value is told why it must not.
  reducer(const reducer &other) : combiner_(other.combiner_), cell_(other.cell_), sampler_(other.sampler_) {
    static_assert(!sizeof(T), "a reducer cannot be copied: take it as `auto &`");
  }
  reducer &operator=(const reducer &) = delete;

  reducer &combine(const T &value) {
    static_assert(Dimensions == 0, "the reducer of a span needs a subscript: reducer[i].combine(x)");
    if constexpr (std::is_same_v<Sampler, detail::no_sampler>) {
      add(value);
    } else {
      // The program's memory is read once.
      const T copy = value;
      sampler_.offer(copy);
      add(copy);
    }
    return *this;
  }

  auto operator[](size_t index) {
    static_assert(Dimensions == 1, "only the reducer of a span has elements");
    return reducer<T, Operation, 0, HasIdentity, decltype(cell_.at(index)), Sampler>(detail::internal{}, combiner_,
                                                                                     cell_.at(index), sampler_);
  }

  T identity() const {
    static_assert(HasIdentity, "this reduction was given no identity, and none is known for its operation");
    return combiner_.identity;
  }

#define SYCL_SCOPE_SHORTHAND(OP, KIND)                                                                                 \
  reducer &operator OP(const T &value) {                                                                               \
    static_assert(detail::is_operation<KIND, Operation>,                                                               \
                  #OP " needs a reduction with sycl::" #KIND ": use combine(x)");                                      \
    return combine(value);                                                                                             \
  }
  SYCL_SCOPE_SHORTHAND(+=, plus)
  SYCL_SCOPE_SHORTHAND(*=, multiplies)
  SYCL_SCOPE_SHORTHAND(&=, bit_and)
  SYCL_SCOPE_SHORTHAND(|=, bit_or)
  SYCL_SCOPE_SHORTHAND(^=, bit_xor)
#undef SYCL_SCOPE_SHORTHAND
  reducer &operator++() { return *this += T(1); }
  void operator++(int) { *this += T(1); }

  const Cell &detail_cell() const { return cell_; }

private:
  void add(const T &value) {
    if constexpr (std::is_same_v<Cell, typename Combiner::partial>)
      cell_ = combiner_(cell_, Combiner::wrap(value));
    else if constexpr (std::is_pointer_v<Cell>)
      *cell_ = combiner_(*cell_, Combiner::wrap(value));
    else if constexpr (Dimensions == 0)
      cell_.add(combiner_, value);
  }

  Combiner combiner_;
  Cell cell_;
  [[no_unique_address]] Sampler sampler_;
};

} // namespace sycl
