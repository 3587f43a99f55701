// The members that a vec shares with its swizzles, and the swizzles themselves.
#pragma once
#include <sycl/detail/rounding.hpp>
#include <sycl/multi_ptr.hpp>

namespace sycl::detail {

// `Self` has operator[] and swizzle(). These members are templates, or have deduced results, to keep the unused ones
// out of the debug information of every vec type.
template <class Self, class T, int N> class vec_members {
  constexpr Self &self() { return static_cast<Self &>(*this); }
  constexpr const Self &self() const { return static_cast<const Self &>(*this); }

  // A vec of 3 is halved as if it had 4 elements. The fourth is unspecified, so the third stands in for it.
  template <int First, int Step, class V, int... I>
  static constexpr auto every(V &vector, std::integer_sequence<int, I...>) {
    static_assert(N > 1, "a vec with one element has no halves");
    return vector.template swizzle<(First + I * Step < N ? First + I * Step : N - 1)...>();
  }
  using half_of = std::make_integer_sequence<int, (N + 1) / 2>;

public:
  using element_type = T;
  using value_type = T;

  static constexpr size_t size() noexcept { return N; }
  static constexpr size_t byte_size() noexcept { return sizeof(T) * (N == 3 ? 4 : N); }
  static constexpr size_t get_count() noexcept { return size(); }
  static constexpr size_t get_size() noexcept { return byte_size(); }

  template <class To, rounding_mode Mode = rounding_mode::automatic> vec<To, N> convert() const {
    return generate<vec<To, N>>([&](size_t i) { return detail::convert<To, Mode>(element_at(self(), i)); });
  }

  template <class As> constexpr As as() const {
    static_assert(sizeof(As) == byte_size(), "vec::as needs a type of the same size in bytes");
    if constexpr (sizeof(As) == byte_size())
      return bit_cast<As>(vec<T, N>(self()));
  }

  // `offset` counts whole vectors.
  template <class Pointer> void load(size_t offset, const Pointer &pointer) {
    const T *from = pointer;
    self() = generate<vec<T, N>>([&](size_t i) { return from[offset * N + i]; });
  }
  template <class Pointer> void store(size_t offset, Pointer &&pointer) const {
    T *to = pointer;
    place(to + offset * N, vec<T, N>(self()), lanes<N>());
  }

#define SYCL_SCOPE_MEMBER(NAME, ...)                                                                                   \
  template <int = 0> constexpr decltype(auto) NAME() { return __VA_ARGS__; }                                           \
  template <int = 0> constexpr decltype(auto) NAME() const { return __VA_ARGS__; }
#define SYCL_SCOPE_ELEMENT(NAME, INDEX) SYCL_SCOPE_MEMBER(NAME, self().template detail_element<INDEX>())

  SYCL_SCOPE_ELEMENT(x, 0)
  SYCL_SCOPE_ELEMENT(y, 1)
  SYCL_SCOPE_ELEMENT(z, 2)
  SYCL_SCOPE_ELEMENT(w, 3)
  SYCL_SCOPE_ELEMENT(r, 0)
  SYCL_SCOPE_ELEMENT(g, 1)
  SYCL_SCOPE_ELEMENT(b, 2)
  SYCL_SCOPE_ELEMENT(a, 3)
  SYCL_SCOPE_ELEMENT(s0, 0)
  SYCL_SCOPE_ELEMENT(s1, 1)
  SYCL_SCOPE_ELEMENT(s2, 2)
  SYCL_SCOPE_ELEMENT(s3, 3)
  SYCL_SCOPE_ELEMENT(s4, 4)
  SYCL_SCOPE_ELEMENT(s5, 5)
  SYCL_SCOPE_ELEMENT(s6, 6)
  SYCL_SCOPE_ELEMENT(s7, 7)
  SYCL_SCOPE_ELEMENT(s8, 8)
  SYCL_SCOPE_ELEMENT(s9, 9)
  SYCL_SCOPE_ELEMENT(sA, 10)
  SYCL_SCOPE_ELEMENT(sB, 11)
  SYCL_SCOPE_ELEMENT(sC, 12)
  SYCL_SCOPE_ELEMENT(sD, 13)
  SYCL_SCOPE_ELEMENT(sE, 14)
  SYCL_SCOPE_ELEMENT(sF, 15)
  SYCL_SCOPE_MEMBER(lo, every<0, 1>(self(), half_of()))
  SYCL_SCOPE_MEMBER(hi, every<(N + 1) / 2, 1>(self(), half_of()))
  SYCL_SCOPE_MEMBER(even, every<0, 2>(self(), half_of()))
  SYCL_SCOPE_MEMBER(odd, every<1, 2>(self(), half_of()))

#undef SYCL_SCOPE_ELEMENT
#undef SYCL_SCOPE_MEMBER
};

// A view of some elements of a vec, which may be const. It shares the operators of the vec that it converts to.
template <class Vec, int... Indexes>
class swizzle_view : public vec_members<swizzle_view<Vec, Indexes...>, typename Vec::value_type, sizeof...(Indexes)>,
                     elementwise_operators<vec<typename Vec::value_type, sizeof...(Indexes)>> {
  using T = typename Vec::value_type;
  static constexpr int N = sizeof...(Indexes);
  using Value = vec<T, N>;
  static_assert(((Indexes >= 0 && Indexes < int(Vec::size())) && ...),
                "this swizzle names an element that the vec lacks");

  static constexpr int source_of(int index) {
    int at = 0;
    return ((at++ == index ? Indexes : 0) + ...);
  }

public:
  explicit constexpr swizzle_view(Vec &vector) : vector_(&vector) {}
  swizzle_view(const swizzle_view &) = default;

  constexpr operator Value() const { return Value(vector_->values_[Indexes]...); }
  constexpr operator std::conditional_t<N == 1, T, no_conversion>() const { return (*this)[0]; }

  constexpr auto &operator[](int index) const { return vector_->values_[source_of(index)]; }
  template <int Index> constexpr auto &detail_element() const {
    static_assert(Index < N, "this swizzle has too few elements for that name");
    return (*this)[Index];
  }
  template <int... Chosen> constexpr auto swizzle() const {
    static_assert(((Chosen >= 0 && Chosen < N) && ...), "this swizzle names an element that the vec lacks");
    return swizzle_view<Vec, source_of(Chosen)...>(*vector_);
  }

  constexpr const swizzle_view &operator=(const swizzle_view &other) const { return assign(other); }
  constexpr const swizzle_view &operator=(const Value &value) const { return assign(value); }
  template <class Other, require<is_vector<Other> || is_scalar_for<Other, T>> = 0>
  constexpr const swizzle_view &operator=(const Other &other) const {
    if constexpr (is_vector<Other>)
      return assign(other);
    else
      return assign(Value(T(other)));
  }

#define SYCL_SCOPE_COMPOUND(OP)                                                                                        \
  template <class Other> constexpr const swizzle_view &operator OP##=(const Other &other) const {                      \
    return assign(Value(*this) OP other);                                                                              \
  }
  SYCL_SCOPE_COMPOUND(+)
  SYCL_SCOPE_COMPOUND(-)
  SYCL_SCOPE_COMPOUND(*)
  SYCL_SCOPE_COMPOUND(/)
  SYCL_SCOPE_COMPOUND(%)
  SYCL_SCOPE_COMPOUND(&)
  SYCL_SCOPE_COMPOUND(|)
  SYCL_SCOPE_COMPOUND(^)
  SYCL_SCOPE_COMPOUND(<<)
  SYCL_SCOPE_COMPOUND(>>)
#undef SYCL_SCOPE_COMPOUND

  constexpr const swizzle_view &operator++() const { return *this += 1; }
  constexpr const swizzle_view &operator--() const { return *this -= 1; }
  constexpr Value operator++(int) const { return exchange(Value(*this) + 1); }
  constexpr Value operator--(int) const { return exchange(Value(*this) - 1); }

private:
  // `value` is a copy, because it may come from the vec that is being written.
  constexpr const swizzle_view &assign(Value value) const {
    static_assert(!std::is_const_v<Vec>, "cannot assign to a swizzle of a const vec");
    static_assert(((1 << Indexes) + ...) == ((1 << Indexes) | ...),
                  "cannot assign to a swizzle that repeats an element");
    int at = 0;
    ((vector_->values_[Indexes] = value.values_[at++]), ...);
    return *this;
  }
  constexpr Value exchange(Value value) const {
    Value old = *this;
    assign(value);
    return old;
  }

  Vec *vector_;
};

// xy(), zyx(), bgra() and so on. A program should ask for them with SYCL_SIMPLE_SWIZZLES, but these headers are
// precompiled before it can.
template <class Vec, bool Present> class simple_swizzles {};

template <class Vec> class simple_swizzles<Vec, true> {
public:
#define SYCL_SCOPE_SWIZZLE(NAME, ...)                                                                                  \
  template <class V = Vec> constexpr swizzle_view<V, __VA_ARGS__> NAME() {                                             \
    return swizzle_view<V, __VA_ARGS__>(static_cast<V &>(*this));                                                      \
  }                                                                                                                    \
  template <class V = const Vec> constexpr swizzle_view<V, __VA_ARGS__> NAME() const {                                 \
    return swizzle_view<V, __VA_ARGS__>(static_cast<V &>(*this));                                                      \
  }
// A macro cannot use itself, so each length has its own.
#define SYCL_SCOPE_FROM_3(A, B, C, D, NAME, ...)                                                                       \
  SYCL_SCOPE_SWIZZLE(NAME, __VA_ARGS__)                                                                                \
  SYCL_SCOPE_SWIZZLE(NAME##A, __VA_ARGS__, 0)                                                                          \
  SYCL_SCOPE_SWIZZLE(NAME##B, __VA_ARGS__, 1)                                                                          \
  SYCL_SCOPE_SWIZZLE(NAME##C, __VA_ARGS__, 2)                                                                          \
  SYCL_SCOPE_SWIZZLE(NAME##D, __VA_ARGS__, 3)
#define SYCL_SCOPE_FROM_2(A, B, C, D, NAME, ...)                                                                       \
  SYCL_SCOPE_SWIZZLE(NAME, __VA_ARGS__)                                                                                \
  SYCL_SCOPE_FROM_3(A, B, C, D, NAME##A, __VA_ARGS__, 0)                                                               \
  SYCL_SCOPE_FROM_3(A, B, C, D, NAME##B, __VA_ARGS__, 1)                                                               \
  SYCL_SCOPE_FROM_3(A, B, C, D, NAME##C, __VA_ARGS__, 2)                                                               \
  SYCL_SCOPE_FROM_3(A, B, C, D, NAME##D, __VA_ARGS__, 3)
#define SYCL_SCOPE_FROM_1(A, B, C, D, NAME, INDEX)                                                                     \
  SYCL_SCOPE_FROM_2(A, B, C, D, NAME##A, INDEX, 0)                                                                     \
  SYCL_SCOPE_FROM_2(A, B, C, D, NAME##B, INDEX, 1)                                                                     \
  SYCL_SCOPE_FROM_2(A, B, C, D, NAME##C, INDEX, 2)                                                                     \
  SYCL_SCOPE_FROM_2(A, B, C, D, NAME##D, INDEX, 3)
#define SYCL_SCOPE_ALL(A, B, C, D)                                                                                     \
  SYCL_SCOPE_FROM_1(A, B, C, D, A, 0)                                                                                  \
  SYCL_SCOPE_FROM_1(A, B, C, D, B, 1)                                                                                  \
  SYCL_SCOPE_FROM_1(A, B, C, D, C, 2)                                                                                  \
  SYCL_SCOPE_FROM_1(A, B, C, D, D, 3)

  SYCL_SCOPE_ALL(x, y, z, w)
  SYCL_SCOPE_ALL(r, g, b, a)

#undef SYCL_SCOPE_ALL
#undef SYCL_SCOPE_FROM_1
#undef SYCL_SCOPE_FROM_2
#undef SYCL_SCOPE_FROM_3
#undef SYCL_SCOPE_SWIZZLE
};

} // namespace sycl::detail
