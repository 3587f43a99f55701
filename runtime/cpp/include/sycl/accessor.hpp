// Accessors to buffers: for commands, and for host code.
#pragma once
#include <sycl/detail/buffer_accessor.hpp>

namespace sycl {

inline constexpr mode_tag_t<access_mode::read> read_only{};
inline constexpr mode_tag_t<access_mode::write> write_only{};
inline constexpr mode_tag_t<access_mode::read_write> read_write{};
inline constexpr mode_target_tag_t<access_mode::read, target::host_task> read_only_host_task{};
inline constexpr mode_target_tag_t<access_mode::write, target::host_task> write_only_host_task{};
inline constexpr mode_target_tag_t<access_mode::read_write, target::host_task> read_write_host_task{};

template <class DataT, int Dimensions = 1, access_mode Mode = detail::default_mode<DataT>,
          target Target = target::device, access::placeholder = access::placeholder::false_t>
class accessor : public detail::buffer_accessor<DataT, Dimensions, Mode, Target> {
  using base = detail::buffer_accessor<DataT, Dimensions, Mode, Target>;
  static constexpr access::address_space space =
      Target == target::constant_buffer ? access::address_space::constant_space : access::address_space::global_space;

public:
  template <access::decorated Decorated> using accessor_ptr = multi_ptr<typename base::value_type, space, Decorated>;

  using base::base;
  accessor() = default;
  // Whether an accessor is a placeholder depends on its constructor, not on its type.
  accessor(const detail::exactly<base> &other) : base(other) {}

  SYCL_SCOPE_ACCESSOR_MEMBERS(accessor)

  auto get_pointer() const noexcept {
    if constexpr (Target == target::host_task || Target == target::host_buffer)
      return this->data_;
    else if constexpr (Target == target::constant_buffer)
      return constant_ptr<DataT>(const_cast<DataT *>(this->data_));
    else
      return accessor_ptr<access::decorated::legacy>(this->data_);
  }
  template <access::decorated Decorated> accessor_ptr<Decorated> get_multi_ptr() const noexcept {
    return accessor_ptr<Decorated>(this->data_);
  }
};

template <class DataT, int Dimensions = 1, access_mode Mode = detail::default_mode<DataT>>
class host_accessor : public detail::buffer_accessor<DataT, Dimensions, Mode, target::host_buffer> {
  using base = detail::buffer_accessor<DataT, Dimensions, Mode, target::host_buffer>;

public:
  using base::base;
  host_accessor() = default;

  SYCL_SCOPE_ACCESSOR_MEMBERS(host_accessor)

  typename base::value_type *get_pointer() const noexcept { return this->data_; }
};

// Each form of constructor, without a tag and with one. The arguments are the parameters that follow the buffer.
#define SYCL_SCOPE_ACCESSOR_GUIDES(...)                                                                                \
  template <class T, int D, class A>                                                                                   \
  accessor(buffer<T, D, A> &, __VA_ARGS__ const property_list & = {}) -> accessor<T, D>;                               \
  template <class T, int D, class A, access_mode Mode, target Target>                                                  \
  accessor(buffer<T, D, A> &, __VA_ARGS__ mode_target_tag_t<Mode, Target>, const property_list & = {})                 \
      -> accessor<T, D, Mode, Target>;
#define SYCL_SCOPE_GUIDES(...)                                                                                         \
  SYCL_SCOPE_ACCESSOR_GUIDES(__VA_ARGS__)                                                                              \
  SYCL_SCOPE_ACCESSOR_GUIDES(handler &, __VA_ARGS__)                                                                   \
  template <class T, int D, class A>                                                                                   \
  host_accessor(buffer<T, D, A> &, __VA_ARGS__ const property_list & = {}) -> host_accessor<T, D>;                     \
  template <class T, int D, class A, access_mode Mode>                                                                 \
  host_accessor(buffer<T, D, A> &, __VA_ARGS__ mode_tag_t<Mode>, const property_list & = {})                           \
      -> host_accessor<T, D, Mode>;

SYCL_SCOPE_GUIDES()
SYCL_SCOPE_GUIDES(detail::exactly<range<D>>, )
SYCL_SCOPE_GUIDES(detail::exactly<range<D>>, detail::exactly<id<D>>, )

#undef SYCL_SCOPE_GUIDES
#undef SYCL_SCOPE_ACCESSOR_GUIDES

} // namespace sycl

template <class T, int D, sycl::access_mode Mode, sycl::target Target, sycl::access::placeholder Placeholder>
struct std::hash<sycl::accessor<T, D, Mode, Target, Placeholder>> : sycl::detail::identity_hash {};
template <class T, int D, sycl::access_mode Mode>
struct std::hash<sycl::host_accessor<T, D, Mode>> : sycl::detail::identity_hash {};
