// The constructors and state of every accessor to a buffer.
#pragma once
#include <sycl/detail/abi.hpp>
#include <sycl/detail/accessor_base.hpp>
#include <sycl/detail/buffer_base.hpp>
#include <sycl/properties.hpp>

namespace sycl {

class handler;
template <class T, int Dimensions, class AllocatorT> class buffer;

template <access_mode Mode, target Target> struct mode_target_tag_t { explicit mode_target_tag_t() = default; };
template <access_mode Mode> using mode_tag_t = mode_target_tag_t<Mode, target::device>;

namespace detail {

// Checks the request, adds it to the command group if there is one, and returns the buffer's address.
// The group keeps `buffer` until it has been submitted, even if the command group function destroys its own.
void *open_access(const access_request &request, handler *cgh, const buffer_base *buffer = nullptr);
// Blocks until the host may use the buffer, which it may for as long as the result lives.
reference lock_for_host(const access_request &request, const buffer_base &buffer);

struct no_lock {};

template <class DataT, access_mode Mode, target Target>
using accessed = std::conditional_t<Mode == access_mode::read || Target == target::constant_buffer, const DataT, DataT>;

template <class DataT, int Dimensions, access_mode Mode, target Target>
class buffer_accessor
    : public accessor_base<accessed<DataT, Mode, Target>, Dimensions, true,
                           element_reference<accessed<DataT, Mode, Target>, Mode, access::address_space::global_space>>,
      public with_properties<buffer_accessor<DataT, Dimensions, Mode, Target>> {
  static_assert(!std::is_const_v<DataT> || Mode == access_mode::read, "an accessor to const data must be read-only");

  static constexpr bool blocks = Target == target::host_buffer;
  static constexpr int mode_flags =
      (Mode == access_mode::write || Mode == access_mode::discard_write ? 0 : access_reads) |
      (std::is_const_v<accessed<DataT, Mode, Target>> ? 0 : access_writes) |
      (Mode == access_mode::discard_write || Mode == access_mode::discard_read_write ? access_no_init : 0) |
      (blocks || Target == target::host_task ? access_on_host : 0);

  template <class T, class A> using source = buffer<T, rank<Dimensions>, A>;
  using extent = range<rank<Dimensions>>;
  using index = id<rank<Dimensions>>;
  using tag = mode_target_tag_t<Mode, Target == target::host_task ? Target : target::device>;
  using list = property_list;

  template <class T, access_mode M>
  static constexpr bool converts_from = std::is_same_v<const T, const DataT> &&
                                        (M == Mode || (Mode == access_mode::read && M == access_mode::read_write));

public:
  static constexpr std::uint32_t accepted_properties = property::no_init::mask;

  buffer_accessor() = default;

  template <class T, class A> buffer_accessor(source<T, A> &from, const list &properties = {}) {
    open(from, nullptr, nullptr, nullptr, properties);
  }
  template <class T, class A> buffer_accessor(source<T, A> &from, tag, const list &properties = {}) {
    open(from, nullptr, nullptr, nullptr, properties);
  }
  template <class T, class A> buffer_accessor(source<T, A> &from, extent size, const list &properties = {}) {
    open(from, nullptr, &size, nullptr, properties);
  }
  template <class T, class A> buffer_accessor(source<T, A> &from, extent size, tag, const list &properties = {}) {
    open(from, nullptr, &size, nullptr, properties);
  }
  template <class T, class A>
  buffer_accessor(source<T, A> &from, extent size, index offset, const list &properties = {}) {
    open(from, nullptr, &size, &offset, properties);
  }
  template <class T, class A>
  buffer_accessor(source<T, A> &from, extent size, index offset, tag, const list &properties = {}) {
    open(from, nullptr, &size, &offset, properties);
  }

  template <class T, class A> buffer_accessor(source<T, A> &from, handler &cgh, const list &properties = {}) {
    open(from, &cgh, nullptr, nullptr, properties);
  }
  template <class T, class A> buffer_accessor(source<T, A> &from, handler &cgh, tag, const list &properties = {}) {
    open(from, &cgh, nullptr, nullptr, properties);
  }
  template <class T, class A>
  buffer_accessor(source<T, A> &from, handler &cgh, extent size, const list &properties = {}) {
    open(from, &cgh, &size, nullptr, properties);
  }
  template <class T, class A>
  buffer_accessor(source<T, A> &from, handler &cgh, extent size, tag, const list &properties = {}) {
    open(from, &cgh, &size, nullptr, properties);
  }
  template <class T, class A>
  buffer_accessor(source<T, A> &from, handler &cgh, extent size, index offset, const list &properties = {}) {
    open(from, &cgh, &size, &offset, properties);
  }
  template <class T, class A>
  buffer_accessor(source<T, A> &from, handler &cgh, extent size, index offset, tag, const list &properties = {}) {
    open(from, &cgh, &size, &offset, properties);
  }

  template <class T, access_mode M, require<converts_from<T, M>> = 0>
  buffer_accessor(const buffer_accessor<T, Dimensions, M, Target> &other)
      : buffer_(other.buffer_), flags_(other.flags_), lock_(other.lock_) {
    this->data_ = const_cast<DataT *>(other.data_);
    this->extent_ = other.extent_;
    this->range_ = other.range_;
    this->offset_ = other.offset_;
  }

  index get_offset() const { return this->offset_; }
  bool is_placeholder() const { return (flags_ & access_unbound) != 0; }

  property_list properties() const { return flags_ & access_no_init ? property_list(no_init) : property_list(); }
  size_t identity() const noexcept { return reinterpret_cast<size_t>(this->data_); }
  access_request request() const {
    return {buffer_,
            flags_,
            sizeof(DataT),
            rank<Dimensions>,
            this->extent_.values_,
            this->range_.values_,
            this->offset_.values_};
  }

  friend bool operator==(const buffer_accessor &lhs, const buffer_accessor &rhs) {
    return lhs.data_ == rhs.data_ && lhs.range_ == rhs.range_ && lhs.offset_ == rhs.offset_ && lhs.flags_ == rhs.flags_;
  }
  friend bool operator!=(const buffer_accessor &lhs, const buffer_accessor &rhs) { return !(lhs == rhs); }

private:
  template <class, int, access_mode, target> friend class buffer_accessor;

  template <class T, class A, class Handler>
  void open(source<T, A> &from, Handler cgh, const extent *size, const index *offset, const list &properties) {
    static_assert(std::is_same_v<const T, const DataT>, "an accessor must have its buffer's element type");
    static_assert(!std::is_const_v<T> || Mode == access_mode::read, "a buffer of const elements can only be read");
    static_assert(!blocks || std::is_null_pointer_v<Handler>,
                  "a host accessor takes no handler; in a host task, use an accessor with a tag such as "
                  "sycl::read_write_host_task");
    this->extent_ = from.get_range();
    if constexpr (Dimensions == 0)
      this->range_.values_[0] = 1;
    else
      this->range_ = size ? *size : this->extent_;
    if (offset)
      this->offset_ = *offset;
    buffer_ = from.identity();
    flags_ = mode_flags | (properties.has_property<property::no_init>() ? access_no_init : 0) |
             (std::is_null_pointer_v<Handler> && !blocks ? access_unbound : 0);
    this->data_ = static_cast<DataT *>(open_access(request(), cgh, &from));
    if constexpr (blocks)
      lock_ = lock_for_host(request(), from);
  }

  size_t buffer_ = 0;
  int flags_ = 0;
  // Only host accessors have a lock, so the others are trivially copyable.
  [[no_unique_address]] std::conditional_t<blocks, detail::reference, no_lock> lock_;
};

} // namespace detail
} // namespace sycl
