// atomic_ref, atomic_fence, and the atomic class of SYCL 1.2.1.
#pragma once
#include <sycl/detail/elementwise.hpp>
#include <sycl/detail/preconditions.hpp>
#include <sycl/multi_ptr.hpp>

namespace sycl {

inline void atomic_fence(memory_order order, memory_scope scope) noexcept {
  if (detail::__scope_on_device())
    detail::__scope_fence(int(order), int(scope));
}

namespace detail {

// The type that an atomic instruction sees: a pointer is its address.
template <class T> using atomic_word = std::conditional_t<std::is_pointer_v<T>, uintptr_t, T>;

template <class T> bool same_bits(T a, T b) {
  return bit_cast<unsigned_of_size<sizeof(T)>>(a) == bit_cast<unsigned_of_size<sizeof(T)>>(b);
}

template <scope_atomic_op Op, class T> T updated_value(T old, T value, T expected) {
  if constexpr (Op == op_compare_exchange)
    return same_bits(old, expected) ? value : old;
  else if constexpr (Op == op_add)
    return old + value;
  else if constexpr (Op == op_sub)
    return old - value;
  else if constexpr (Op == op_and)
    return old & value;
  else if constexpr (Op == op_or)
    return old | value;
  else if constexpr (Op == op_xor)
    return old ^ value;
  else if constexpr (Op == op_min || Op == op_umin)
    return value < old ? value : old;
  else if constexpr (Op == op_max || Op == op_umax)
    return value > old ? value : old;
  else
    return value;
}

// Returns the old value.
template <scope_atomic_op Op, addrspace Space, class T>
T atomic_operation(T *at, T value, T expected, memory_order order, memory_scope scope) noexcept {
  if (!__scope_on_device()) {
    // The host has one thread.
    T old = Op == op_store ? value : *at;
    if constexpr (Op != op_load)
      *at = updated_value<Op>(old, value, expected);
    return old;
  }
  if constexpr (std::is_same_v<T, float>)
    return __scope_atomic_f32(Op, int(Space), at, value, expected, int(order), int(scope));
  else if constexpr (std::is_same_v<T, double>)
    return __scope_atomic_f64(Op, int(Space), at, value, expected, int(order), int(scope));
  else if constexpr (sizeof(T) == 4)
    return __scope_atomic_i32(Op, int(Space), at, value, expected, int(order), int(scope));
  else
    return __scope_atomic_i64(Op, int(Space), at, value, expected, int(order), int(scope));
}

} // namespace detail

template <memory_order Order> struct memory_order_traits {
  static constexpr memory_order read_order = Order == memory_order::acq_rel ? memory_order::acquire : Order;
  static constexpr memory_order write_order = Order == memory_order::acq_rel ? memory_order::release : Order;
};

template <class T, memory_order DefaultOrder, memory_scope DefaultScope,
          access::address_space Space = access::address_space::generic_space>
class atomic_ref {
  static_assert((std::is_arithmetic_v<T> || std::is_pointer_v<T>) && (sizeof(T) == 4 || sizeof(T) == 8),
                "sycl::atomic_ref needs an integer of 32 or 64 bits, a float, a double or a pointer");
  static_assert(!std::is_const_v<T>, "sycl::atomic_ref cannot refer to a const object");
  static_assert(DefaultOrder != memory_order::acquire && DefaultOrder != memory_order::release,
                "the default order of a sycl::atomic_ref is relaxed, acq_rel or seq_cst");
  using Word = detail::atomic_word<T>;

public:
  using value_type = T;
  using difference_type = std::conditional_t<std::is_pointer_v<T>, std::ptrdiff_t, T>;
  static constexpr size_t required_alignment = sizeof(T);
  static constexpr bool is_always_lock_free = true;
  static constexpr memory_order default_read_order = memory_order_traits<DefaultOrder>::read_order;
  static constexpr memory_order default_write_order = memory_order_traits<DefaultOrder>::write_order;
  static constexpr memory_order default_read_modify_write_order = DefaultOrder;
  static constexpr memory_scope default_scope = DefaultScope;

  explicit atomic_ref(T &object) noexcept : pointer_(&object) {}
  atomic_ref(const atomic_ref &) noexcept = default;
  atomic_ref &operator=(const atomic_ref &) = delete;

  bool is_lock_free() const noexcept { return true; }

  T load(memory_order order = default_read_order, memory_scope scope = DefaultScope) const noexcept {
    return apply<detail::op_load>(Word(), order, scope);
  }
  void store(T value, memory_order order = default_write_order, memory_scope scope = DefaultScope) const noexcept {
    apply<detail::op_store>(Word(value), order, scope);
  }
  T exchange(T value, memory_order order = DefaultOrder, memory_scope scope = DefaultScope) const noexcept {
    return apply<detail::op_exchange>(Word(value), order, scope);
  }
  operator T() const noexcept { return load(); }
  T operator=(T value) const noexcept {
    store(value);
    return value;
  }

  bool compare_exchange_strong(T &expected, T desired, memory_order order = DefaultOrder,
                               memory_scope scope = DefaultScope) const noexcept {
    Word wanted = Word(expected);
    T old = apply<detail::op_compare_exchange>(Word(desired), order, scope, wanted);
    if (detail::same_bits(Word(old), wanted))
      return true;
    expected = old;
    return false;
  }
  // The instruction has one order, so it takes the stronger of the two.
  bool compare_exchange_strong(T &expected, T desired, memory_order success, memory_order failure,
                               memory_scope scope = DefaultScope) const noexcept {
    SYCL_SCOPE_EXPECT((failure != memory_order::release) & (failure != memory_order::acq_rel), "invalid-argument",
                      "gives a compare-exchange `release` or `acq_rel` as its order on failure",
                      "One that fails only loads, so its second order is `relaxed`, `acquire` or `seq_cst`.");
    bool needs_both = success == memory_order::release && failure == memory_order::acquire;
    memory_order order = needs_both ? memory_order::acq_rel : success < failure ? failure : success;
    return compare_exchange_strong(expected, desired, order, scope);
  }
  bool compare_exchange_weak(T &expected, T desired, memory_order order = DefaultOrder,
                             memory_scope scope = DefaultScope) const noexcept {
    return compare_exchange_strong(expected, desired, order, scope);
  }
  bool compare_exchange_weak(T &expected, T desired, memory_order success, memory_order failure,
                             memory_scope scope = DefaultScope) const noexcept {
    return compare_exchange_strong(expected, desired, success, failure, scope);
  }

#define SYCL_SCOPE_FETCH(NAME, OP, AVAILABLE, KINDS)                                                                   \
  T NAME(difference_type operand, memory_order order = DefaultOrder, memory_scope scope = DefaultScope)                \
      const noexcept {                                                                                                 \
    static_assert(AVAILABLE, "atomic_ref::" #NAME " is only for " KINDS);                                              \
    return apply<OP>(to_word(operand), order, scope);                                                                  \
  }
  SYCL_SCOPE_FETCH(fetch_add, detail::op_add, true, "numbers and pointers")
  SYCL_SCOPE_FETCH(fetch_sub, detail::op_sub, true, "numbers and pointers")
  SYCL_SCOPE_FETCH(fetch_and, detail::op_and, std::is_integral_v<T>, "integers")
  SYCL_SCOPE_FETCH(fetch_or, detail::op_or, std::is_integral_v<T>, "integers")
  SYCL_SCOPE_FETCH(fetch_xor, detail::op_xor, std::is_integral_v<T>, "integers")
  SYCL_SCOPE_FETCH(fetch_min, std::is_unsigned_v<T> ? detail::op_umin : detail::op_min, !std::is_pointer_v<T>,
                   "numbers")
  SYCL_SCOPE_FETCH(fetch_max, std::is_unsigned_v<T> ? detail::op_umax : detail::op_max, !std::is_pointer_v<T>,
                   "numbers")
#undef SYCL_SCOPE_FETCH

  T operator+=(difference_type operand) const noexcept { return fetch_add(operand) + operand; }
  T operator-=(difference_type operand) const noexcept { return fetch_sub(operand) - operand; }
  T operator&=(T operand) const noexcept { return fetch_and(operand) & operand; }
  T operator|=(T operand) const noexcept { return fetch_or(operand) | operand; }
  T operator^=(T operand) const noexcept { return fetch_xor(operand) ^ operand; }
  T operator++() const noexcept { return *this += 1; }
  T operator--() const noexcept { return *this -= 1; }
  T operator++(int) const noexcept { return fetch_add(1); }
  T operator--(int) const noexcept { return fetch_sub(1); }

private:
  static Word to_word(difference_type operand) noexcept {
    if constexpr (std::is_pointer_v<T>)
      return operand * sizeof(std::remove_pointer_t<T>);
    else
      return operand;
  }
  template <detail::scope_atomic_op Op>
  T apply(Word value, memory_order order, memory_scope scope, Word expected = 0) const noexcept {
    return T(detail::atomic_operation<Op, Space>(reinterpret_cast<Word *>(pointer_), value, expected, order, scope));
  }

  T *pointer_;
};

template <class T, access::address_space Space = access::address_space::global_space>
class atomic : public atomic_ref<T, memory_order::relaxed, memory_scope::device, Space> {
public:
  template <class Pointee, access::decorated Decorated>
  atomic(multi_ptr<Pointee, Space, Decorated> pointer) : atomic::atomic_ref(*reinterpret_cast<T *>(pointer.get())) {}
};

#define SYCL_SCOPE_FREE_FUNCTION(NAME)                                                                                 \
  template <class T, access::address_space Space, class... Arguments>                                                  \
  auto atomic_##NAME(atomic<T, Space> object, Arguments &&...arguments) {                                              \
    return object.NAME(arguments...);                                                                                  \
  }
SYCL_SCOPE_FREE_FUNCTION(load)
SYCL_SCOPE_FREE_FUNCTION(store)
SYCL_SCOPE_FREE_FUNCTION(exchange)
SYCL_SCOPE_FREE_FUNCTION(compare_exchange_strong)
SYCL_SCOPE_FREE_FUNCTION(fetch_add)
SYCL_SCOPE_FREE_FUNCTION(fetch_sub)
SYCL_SCOPE_FREE_FUNCTION(fetch_and)
SYCL_SCOPE_FREE_FUNCTION(fetch_or)
SYCL_SCOPE_FREE_FUNCTION(fetch_xor)
SYCL_SCOPE_FREE_FUNCTION(fetch_min)
SYCL_SCOPE_FREE_FUNCTION(fetch_max)
#undef SYCL_SCOPE_FREE_FUNCTION

} // namespace sycl
