// multi_ptr and its aliases. All address spaces lie in one memory, so a decorated pointer is a plain one.
#pragma once
#include <cstddef>
#include <iterator>
#include <sycl/access.hpp>
#include <sycl/detail/intrinsics.hpp>
#include <sycl/index_space.hpp>
#include <type_traits>

namespace sycl {

template <class T> struct remove_decoration { using type = T; };
template <class T> using remove_decoration_t = typename remove_decoration<T>::type;

template <class T, access::address_space Space, access::decorated Decorated = access::decorated::legacy>
class multi_ptr {
  static constexpr bool is_legacy = Decorated == access::decorated::legacy;
  static constexpr bool includes(access::address_space other) {
    return other == Space || Space == access::address_space::generic_space;
  }
  template <class U, access::address_space Other>
  static constexpr bool widens = includes(Other) && std::is_convertible_v<U *, T *>;
  template <class U, access::address_space Other>
  static constexpr bool narrows = !widens<U, Other> && (Other == Space || Other == addrspace_generic) &&
                                  (std::is_void_v<U> || std::is_convertible_v<U *, T *>);

public:
  static constexpr bool is_decorated = Decorated == access::decorated::yes;
  static constexpr access::address_space address_space = Space;

  using value_type = T;
  using element_type = T;
  using pointer = T *;
  using reference = std::add_lvalue_reference_t<T>;
  using iterator_category = std::random_access_iterator_tag;
  using difference_type = std::ptrdiff_t;
  using pointer_t = pointer;
  using const_pointer_t = const T *;
  using reference_t = reference;
  using const_reference_t = std::add_lvalue_reference_t<const T>;

  multi_ptr() : pointer_(nullptr) {}
  multi_ptr(std::nullptr_t) : pointer_(nullptr) {}
  template <bool Legacy = is_legacy, detail::require<Legacy> = 0> multi_ptr(T *address) : pointer_(address) {}
  template <bool Legacy = is_legacy, detail::require<!Legacy> = 0> explicit multi_ptr(T *address) : pointer_(address) {}

  template <class U, access::address_space Other, access::decorated D, detail::require<widens<U, Other>> = 0>
  multi_ptr(const multi_ptr<U, Other, D> &other) : pointer_(other.get()) {}
  template <class U, access::address_space Other, access::decorated D, detail::require<narrows<U, Other>> = 0>
  explicit multi_ptr(const multi_ptr<U, Other, D> &other) : pointer_(static_cast<T *>(other.get())) {}

  template <class Accessor, class Pointer = decltype(std::declval<const Accessor &>().get_pointer()),
            detail::require<widens<typename Pointer::value_type, Pointer::address_space>> = 0>
  multi_ptr(const Accessor &accessor) : pointer_(accessor.get_pointer().get()) {}

  reference operator*() const { return *pointer_; }
  reference operator[](difference_type index) const { return pointer_[index]; }
  pointer operator->() const { return pointer_; }
  pointer get() const { return pointer_; }
  pointer get_raw() const { return pointer_; }
  pointer get_decorated() const { return pointer_; }
  // Comparisons and differences go through this conversion too.
  operator pointer() const { return pointer_; }
  void prefetch(size_t) const {}

  friend multi_ptr &operator++(multi_ptr &at) { return at += 1; }
  friend multi_ptr &operator--(multi_ptr &at) { return at -= 1; }
  friend multi_ptr operator++(multi_ptr &at, int) { return multi_ptr(at.pointer_++); }
  friend multi_ptr operator--(multi_ptr &at, int) { return multi_ptr(at.pointer_--); }
  friend multi_ptr &operator+=(multi_ptr &at, difference_type count) { return at = at + count; }
  friend multi_ptr &operator-=(multi_ptr &at, difference_type count) { return at = at - count; }
  friend multi_ptr operator+(const multi_ptr &at, difference_type count) { return multi_ptr(at.pointer_ + count); }
  friend multi_ptr operator-(const multi_ptr &at, difference_type count) { return multi_ptr(at.pointer_ - count); }

private:
  T *pointer_;
};

template <class Accessor, class Pointer = decltype(std::declval<const Accessor &>().get_pointer())>
multi_ptr(const Accessor &) -> multi_ptr<typename Pointer::value_type, Pointer::address_space, access::decorated::no>;

template <access::address_space Space, access::decorated Decorated, class T>
multi_ptr<T, Space, Decorated> address_space_cast(T *pointer) {
  if constexpr (Space == addrspace_global || Space == addrspace_local || Space == addrspace_private)
    if (detail::__scope_on_device())
      if (detail::__scope_space_of(const_cast<const std::remove_cv_t<T> *>(pointer)) != int(Space))
        return nullptr;
  return multi_ptr<T, Space, Decorated>(pointer);
}

template <class T, access::address_space Space, access::decorated Decorated = access::decorated::legacy>
multi_ptr<T, Space, Decorated> make_ptr(T *pointer) {
  return multi_ptr<T, Space, Decorated>(pointer);
}

template <class T, access::decorated Decorated = access::decorated::legacy>
using global_ptr = multi_ptr<T, addrspace_global, Decorated>;
template <class T, access::decorated Decorated = access::decorated::legacy>
using local_ptr = multi_ptr<T, addrspace_local, Decorated>;
template <class T, access::decorated Decorated = access::decorated::legacy>
using private_ptr = multi_ptr<T, addrspace_private, Decorated>;
template <class T, access::decorated Decorated = access::decorated::legacy>
using generic_ptr = multi_ptr<T, addrspace_generic, Decorated>;
template <class T> using constant_ptr = multi_ptr<T, access::address_space::constant_space>;

template <class T> using raw_global_ptr = global_ptr<T, access::decorated::no>;
template <class T> using raw_local_ptr = local_ptr<T, access::decorated::no>;
template <class T> using raw_private_ptr = private_ptr<T, access::decorated::no>;
template <class T> using raw_generic_ptr = generic_ptr<T, access::decorated::no>;

template <class T> using decorated_global_ptr = global_ptr<T, access::decorated::yes>;
template <class T> using decorated_local_ptr = local_ptr<T, access::decorated::yes>;
template <class T> using decorated_private_ptr = private_ptr<T, access::decorated::yes>;
template <class T> using decorated_generic_ptr = generic_ptr<T, access::decorated::yes>;

namespace detail {
template <class T> inline constexpr bool is_multi_ptr = false;
template <class T, access::address_space Space, access::decorated Decorated>
inline constexpr bool is_multi_ptr<multi_ptr<T, Space, Decorated>> = true;
} // namespace detail

} // namespace sycl
