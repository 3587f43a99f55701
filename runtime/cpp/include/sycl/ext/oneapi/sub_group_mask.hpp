// oneAPI's ballot, and the mask that it gives: one bit for each work-item of a sub-group.
#pragma once
#include <sycl/group_algorithms.hpp>
#include <sycl/integer_functions.hpp>

#define SYCL_EXT_ONEAPI_SUB_GROUP_MASK 1

namespace sycl::ext::oneapi {

class sub_group_mask {
public:
  static constexpr size_t max_bits = 64;

  class reference {
  public:
    reference(sub_group_mask &mask, size_t index) : mask_(mask), index_(index) {}
    reference &operator=(bool value) { return mask_.set(index_, value), *this; }
    reference &operator=(const reference &other) { return *this = bool(other); }
    operator bool() const { return mask_.test(index_); }
    bool operator~() const { return !*this; }
    reference &flip() { return *this = !*this; }

  private:
    sub_group_mask &mask_;
    size_t index_;
  };

  sub_group_mask(detail::internal, uint64_t bits) : bits_(bits & ~uint64_t(0) >> (max_bits - size())) {}

  bool operator[](id<1> index) const { return test(index); }
  reference operator[](id<1> index) { return {*this, index}; }
  bool test(id<1> index) const { return (bits_ & bit(index)) != 0; }
  bool all() const { return count() == size(); }
  bool any() const { return bits_ != 0; }
  bool none() const { return bits_ == 0; }
  uint32_t count() const { return sycl::popcount(bits_); }
  uint32_t size() const { return detail::__scope_query(detail::query_sub_group_size, 0); }
  id<1> find_low() const { return none() ? size() : sycl::ctz(bits_); }
  id<1> find_high() const { return none() ? size() : max_bits - 1 - sycl::clz(bits_); }

  template <class T> void insert_bits(const T &bits, id<1> position = 0) {
    if constexpr (detail::is_vector<T>) {
      for (size_t i = 0; i < bits.size(); ++i)
        insert_bits(bits[i], position + i * 8 * sizeof bits[i]);
    } else {
      using Bits = std::make_unsigned_t<T>;
      *this = (*this & ~(with(Bits(-1)) << position)) | with(Bits(bits)) << position;
    }
  }
  template <class T> void extract_bits(T &bits, id<1> position = 0) const {
    if constexpr (detail::is_vector<T>) {
      for (size_t i = 0; i < bits.size(); ++i)
        extract_bits(bits[i], position + i * 8 * sizeof bits[i]);
    } else {
      bits = T((*this >> position).bits_);
    }
  }

  void set() { *this = ~with(0); }
  void set(id<1> index, bool value = true) { *this = with(value ? bits_ | bit(index) : bits_ & ~bit(index)); }
  void reset() { bits_ = 0; }
  void reset(id<1> index) { set(index, false); }
  void reset_low() { reset(find_low()); }
  void reset_high() { reset(find_high()); }
  void flip() { *this = ~*this; }
  void flip(id<1> index) { set(index, !test(index)); }

  bool operator==(sub_group_mask other) const { return bits_ == other.bits_; }
  bool operator!=(sub_group_mask other) const { return bits_ != other.bits_; }
  sub_group_mask operator~() const { return with(~bits_); }

#define SYCL_SCOPE_OPERATOR(OP, OPERAND, BITS)                                                                         \
  sub_group_mask operator OP(OPERAND rhs) const { return with(BITS); }                                                 \
  sub_group_mask &operator OP##=(OPERAND rhs) { return *this = *this OP rhs; }
  SYCL_SCOPE_OPERATOR(&, sub_group_mask, bits_ &rhs.bits_)
  SYCL_SCOPE_OPERATOR(|, sub_group_mask, bits_ | rhs.bits_)
  SYCL_SCOPE_OPERATOR(^, sub_group_mask, bits_ ^ rhs.bits_)
  SYCL_SCOPE_OPERATOR(<<, size_t, rhs < max_bits ? bits_ << rhs : 0)
  SYCL_SCOPE_OPERATOR(>>, size_t, rhs < max_bits ? bits_ >> rhs : 0)
#undef SYCL_SCOPE_OPERATOR

private:
  static sub_group_mask with(uint64_t bits) { return {detail::internal{}, bits}; }
  static uint64_t bit(size_t index) { return index < max_bits ? uint64_t(1) << index : 0; }

  uint64_t bits_;
};

template <class Group> sub_group_mask group_ballot(Group g, bool predicate = true) {
  static_assert(std::is_same_v<Group, sycl::sub_group>, "group_ballot takes a sub-group: pass item.get_sub_group()");
  uint64_t own = uint64_t(predicate) << sycl::detail::own_place(g);
  return {detail::internal{}, reduce_over_group(g, own, sycl::bit_or<uint64_t>())};
}

} // namespace sycl::ext::oneapi
