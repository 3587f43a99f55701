// The part of a buffer that does not depend on its element type.
#pragma once
#include <algorithm>
#include <memory>
#include <sycl/detail/reference.hpp>
#include <sycl/properties.hpp>

namespace sycl::detail {

// Host memory that must live as long as a buffer needs it.
struct host_memory : shared_state {
  // False once nobody could read what is written back.
  virtual bool is_observable() const { return true; }
};

template <class Pointer> struct shared_host_memory : host_memory {
  explicit shared_host_memory(const Pointer &from) : pointer(from) {}
  bool is_observable() const override { return pointer.use_count() > 1; }
  Pointer pointer;
};

template <class T, class Allocator> struct allocated_host_memory : host_memory {
  using rebound = typename std::allocator_traits<Allocator>::template rebind_alloc<T>;

  allocated_host_memory(const Allocator &from, size_t elements)
      : allocator(from), count(elements), data(allocator.allocate(count)) {}
  ~allocated_host_memory() override { allocator.deallocate(data, count); }

  rebound allocator;
  size_t count;
  T *data;
};

// Where set_final_data sends a buffer's contents.
struct final_data : shared_state {
  virtual void write(const void *data) = 0;
};

template <class T, class Destination> struct final_data_at : final_data {
  final_data_at(Destination to, size_t elements) : destination(std::move(to)), count(elements) {}
  void write(const void *data) override { copy(static_cast<const T *>(data), destination); }

  template <class Iterator> void copy(const T *data, Iterator &to) { std::copy_n(data, count, to); }
  template <class U> void copy(const T *data, std::weak_ptr<U> &to) {
    if (auto target = to.lock())
      std::copy_n(data, count, target.get());
  }

  Destination destination;
  size_t count;
};

struct buffer_shape {
  size_t element_size;
  size_t alignment;
  int dimensions;
  const size_t *range;
};

// What a buffer starts from. All of it may be absent.
struct buffer_source {
  const void *host_data = nullptr;
  bool read_only = false;
  // A host_memory that owns `host_data`.
  shared_state *owner = nullptr;
  // The buffer's own memory on the host, and the host_memory that owns it.
  void *storage = nullptr;
  shared_state *storage_owner = nullptr;
  bool storage_initialised = false;
};

class buffer_base : public with_properties<buffer_base> {
public:
  static constexpr std::uint32_t accepted_properties =
      1 << property_use_host_ptr | 1 << property_use_mutex | 1 << property_context_bound;

  void set_write_back(bool flag = true);
  bool is_sub_buffer() const;

  const property_list &properties() const;
  bool writes_to_host_data() const;
  // The runtime's number for the buffer or sub-buffer.
  size_t identity() const noexcept;

protected:
  void create(const buffer_shape &shape, const buffer_source &source, const property_list &properties);
  void create_part(const buffer_base &parent, const buffer_shape &whole, const size_t *base, const size_t *range);
  // Null cancels the write-back.
  void redirect(final_data *destination);

private:
  reference state_;
  // For the debugger: the whole buffer's id in the task graph, and the byte at which this part of it starts.
  int id_ = 0;
  size_t start_ = 0;
};

} // namespace sycl::detail
