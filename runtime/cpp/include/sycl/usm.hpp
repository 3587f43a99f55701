// Unified shared memory: allocation, pointer queries and the allocator.
#pragma once
#include <sycl/detail/abi.hpp>
#include <sycl/queue.hpp>

namespace sycl {

namespace detail {

// Where an allocation belongs.
struct usm_owner {
  usm_owner(const queue &from);
  usm_owner(const context &within);
  usm_owner(const device &on, const context &within);

  context scope;
  device target;
};

// Returns null if the size is 0 or too large, or if the alignment is no power of two. An alignment of 0 asks for none.
void *allocate_usm(usm::alloc kind, size_t count, size_t size, size_t alignment, size_t natural_alignment,
                   const usm_owner &owner);

} // namespace detail

// The four forms of one allocation function: of bytes or of elements, with an alignment or without.
#define SYCL_SCOPE_USM(SUFFIX, KIND, OWNER, ...)                                                                       \
  inline void *malloc##SUFFIX(size_t bytes, __VA_ARGS__, const property_list & = {}) {                                 \
    return detail::allocate_usm(KIND, bytes, 1, 0, 1, OWNER);                                                          \
  }                                                                                                                    \
  template <class T> T *malloc##SUFFIX(size_t count, __VA_ARGS__, const property_list & = {}) {                        \
    return static_cast<T *>(detail::allocate_usm(KIND, count, sizeof(T), 0, alignof(T), OWNER));                       \
  }                                                                                                                    \
  inline void *aligned_alloc##SUFFIX(size_t alignment, size_t bytes, __VA_ARGS__, const property_list & = {}) {        \
    return detail::allocate_usm(KIND, bytes, 1, alignment, 1, OWNER);                                                  \
  }                                                                                                                    \
  template <class T>                                                                                                   \
  T *aligned_alloc##SUFFIX(size_t alignment, size_t count, __VA_ARGS__, const property_list & = {}) {                  \
    return static_cast<T *>(detail::allocate_usm(KIND, count, sizeof(T), alignment, alignof(T), OWNER));               \
  }

SYCL_SCOPE_USM(_device, usm::alloc::device, q, const queue &q)
SYCL_SCOPE_USM(_device, usm::alloc::device, detail::usm_owner(on, within), const device &on, const context &within)
SYCL_SCOPE_USM(_shared, usm::alloc::shared, q, const queue &q)
SYCL_SCOPE_USM(_shared, usm::alloc::shared, detail::usm_owner(on, within), const device &on, const context &within)
SYCL_SCOPE_USM(_host, usm::alloc::host, q, const queue &q)
SYCL_SCOPE_USM(_host, usm::alloc::host, within, const context &within)
SYCL_SCOPE_USM(, kind, q, const queue &q, usm::alloc kind)
SYCL_SCOPE_USM(, kind, detail::usm_owner(on, within), const device &on, const context &within, usm::alloc kind)

#undef SYCL_SCOPE_USM

void free(void *pointer, const context &within);
void free(void *pointer, const queue &q);

usm::alloc get_pointer_type(const void *pointer, const context &within);
device get_pointer_device(const void *pointer, const context &within);

template <class T, usm::alloc Kind, size_t Alignment = 0> class usm_allocator {
  static_assert(Kind == usm::alloc::host || Kind == usm::alloc::shared,
                "usm_allocator gives host or shared memory only, because a container uses its elements on the host");

public:
  using value_type = T;
  using propagate_on_container_copy_assignment = std::true_type;
  using propagate_on_container_move_assignment = std::true_type;
  using propagate_on_container_swap = std::true_type;
  template <class U> struct rebind { using other = usm_allocator<U, Kind, Alignment>; };

  usm_allocator(const context &within, const device &on, const property_list & = {}) : owner_(on, within) {}
  usm_allocator(const queue &q, const property_list & = {}) : owner_(q) {}
  template <class U> usm_allocator(const usm_allocator<U, Kind, Alignment> &other) noexcept : owner_(other.owner_) {}

  T *allocate(size_t count) {
    void *memory = detail::allocate_usm(Kind, count, sizeof(T), Alignment, alignof(T), owner_);
    if (!memory && count > 0)
      detail::raise(errc::memory_allocation, "usm_allocator found no memory");
    return static_cast<T *>(memory);
  }
  void deallocate(T *pointer, size_t) { sycl::free(pointer, owner_.scope); }

  template <class U, usm::alloc K, size_t A> bool operator==(const usm_allocator<U, K, A> &other) const {
    return K == Kind && A == Alignment && owner_.scope == other.owner_.scope && owner_.target == other.owner_.target;
  }
  template <class U, usm::alloc K, size_t A> bool operator!=(const usm_allocator<U, K, A> &other) const {
    return !(*this == other);
  }

private:
  template <class, usm::alloc, size_t> friend class usm_allocator;
  detail::usm_owner owner_;
};

} // namespace sycl
