// span: C++20's view of contiguous elements, also for C++17.
#pragma once
#include <array>
#include <cstddef>
#include <iterator>
#include <sycl/detail/intrinsics.hpp>
#include <sycl/index_space.hpp>

namespace sycl {

inline constexpr size_t dynamic_extent = size_t(-1);

template <class T, size_t Extent = dynamic_extent> class span {
  template <class U> static constexpr bool views = std::is_convertible_v<U (*)[], T (*)[]>;
  template <class Range> using element_of = std::remove_pointer_t<decltype(std::data(std::declval<Range &>()))>;

public:
  using element_type = T;
  using value_type = std::remove_cv_t<T>;
  using size_type = size_t;
  using difference_type = std::ptrdiff_t;
  using pointer = T *;
  using const_pointer = const T *;
  using reference = T &;
  using const_reference = const T &;
  using iterator = T *;
  using reverse_iterator = std::reverse_iterator<iterator>;
  static constexpr size_t extent = Extent;

  template <size_t E = Extent, detail::require<E == 0 || E == dynamic_extent> = 0>
  constexpr span() noexcept : data_(nullptr), size_(0) {}
  constexpr span(T *first, size_t count) : data_(first), size_(count) {}
  template <class End, detail::require<views<End>> = 0>
  constexpr span(T *first, End *last) : data_(first), size_(last - first) {}
  // An array, a container or another span.
  template <class Range, detail::require<views<element_of<Range>>> = 0>
  constexpr span(Range &&elements) : data_(std::data(elements)), size_(std::size(elements)) {}

  constexpr T *data() const noexcept { return data_; }
  constexpr size_t size() const noexcept { return Extent == dynamic_extent ? size_ : Extent; }
  constexpr size_t size_bytes() const noexcept { return size() * sizeof(T); }
  constexpr bool empty() const noexcept { return size() == 0; }

  constexpr T &operator[](size_t index) const {
    if (__builtin_is_constant_evaluated())
      return data_[index];
    return *static_cast<T *>(detail::__scope_subscript(const_cast<value_type *>(data_ + index), 0, index, size()));
  }
  constexpr T &front() const { return (*this)[0]; }
  constexpr T &back() const { return (*this)[size() - 1]; }

  constexpr iterator begin() const noexcept { return data_; }
  constexpr iterator end() const noexcept { return data_ + size(); }
  constexpr reverse_iterator rbegin() const noexcept { return reverse_iterator(end()); }
  constexpr reverse_iterator rend() const noexcept { return reverse_iterator(begin()); }

  constexpr span<T> first(size_t count) const { return {data_, count}; }
  constexpr span<T> last(size_t count) const { return {end() - count, count}; }
  constexpr span<T> subspan(size_t offset, size_t count = dynamic_extent) const {
    return {data_ + offset, count == dynamic_extent ? size() - offset : count};
  }
  template <size_t Count> constexpr span<T, Count> first() const { return first(Count); }
  template <size_t Count> constexpr span<T, Count> last() const { return last(Count); }
  template <size_t Offset, size_t Count = dynamic_extent>
  constexpr span<T, Count == dynamic_extent && Extent != dynamic_extent ? Extent - Offset : Count> subspan() const {
    return subspan(Offset, Count);
  }

private:
  T *data_;
  size_t size_;
};

template <class T, class EndOrCount> span(T *, EndOrCount) -> span<T>;
template <class T, size_t N> span(T (&)[N]) -> span<T, N>;
template <class T, size_t N> span(std::array<T, N> &) -> span<T, N>;
template <class T, size_t N> span(const std::array<T, N> &) -> span<const T, N>;
template <class Range> span(Range &) -> span<std::remove_pointer_t<decltype(std::declval<Range &>().data())>>;
template <class T, size_t Extent> span(span<T, Extent> &) -> span<T, Extent>;

template <class T, size_t Extent>
span<const std::byte, Extent == dynamic_extent ? Extent : Extent * sizeof(T)> as_bytes(span<T, Extent> view) noexcept {
  return {reinterpret_cast<const std::byte *>(view.data()), view.size_bytes()};
}
template <class T, size_t Extent>
span<std::byte, Extent == dynamic_extent ? Extent : Extent * sizeof(T)>
as_writable_bytes(span<T, Extent> view) noexcept {
  return {reinterpret_cast<std::byte *>(view.data()), view.size_bytes()};
}

} // namespace sycl
