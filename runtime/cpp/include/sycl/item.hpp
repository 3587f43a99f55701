// item: a work-item of a parallel_for over a plain range.
#pragma once
#include <sycl/index_space.hpp>

namespace sycl {

namespace detail {
// Marks the constructors that only our headers may call.
struct internal {};
} // namespace detail

template <int Dimensions, bool WithOffset> class item {
public:
  static constexpr int dimensions = Dimensions;

  item() = delete;
  item(detail::internal, id<Dimensions> index, range<Dimensions> extent, id<Dimensions> offset = {}) noexcept
      : id_(index), range_(extent), offset_(offset) {}
  template <bool Other, detail::require<Other != WithOffset> = 0>
  item(const item<Dimensions, Other> &other) noexcept
      : id_(other.get_id()), range_(other.get_range()), offset_(other.get_offset()) {}

  id<Dimensions> get_id() const noexcept { return id_; }
  size_t get_id(int dimension) const noexcept SYCL_SCOPE_CHECK_DIMENSION { return id_.values_[dimension]; }
  size_t operator[](int dimension) const noexcept SYCL_SCOPE_CHECK_DIMENSION { return id_.values_[dimension]; }
  range<Dimensions> get_range() const noexcept { return range_; }
  size_t get_range(int dimension) const noexcept SYCL_SCOPE_CHECK_DIMENSION { return range_.values_[dimension]; }
  id<Dimensions> get_offset() const noexcept { return offset_; }
  size_t get_offset(int dimension) const noexcept SYCL_SCOPE_CHECK_DIMENSION { return offset_.values_[dimension]; }
  size_t get_linear_id() const noexcept { return detail::linearize(id_ - offset_, range_); }

  operator std::conditional_t<Dimensions == 1, size_t, detail::no_conversion>() const noexcept {
    return id_.values_[0];
  }

  friend bool operator==(const item &lhs, const item &rhs) noexcept {
    return lhs.id_ == rhs.id_ && lhs.range_ == rhs.range_ && lhs.offset_ == rhs.offset_;
  }
  friend bool operator!=(const item &lhs, const item &rhs) noexcept { return !(lhs == rhs); }

private:
  id<Dimensions> id_;
  range<Dimensions> range_;
  id<Dimensions> offset_;
};

} // namespace sycl
