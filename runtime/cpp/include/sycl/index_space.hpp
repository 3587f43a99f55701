// range, id and nd_range. Nothing here loops over dimensions: an array with a variable index has to stay in memory.
// Arrays are zeroed with `()`, because Clang turns `{}` into a loop.
#pragma once
#include <cstddef>
#include <type_traits>

// Goes after the parameters of a member that takes `int dimension`.
#define SYCL_SCOPE_CHECK_DIMENSION                                                                                     \
  __attribute__((diagnose_if(dimension < 0 || dimension >= Dimensions,                                                 \
                             "there is no such dimension: they count from 0", "warning")))

namespace sycl {

using std::size_t;

template <int Dimensions = 1> class range;
template <int Dimensions = 1> class id;
template <int Dimensions = 1, bool WithOffset = true> class item;

namespace detail {

template <bool Condition> using require = std::enable_if_t<Condition, int>;

// The result of a conversion operator that only some specialisations have. It cannot be a template, or it would not
// take part in built-in arithmetic and subscripts.
struct no_conversion {};

template <class T> inline constexpr bool is_integer_like = std::is_integral_v<T> || std::is_enum_v<T>;

template <class T, class Index>
inline constexpr bool is_index_like = std::conjunction_v<std::is_class<T>, std::is_convertible<const T &, Index>>;

// The element-wise operators of id and range. A floating-point operand matches none, so id<1> * 0.5f is a float.
template <class Index, int Dimensions> class index_operators {
  template <class L, class R>
  static constexpr bool are_operands = (std::is_same_v<L, Index> && is_index_like<R, Index>) ||
                                       (std::is_same_v<R, Index> && is_index_like<L, Index>);
  // id<1> leaves && and || to the built-in operators, because `i < n && a[i] > 0` and assert need the short circuit.
  static constexpr bool has_logic = !std::is_same_v<Index, id<1>>;

#define SYCL_SCOPE_EACH(LHS, OP, RHS)                                                                                  \
  if constexpr (Dimensions == 1)                                                                                       \
    return Index(LHS(0) OP RHS(0));                                                                                    \
  else if constexpr (Dimensions == 2)                                                                                  \
    return Index(LHS(0) OP RHS(0), LHS(1) OP RHS(1));                                                                  \
  else                                                                                                                 \
    return Index(LHS(0) OP RHS(0), LHS(1) OP RHS(1), LHS(2) OP RHS(2));
#define SYCL_SCOPE_LEFT(D) lhs.values_[D]
#define SYCL_SCOPE_RIGHT(D) rhs.values_[D]
#define SYCL_SCOPE_SCALAR(D) static_cast<size_t>(scalar)
#define SYCL_SCOPE_BINARY(OP, PRESENT)                                                                                 \
  template <class L, class R, require<are_operands<L, R> && PRESENT> = 0>                                              \
  friend constexpr Index operator OP(const L &left, const R &right) noexcept {                                         \
    const Index &lhs = left, &rhs = right;                                                                             \
    SYCL_SCOPE_EACH(SYCL_SCOPE_LEFT, OP, SYCL_SCOPE_RIGHT)                                                             \
  }                                                                                                                    \
  template <class T, require<is_integer_like<T> && PRESENT> = 0>                                                       \
  friend constexpr Index operator OP(const Index &lhs, T scalar) noexcept {                                            \
    SYCL_SCOPE_EACH(SYCL_SCOPE_LEFT, OP, SYCL_SCOPE_SCALAR)                                                            \
  }                                                                                                                    \
  template <class T, require<is_integer_like<T> && PRESENT> = 0>                                                       \
  friend constexpr Index operator OP(T scalar, const Index &rhs) noexcept {                                            \
    SYCL_SCOPE_EACH(SYCL_SCOPE_SCALAR, OP, SYCL_SCOPE_RIGHT)                                                           \
  }
#define SYCL_SCOPE_ARITHMETIC(OP)                                                                                      \
  SYCL_SCOPE_BINARY(OP, true)                                                                                          \
  template <class T, require<is_integer_like<T> || is_index_like<T, Index>> = 0>                                       \
  friend constexpr Index &operator OP##=(Index &lhs, const T &rhs) noexcept {                                          \
    return lhs = lhs OP rhs;                                                                                           \
  }

  SYCL_SCOPE_ARITHMETIC(+)
  SYCL_SCOPE_ARITHMETIC(-)
  SYCL_SCOPE_ARITHMETIC(*)
  SYCL_SCOPE_ARITHMETIC(/)
  SYCL_SCOPE_ARITHMETIC(%)
  SYCL_SCOPE_ARITHMETIC(<<)
  SYCL_SCOPE_ARITHMETIC(>>)
  SYCL_SCOPE_ARITHMETIC(&)
  SYCL_SCOPE_ARITHMETIC(|)
  SYCL_SCOPE_ARITHMETIC(^)
  SYCL_SCOPE_BINARY(<, true)
  SYCL_SCOPE_BINARY(>, true)
  SYCL_SCOPE_BINARY(<=, true)
  SYCL_SCOPE_BINARY(>=, true)
  SYCL_SCOPE_BINARY(&&, has_logic)
  SYCL_SCOPE_BINARY(||, has_logic)

#undef SYCL_SCOPE_ARITHMETIC
#undef SYCL_SCOPE_BINARY
#undef SYCL_SCOPE_SCALAR
#undef SYCL_SCOPE_RIGHT
#undef SYCL_SCOPE_LEFT
#undef SYCL_SCOPE_EACH

  friend constexpr Index operator+(const Index &index) noexcept { return index; }
  friend constexpr Index operator-(const Index &index) noexcept { return 0 - index; }
  friend constexpr Index &operator++(Index &index) noexcept { return index += 1; }
  friend constexpr Index &operator--(Index &index) noexcept { return index -= 1; }
  friend constexpr Index operator++(Index &index, int) noexcept { return ++index - 1; }
  friend constexpr Index operator--(Index &index, int) noexcept { return --index + 1; }

  friend constexpr bool operator==(const Index &lhs, const Index &rhs) noexcept {
    if constexpr (Dimensions == 1)
      return lhs.values_[0] == rhs.values_[0];
    else
      return lhs.values_[0] == rhs.values_[0] && lhs.values_[1] == rhs.values_[1] &&
             lhs.values_[Dimensions - 1] == rhs.values_[Dimensions - 1];
  }
  friend constexpr bool operator!=(const Index &lhs, const Index &rhs) noexcept { return !(lhs == rhs); }
};

} // namespace detail

template <int Dimensions> class range : detail::index_operators<range<Dimensions>, Dimensions> {
  static_assert(Dimensions >= 1 && Dimensions <= 3, "a sycl::range has 1, 2 or 3 dimensions");

public:
  static constexpr int dimensions = Dimensions;

  constexpr range() noexcept : values_() {}
  template <int D = Dimensions, detail::require<D == 1> = 0> constexpr range(size_t dim0) noexcept : values_{dim0} {}
  template <int D = Dimensions, detail::require<D == 2> = 0>
  constexpr range(size_t dim0, size_t dim1) noexcept : values_{dim0, dim1} {}
  template <int D = Dimensions, detail::require<D == 3> = 0>
  constexpr range(size_t dim0, size_t dim1, size_t dim2) noexcept : values_{dim0, dim1, dim2} {}

  constexpr size_t get(int dimension) const noexcept SYCL_SCOPE_CHECK_DIMENSION { return values_[dimension]; }
  constexpr size_t &operator[](int dimension) noexcept SYCL_SCOPE_CHECK_DIMENSION { return values_[dimension]; }
  constexpr size_t operator[](int dimension) const noexcept SYCL_SCOPE_CHECK_DIMENSION { return values_[dimension]; }

  constexpr size_t size() const noexcept {
    if constexpr (Dimensions == 1)
      return values_[0];
    else if constexpr (Dimensions == 2)
      return values_[0] * values_[1];
    else
      return values_[0] * values_[1] * values_[2];
  }

  size_t values_[Dimensions];
};

range(size_t)->range<1>;
range(size_t, size_t)->range<2>;
range(size_t, size_t, size_t)->range<3>;

template <int Dimensions> class id : detail::index_operators<id<Dimensions>, Dimensions> {
  static_assert(Dimensions >= 1 && Dimensions <= 3, "a sycl::id has 1, 2 or 3 dimensions");
  template <class T>
  static constexpr bool is_comparable = Dimensions == 1 && (std::is_arithmetic_v<T> || std::is_enum_v<T>);

public:
  static constexpr int dimensions = Dimensions;

  constexpr id() noexcept : values_() {}
  template <int D = Dimensions, detail::require<D == 1> = 0> constexpr id(size_t dim0) noexcept : values_{dim0} {}
  template <int D = Dimensions, detail::require<D == 2> = 0>
  constexpr id(size_t dim0, size_t dim1) noexcept : values_{dim0, dim1} {}
  template <int D = Dimensions, detail::require<D == 3> = 0>
  constexpr id(size_t dim0, size_t dim1, size_t dim2) noexcept : values_{dim0, dim1, dim2} {}

  constexpr id(const range<Dimensions> &extent) noexcept : values_() {
    values_[0] = extent.values_[0];
    if constexpr (Dimensions > 1)
      values_[1] = extent.values_[1];
    if constexpr (Dimensions > 2)
      values_[2] = extent.values_[2];
  }
  template <bool WithOffset>
  constexpr id(const item<Dimensions, WithOffset> &work_item) noexcept : id(work_item.get_id()) {}

  constexpr size_t get(int dimension) const noexcept SYCL_SCOPE_CHECK_DIMENSION { return values_[dimension]; }
  constexpr size_t &operator[](int dimension) noexcept SYCL_SCOPE_CHECK_DIMENSION { return values_[dimension]; }
  constexpr size_t operator[](int dimension) const noexcept SYCL_SCOPE_CHECK_DIMENSION { return values_[dimension]; }

  constexpr operator std::conditional_t<Dimensions == 1, size_t, detail::no_conversion>() const noexcept {
    return values_[0];
  }

  // Without these, `i == 0` could convert either side.
  template <class T, detail::require<is_comparable<T>> = 0> friend constexpr bool operator==(const id &lhs, T rhs) {
    return lhs.values_[0] == static_cast<std::common_type_t<size_t, T>>(rhs);
  }
  template <class T, detail::require<is_comparable<T>> = 0> friend constexpr bool operator==(T lhs, const id &rhs) {
    return rhs.values_[0] == static_cast<std::common_type_t<size_t, T>>(lhs);
  }
  template <class T, detail::require<is_comparable<T>> = 0> friend constexpr bool operator!=(const id &lhs, T rhs) {
    return !(lhs == rhs);
  }
  template <class T, detail::require<is_comparable<T>> = 0> friend constexpr bool operator!=(T lhs, const id &rhs) {
    return !(rhs == lhs);
  }

  size_t values_[Dimensions];
};

id(size_t)->id<1>;
id(size_t, size_t)->id<2>;
id(size_t, size_t, size_t)->id<3>;

template <int Dimensions = 1> class nd_range {
public:
  static constexpr int dimensions = Dimensions;

  constexpr nd_range(range<Dimensions> global_size, range<Dimensions> local_size, id<Dimensions> offset = {}) noexcept
      : global_range_(global_size), local_range_(local_size), offset_(offset) {}

  constexpr range<Dimensions> get_global_range() const noexcept { return global_range_; }
  constexpr range<Dimensions> get_local_range() const noexcept { return local_range_; }
  constexpr range<Dimensions> get_group_range() const noexcept { return global_range_ / local_range_; }
  constexpr id<Dimensions> get_offset() const noexcept { return offset_; }

  friend constexpr bool operator==(const nd_range &lhs, const nd_range &rhs) noexcept {
    return lhs.global_range_ == rhs.global_range_ && lhs.local_range_ == rhs.local_range_ && lhs.offset_ == rhs.offset_;
  }
  friend constexpr bool operator!=(const nd_range &lhs, const nd_range &rhs) noexcept { return !(lhs == rhs); }

private:
  range<Dimensions> global_range_;
  range<Dimensions> local_range_;
  id<Dimensions> offset_;
};

namespace detail {

// The row-major position of `index` in `extent`.
template <int Dimensions> constexpr size_t linearize(id<Dimensions> index, range<Dimensions> extent) noexcept {
  if constexpr (Dimensions == 1)
    return index.values_[0];
  else if constexpr (Dimensions == 2)
    return index.values_[0] * extent.values_[1] + index.values_[1];
  else
    return (index.values_[0] * extent.values_[1] + index.values_[1]) * extent.values_[2] + index.values_[2];
}

template <int Dimensions> constexpr id<Dimensions> delinearize(size_t linear, range<Dimensions> extent) noexcept {
  if constexpr (Dimensions == 1) {
    return {linear};
  } else if constexpr (Dimensions == 2) {
    return {linear / extent.values_[1], linear % extent.values_[1]};
  } else {
    size_t row = linear / extent.values_[2];
    return {row / extent.values_[1], row % extent.values_[1], linear % extent.values_[2]};
  }
}

template <int Dimensions> constexpr bool contains(range<Dimensions> extent, id<Dimensions> index) noexcept {
  bool inside = index.values_[0] < extent.values_[0];
  if constexpr (Dimensions > 1)
    inside &= index.values_[1] < extent.values_[1];
  if constexpr (Dimensions > 2)
    inside &= index.values_[2] < extent.values_[2];
  return inside;
}

} // namespace detail
} // namespace sycl
