// The buffer class.
#pragma once
#include <deque>
#include <iterator>
#include <memory>
#include <sycl/accessor.hpp>
#include <sycl/detail/buffer_base.hpp>
#include <sycl/device_copyable.hpp>
#include <sycl/exception.hpp>

namespace sycl {

template <class T> using buffer_allocator = std::allocator<T>;

namespace detail {
template <class Container>
using container_element =
    std::remove_pointer_t<decltype(std::size(std::declval<Container &>()), std::data(std::declval<Container &>()))>;
template <class Iterator> using category_of = typename std::iterator_traits<Iterator>::iterator_category;
template <class Allocator> using if_allocator = decltype(std::declval<Allocator &>().allocate(size_t()));
} // namespace detail

template <class T, int Dimensions = 1, class AllocatorT = buffer_allocator<std::remove_const_t<T>>>
class buffer : public detail::buffer_base, detail::compared_by_identity<buffer<T, Dimensions, AllocatorT>> {
  using element = std::remove_const_t<T>;
  using extent = range<Dimensions>;
  // The deduction guides deduce the allocator, because they can tell one from a property.
  using allocator_argument = detail::exactly<AllocatorT>;
  template <class Container>
  using if_container =
      detail::require<Dimensions == 1 && std::is_convertible_v<detail::container_element<Container> *, const T *>>;
  template <class U> using rebound = typename std::allocator_traits<AllocatorT>::template rebind_alloc<U>;
  template <class U, int D> using reinterpreted = buffer<U, D, rebound<std::remove_const_t<U>>>;

public:
  using value_type = T;
  using reference = value_type &;
  using const_reference = const value_type &;
  using allocator_type = AllocatorT;

  buffer(const extent &size, const property_list &properties = {}) : range_(size) { start({}, properties); }
  buffer(const extent &size, allocator_argument allocator, const property_list &properties = {})
      : range_(size), allocator_(allocator) {
    start({}, properties);
  }

  buffer(element *data, const extent &size, const property_list &properties = {}) : range_(size) {
    start({data, std::is_const_v<T>}, properties);
  }
  buffer(element *data, const extent &size, allocator_argument allocator, const property_list &properties = {})
      : range_(size), allocator_(allocator) {
    start({data, std::is_const_v<T>}, properties);
  }
  buffer(const element *data, const extent &size, const property_list &properties = {}) : range_(size) {
    start({data, true}, properties);
  }
  buffer(const element *data, const extent &size, allocator_argument allocator, const property_list &properties = {})
      : range_(size), allocator_(allocator) {
    start({data, true}, properties);
  }
  buffer(std::nullptr_t, const extent &size, const property_list &properties = {}) : buffer(size, properties) {}

  template <class Container, if_container<Container> = 0>
  buffer(Container &container, const property_list &properties = {})
      : buffer(std::data(container), extent(std::size(container)), properties) {}
  template <class Container, if_container<Container> = 0>
  buffer(Container &container, allocator_argument allocator, const property_list &properties = {})
      : buffer(std::data(container), extent(std::size(container)), allocator, properties) {}

  buffer(const std::shared_ptr<T> &data, const extent &size, const property_list &properties = {}) : range_(size) {
    share(data, properties);
  }
  buffer(const std::shared_ptr<T> &data, const extent &size, allocator_argument allocator,
         const property_list &properties = {})
      : range_(size), allocator_(allocator) {
    share(data, properties);
  }
  buffer(const std::shared_ptr<T[]> &data, const extent &size, const property_list &properties = {}) : range_(size) {
    share(data, properties);
  }
  buffer(const std::shared_ptr<T[]> &data, const extent &size, allocator_argument allocator,
         const property_list &properties = {})
      : range_(size), allocator_(allocator) {
    share(data, properties);
  }

  template <class Iterator, class = detail::category_of<Iterator>>
  buffer(Iterator first, Iterator last, const property_list &properties = {}) {
    copy_in(first, last, properties);
  }
  template <class Iterator, class = detail::category_of<Iterator>>
  buffer(Iterator first, Iterator last, allocator_argument allocator, const property_list &properties = {})
      : allocator_(allocator) {
    copy_in(first, last, properties);
  }

  buffer(buffer &parent, const id<Dimensions> &base, const extent &size) : range_(size), allocator_(parent.allocator_) {
    create_part(parent, parent.shape(), base.values_, size.values_);
  }

  extent get_range() const { return range_; }
  size_t size() const noexcept { return range_.size(); }
  size_t byte_size() const noexcept { return size() * sizeof(T); }
  size_t get_count() const { return size(); }
  size_t get_size() const { return byte_size(); }
  AllocatorT get_allocator() const { return allocator_; }

  template <access_mode Mode = detail::default_mode<T>, target Target = target::device>
  accessor<T, Dimensions, Mode, Target> get_access(handler &cgh) {
    return {*this, cgh};
  }
  template <access_mode Mode = detail::default_mode<T>, target Target = target::device>
  accessor<T, Dimensions, Mode, Target> get_access(handler &cgh, extent size, id<Dimensions> offset = {}) {
    return {*this, cgh, size, offset};
  }
  template <access_mode Mode> accessor<T, Dimensions, Mode, target::host_buffer> get_access() { return {*this}; }
  template <access_mode Mode>
  accessor<T, Dimensions, Mode, target::host_buffer> get_access(extent size, id<Dimensions> offset = {}) {
    return {*this, size, offset};
  }
  template <class... Arguments> auto get_access(Arguments &&...arguments) { return accessor{*this, arguments...}; }
  template <class... Arguments> auto get_host_access(Arguments... arguments) {
    return host_accessor{*this, arguments...};
  }

  void set_final_data(std::nullptr_t = nullptr) { redirect(nullptr); }
  template <class U> void set_final_data(const std::shared_ptr<U> &data) { set_final_data(std::weak_ptr<U>(data)); }
  template <class Destination> void set_final_data(Destination data) {
    if constexpr (std::is_pointer_v<Destination>)
      if (!data)
        return redirect(nullptr);
    if constexpr (std::is_same_v<Destination, void *>)
      set_final_data(static_cast<element *>(data));
    else if constexpr (std::is_same_v<Destination, std::nullptr_t>)
      redirect(nullptr);
    else
      redirect(new detail::final_data_at<element, Destination>(std::move(data), size()));
  }

  template <class U, int D> reinterpreted<U, D> reinterpret(range<D> size) const {
    if (size.size() * sizeof(U) != byte_size())
      detail::raise(errc::invalid, "a reinterpreted buffer must have as many bytes as the original");
    return reinterpreted<U, D>(*this, rebound<std::remove_const_t<U>>(allocator_), size);
  }
  template <class U, int D = Dimensions> reinterpreted<U, D> reinterpret() const {
    static_assert(D == 1 || (D == Dimensions && sizeof(U) == sizeof(T)), "this reinterpret needs a range");
    if constexpr (D == 1)
      return reinterpret<U, 1>(byte_size() / sizeof(U));
    else
      return reinterpret<U, D>(range_);
  }

private:
  template <class, int, class> friend class buffer;

  buffer(const buffer_base &original, allocator_argument allocator, const extent &size)
      : buffer_base(original), range_(size), allocator_(allocator) {}

  detail::buffer_shape shape() const { return {sizeof(T), alignof(T), Dimensions, range_.values_}; }

  element *allocate(detail::buffer_source &source) {
    auto *memory = new detail::allocated_host_memory<element, AllocatorT>(allocator_, size());
    source.storage_owner = memory;
    source.storage = memory->data;
    return memory->data;
  }

  void start(detail::buffer_source source, const property_list &properties) {
    static_assert(is_device_copyable_v<element> || std::is_trivially_destructible_v<element>,
                  "the elements of a sycl::buffer must be device copyable");
    if constexpr (!std::is_same_v<AllocatorT, buffer_allocator<element>>)
      if (!source.storage_owner && !source.host_data)
        allocate(source);
    create(shape(), source, properties);
  }

  template <class Pointer> void share(const Pointer &data, const property_list &properties) {
    start({data.get(), std::is_const_v<T>, new detail::shared_host_memory<Pointer>(data)}, properties);
  }

  template <class Iterator> void copy_in(Iterator first, Iterator last, const property_list &properties) {
    static_assert(Dimensions == 1, "a buffer made from iterators has one dimension");
    if constexpr (std::is_base_of_v<std::forward_iterator_tag, detail::category_of<Iterator>>) {
      range_ = extent(std::distance(first, last));
      detail::buffer_source source;
      std::uninitialized_copy(first, last, allocate(source));
      source.storage_initialised = true;
      start(source, properties);
    } else {
      std::deque<element> elements(first, last);
      copy_in(elements.begin(), elements.end(), properties);
    }
  }

  extent range_;
  AllocatorT allocator_;
};

template <class T, int D> buffer(const T *, const range<D> &, const property_list & = {}) -> buffer<T, D>;
template <class T, int D, class A, class = detail::if_allocator<A>>
buffer(const T *, const range<D> &, A, const property_list & = {}) -> buffer<T, D, A>;

template <class T, int D, class A, class = detail::if_allocator<A>>
buffer(const std::shared_ptr<T> &, const range<D> &, A, const property_list & = {})
    -> buffer<std::remove_extent_t<T>, D, A>;

template <class Container>
buffer(Container &, const property_list & = {}) -> buffer<std::remove_const_t<detail::container_element<Container>>>;
template <class Container, class A, class = detail::if_allocator<A>>
buffer(Container &, A, const property_list & = {})
    -> buffer<std::remove_const_t<detail::container_element<Container>>, 1, A>;

template <class Iterator>
buffer(Iterator, Iterator, const property_list & = {}) -> buffer<typename std::iterator_traits<Iterator>::value_type>;
template <class Iterator, class A, class = detail::if_allocator<A>>
buffer(Iterator, Iterator, A, const property_list & = {})
    -> buffer<typename std::iterator_traits<Iterator>::value_type, 1, A>;

} // namespace sycl

template <class T, int D, class A> struct std::hash<sycl::buffer<T, D, A>> : sycl::detail::identity_hash {};
