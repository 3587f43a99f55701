// Walks, in row-major order, an accessor whose elements need not be contiguous.
#pragma once
#include <iterator>
#include <sycl/index_space.hpp>

namespace sycl::detail {

template <class T, int Dimensions> class accessor_iterator {
public:
  using iterator_category = std::random_access_iterator_tag;
  using value_type = std::remove_const_t<T>;
  using difference_type = std::ptrdiff_t;
  using pointer = T *;
  using reference = T &;

  accessor_iterator() = default;
  // `first` is the element at the accessor's offset.
  accessor_iterator(T *first, range<Dimensions> extent, range<Dimensions> size, difference_type position)
      : first_(first), extent_(extent), range_(size), position_(position) {}
  operator accessor_iterator<const T, Dimensions>() const { return {first_, extent_, range_, position_}; }

  reference operator[](difference_type distance) const {
    return first_[linearize(delinearize(position_ + distance, range_), extent_)];
  }
  reference operator*() const { return (*this)[0]; }
  pointer operator->() const { return &(*this)[0]; }

  accessor_iterator &operator+=(difference_type distance) {
    position_ += distance;
    return *this;
  }
  accessor_iterator &operator-=(difference_type distance) { return *this += -distance; }
  accessor_iterator &operator++() { return *this += 1; }
  accessor_iterator &operator--() { return *this -= 1; }
  accessor_iterator operator++(int) { return ++*this - 1; }
  accessor_iterator operator--(int) { return --*this + 1; }

  friend accessor_iterator operator+(accessor_iterator at, difference_type distance) { return at += distance; }
  friend accessor_iterator operator+(difference_type distance, accessor_iterator at) { return at += distance; }
  friend accessor_iterator operator-(accessor_iterator at, difference_type distance) { return at -= distance; }

#define SYCL_SCOPE_BY_POSITION(RESULT, OP)                                                                             \
  friend RESULT operator OP(const accessor_iterator &lhs, const accessor_iterator &rhs) {                              \
    return lhs.position_ OP rhs.position_;                                                                             \
  }
  SYCL_SCOPE_BY_POSITION(difference_type, -)
  SYCL_SCOPE_BY_POSITION(bool, ==)
  SYCL_SCOPE_BY_POSITION(bool, !=)
  SYCL_SCOPE_BY_POSITION(bool, <)
  SYCL_SCOPE_BY_POSITION(bool, >)
  SYCL_SCOPE_BY_POSITION(bool, <=)
  SYCL_SCOPE_BY_POSITION(bool, >=)
#undef SYCL_SCOPE_BY_POSITION

private:
  T *first_ = nullptr;
  range<Dimensions> extent_;
  range<Dimensions> range_;
  difference_type position_ = 0;
};

} // namespace sycl::detail
