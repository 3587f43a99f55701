// Accessors to a work-group's local memory.
#pragma once
#include <sycl/accessor.hpp>

namespace sycl {
namespace detail {

// Memory that lasts as long as the command. Throws if the device has too little.
void *allocate_local(handler &cgh, const buffer_shape &shape);

template <class DataT, int Dimensions, access_mode Mode>
class local_accessor_base : public accessor_base<DataT, Dimensions, false,
                                                 element_reference<DataT, Mode, access::address_space::local_space>>,
                            public with_properties<local_accessor_base<DataT, Dimensions, Mode>>,
                            compared_by_identity<local_accessor_base<DataT, Dimensions, Mode>> {
public:
  template <access::decorated Decorated> using accessor_ptr = local_ptr<DataT, Decorated>;

  local_accessor_base() = default;

  template <int D = Dimensions, require<D == 0> = 0> local_accessor_base(handler &cgh, const property_list & = {}) {
    allocate(1, cgh);
  }
  template <int D = Dimensions, require<D != 0> = 0>
  local_accessor_base(range<rank<Dimensions>> size, handler &cgh, const property_list & = {}) {
    allocate(size, cgh);
  }
  template <class T, require<std::is_same_v<const T, DataT>> = 0>
  local_accessor_base(const local_accessor_base<T, Dimensions, Mode> &other) {
    this->data_ = other.data_;
    this->range_ = other.range_;
  }

  local_ptr<DataT> get_pointer() const noexcept { return this->data_; }
  template <access::decorated Decorated> accessor_ptr<Decorated> get_multi_ptr() const noexcept {
    return accessor_ptr<Decorated>(this->data_);
  }

  property_list properties() const { return {}; }
  size_t identity() const noexcept { return reinterpret_cast<size_t>(this->data_); }

private:
  void allocate(range<rank<Dimensions>> size, handler &cgh) {
    this->range_ = size;
    this->data_ =
        static_cast<DataT *>(allocate_local(cgh, {sizeof(DataT), alignof(DataT), rank<Dimensions>, size.values_}));
  }
};

} // namespace detail

template <class DataT, int Dimensions = 1>
class local_accessor : public detail::local_accessor_base<DataT, Dimensions, access_mode::read_write> {
public:
  using detail::local_accessor_base<DataT, Dimensions, access_mode::read_write>::local_accessor_base;
  SYCL_SCOPE_ACCESSOR_MEMBERS(local_accessor)
};

// The spelling of SYCL 1.2.1.
template <class DataT, int Dimensions, access_mode Mode, access::placeholder Placeholder>
class accessor<DataT, Dimensions, Mode, target::local, Placeholder>
    : public detail::local_accessor_base<DataT, Dimensions, Mode> {
public:
  using detail::local_accessor_base<DataT, Dimensions, Mode>::local_accessor_base;
  SYCL_SCOPE_ACCESSOR_MEMBERS(accessor)
};

} // namespace sycl

template <class T, int D> struct std::hash<sycl::local_accessor<T, D>> : sycl::detail::identity_hash {};
