// What all accessors share: layout, subscripts and the container interface.
// Kernels inline the subscripts, so those make no call that they can avoid.
#pragma once
#include <iterator>
#include <limits>
#include <sycl/access.hpp>
#include <sycl/detail/accessor_iterator.hpp>
#include <sycl/detail/intrinsics.hpp>
#include <sycl/index_space.hpp>
#include <sycl/multi_ptr.hpp>

namespace sycl {

template <class T, access::address_space Space> class atomic;

namespace detail {

template <class T>
inline constexpr access_mode default_mode = std::is_const_v<T> ? access_mode::read : access_mode::read_write;

// An accessor with no dimensions is laid out as one of a single element.
template <int Dimensions> inline constexpr int rank = Dimensions == 0 ? 1 : Dimensions;

template <class T, access::address_space Space> struct atomic_element : atomic<T, Space> {
  explicit atomic_element(T &element) : atomic<T, Space>(multi_ptr<T, Space>(&element)) {}
};

// What a subscript gives.
template <class T, access_mode Mode, access::address_space Space>
using element_reference = std::conditional_t<Mode == access_mode::atomic, atomic_element<T, Space>, T &>;

// The debugger and the checkers read these members by name.
template <class T, int Rank, bool Ranged> struct accessor_layout {
  // The first element of the buffer, whatever the offset.
  T *data_ = nullptr;
  range<Rank> extent_;
  range<Rank> range_;
  id<Rank> offset_;
};

template <class T, int Rank> struct accessor_layout<T, Rank, false> {
  T *data_ = nullptr;
  range<Rank> range_;
};

// What is left of a subscript when only its last index is missing.
template <class T, class Reference, int Dimension> struct accessor_row {
  Reference operator[](size_t index) const {
    return static_cast<Reference>(*static_cast<T *>(__scope_subscript(first + index, Dimension, index, size)));
  }
  T *first;
  size_t size;
};

template <class T, class Reference> struct accessor_plane {
  accessor_row<T, Reference, 2> operator[](size_t index) const {
    return {static_cast<T *>(__scope_subscript(first + index * stride, 1, index, rows)), columns};
  }
  T *first;
  size_t rows;
  size_t columns;
  size_t stride;
};

template <class T, int Dimensions, bool Ranged, class Reference>
class accessor_elements : public accessor_layout<T, Dimensions, Ranged> {
public:
  Reference operator[](id<Dimensions> index) const {
    const size_t *at = index.values_, *size = this->range_.values_;
    size_t linear = at[0];
    if constexpr (Ranged) {
      linear += this->offset_.values_[0];
      if constexpr (Dimensions > 1)
        linear = linear * this->extent_.values_[1] + this->offset_.values_[1] + at[1];
      if constexpr (Dimensions > 2)
        linear = linear * this->extent_.values_[2] + this->offset_.values_[2] + at[2];
    } else {
      if constexpr (Dimensions > 1)
        linear = linear * size[1] + at[1];
      if constexpr (Dimensions > 2)
        linear = linear * size[2] + at[2];
    }
    void *element = __scope_subscript(this->data_ + linear, 0, at[0], size[0]);
    if constexpr (Dimensions > 1)
      element = __scope_subscript(element, 1, at[1], size[1]);
    if constexpr (Dimensions > 2)
      element = __scope_subscript(element, 2, at[2], size[2]);
    return static_cast<Reference>(*static_cast<T *>(element));
  }

  // An item<1> converts to both an id and a size_t.
  template <bool WithOffset> Reference operator[](const item<Dimensions, WithOffset> &index) const {
    return (*this)[index.get_id()];
  }

  decltype(auto) operator[](size_t index) const {
    const size_t *size = this->range_.values_, *extent = size;
    size_t linear = index;
    if constexpr (Ranged) {
      extent = this->extent_.values_;
      linear += this->offset_.values_[0];
    }
    if constexpr (Dimensions > 1) {
      linear *= extent[1];
      if constexpr (Ranged)
        linear += this->offset_.values_[1];
    }
    if constexpr (Dimensions > 2) {
      linear *= extent[2];
      if constexpr (Ranged)
        linear += this->offset_.values_[2];
    }
    T *first = static_cast<T *>(__scope_subscript(this->data_ + linear, 0, index, size[0]));
    if constexpr (Dimensions == 1)
      return static_cast<Reference>(*first);
    else if constexpr (Dimensions == 2)
      return accessor_row<T, Reference, 1>{first, size[1]};
    else
      return accessor_plane<T, Reference>{first, size[1], size[2], extent[2]};
  }

  range<Dimensions> get_range() const { return this->range_; }
};

template <class T, bool Ranged, class Reference>
class accessor_elements<T, 0, Ranged, Reference> : public accessor_layout<T, 1, Ranged> {
public:
  operator Reference() const { return static_cast<Reference>(*this->data_); }
};

template <class T, int Dimensions, bool Ranged, class Reference>
class accessor_base : public accessor_elements<T, Dimensions, Ranged, Reference> {
  static_assert(Dimensions >= 0 && Dimensions <= 3, "an accessor has 0 to 3 dimensions");
  static constexpr bool contiguous = !Ranged || Dimensions < 2;
  template <class U> using iterator_to = std::conditional_t<contiguous, U *, accessor_iterator<U, Dimensions>>;

public:
  using value_type = T;
  using reference = T &;
  using const_reference = const T &;
  using iterator = iterator_to<T>;
  using const_iterator = iterator_to<const T>;
  using reverse_iterator = std::reverse_iterator<iterator>;
  using const_reverse_iterator = std::reverse_iterator<const_iterator>;
  using difference_type = std::ptrdiff_t;
  using size_type = size_t;

  size_t size() const noexcept { return this->range_.size(); }
  size_t byte_size() const noexcept { return size() * sizeof(T); }
  size_t max_size() const noexcept { return std::numeric_limits<difference_type>::max() / sizeof(T); }
  size_t get_count() const noexcept { return size(); }
  size_t get_size() const noexcept { return byte_size(); }
  bool empty() const noexcept { return size() == 0; }

  iterator begin() const noexcept {
    if constexpr (!Ranged)
      return this->data_;
    else if constexpr (contiguous)
      return this->data_ + this->offset_.values_[0];
    else
      return {this->data_ + linearize(this->offset_, this->extent_), this->extent_, this->range_, 0};
  }
  iterator end() const noexcept { return begin() + size(); }
  const_iterator cbegin() const noexcept { return begin(); }
  const_iterator cend() const noexcept { return end(); }
  reverse_iterator rbegin() const noexcept { return reverse_iterator(end()); }
  reverse_iterator rend() const noexcept { return reverse_iterator(begin()); }
  const_reverse_iterator crbegin() const noexcept { return const_reverse_iterator(cend()); }
  const_reverse_iterator crend() const noexcept { return const_reverse_iterator(cbegin()); }
};

} // namespace detail
} // namespace sycl

// The members that must name the accessor's own class. An accessor with no dimensions is assigned like its element.
#define SYCL_SCOPE_ACCESSOR_MEMBERS(CLASS)                                                                             \
  template <int D = Dimensions, detail::require<D == 0> = 0>                                                           \
  const CLASS &operator=(const std::remove_const_t<DataT> &value) const {                                              \
    *this->data_ = value;                                                                                              \
    return *this;                                                                                                      \
  }                                                                                                                    \
  void swap(CLASS &other) { std::swap(*this, other); }
