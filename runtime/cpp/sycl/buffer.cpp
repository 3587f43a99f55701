#include "state.hpp"

namespace sycl::detail {
namespace {

struct buffer_state : shared_state {
  ~buffer_state() override {
    if (!handle)
      return;
    const void *data;
    check(runtime::buffer_finish(handle, destination(), &data));
    if (data)
      final.get<final_data>()->write(data);
    // Commands that nobody waited for may still need the storage.
    if (storage.get())
      storage.get()->retain();
    runtime::buffer_release(handle, shared_state::release, storage.get());
  }

  write_back destination() const {
    if (!writes_back)
      return to_nowhere;
    if (redirected)
      return final.get() ? to_final_data : to_nowhere;
    bool observable = !owner.get() || owner.get<host_memory>()->is_observable();
    return has_writable_data && observable ? to_host_data : to_nowhere;
  }

  int handle = 0;
  property_list properties;
  reference parent, owner, storage, final;
  bool has_writable_data = false;
  bool writes_back = true;
  bool redirected = false;
};

struct host_lock : shared_state {
  host_lock(const access_request &request, const buffer_base &from)
      : buffer(from), handle(runtime::host_accessor_acquire(&request, from.writes_to_host_data())) {}
  ~host_lock() override { runtime::host_accessor_release(handle); }

  buffer_base buffer;
  int handle;
};

} // namespace

std::optional<size_t> checked_size(const buffer_shape &shape) {
  size_t size = shape.element_size;
  for (int dimension = 0; dimension < shape.dimensions; ++dimension)
    if (__builtin_mul_overflow(size, shape.range[dimension], &size))
      return std::nullopt;
  return size;
}

void buffer_base::create(const buffer_shape &shape, const buffer_source &source, const property_list &properties) {
  using namespace property::buffer;
  auto *state = new buffer_state;
  state_ = reference(state);
  state->properties = properties;
  state->owner = reference(source.owner);
  state->storage = reference(source.storage_owner);
  state->has_writable_data = source.host_data && !source.read_only;
  std::optional<size_t> size = checked_size(shape);
  if (!size || *size > UINT32_MAX)
    raise(errc::memory_allocation, "the buffer would be larger than the 4 GiB that a program can address");
  int flags = (source.read_only ? buffer_read_only : 0) |
              (source.storage_initialised ? buffer_storage_initialised : 0) |
              (properties.has_property<use_host_ptr>() ? buffer_use_host_ptr : 0) |
              (properties.has_property<use_mutex>() ? buffer_use_mutex : 0);
  size_t bound = has_property<context_bound>() ? get_property<context_bound>().get_context().identity() : 0;
  state->handle = runtime::buffer_create(*size, shape.alignment, source.host_data, source.storage, flags, bound);
  id_ = runtime::buffer_id(state->handle);
}

void buffer_base::create_part(const buffer_base &parent, const buffer_shape &whole, const size_t *base,
                              const size_t *range) {
  if (parent.is_sub_buffer())
    raise(errc::invalid, "a sub-buffer cannot be made from another sub-buffer");
  size_t start = 0, count = 1;
  for (int dimension = 0; dimension < whole.dimensions; ++dimension) {
    size_t extent = whole.range[dimension];
    if (base[dimension] > extent || range[dimension] > extent - base[dimension])
      raise(errc::invalid, "the sub-buffer's offset and range exceed the range of its parent buffer");
    if (count > 1 && range[dimension] != extent)
      raise(errc::invalid, "a sub-buffer must be a contiguous region of its parent buffer");
    start = start * extent + base[dimension];
    count *= range[dimension];
  }
  auto *state = new buffer_state;
  state_ = reference(state);
  state->properties = parent.properties();
  state->parent = parent.state_;
  state->handle =
      runtime::buffer_create_part(parent.identity(), start * whole.element_size, count * whole.element_size);
  id_ = parent.id_;
  start_ = start * whole.element_size;
}

void buffer_base::redirect(final_data *destination) {
  state_.get<buffer_state>()->final = reference(destination);
  state_.get<buffer_state>()->redirected = true;
}

void buffer_base::set_write_back(bool flag) { state_.get<buffer_state>()->writes_back = flag; }

bool buffer_base::writes_to_host_data() const {
  const buffer_state *state = state_.get<buffer_state>();
  return (is_sub_buffer() ? state->parent.get<buffer_state>() : state)->destination() == to_host_data;
}

bool buffer_base::is_sub_buffer() const { return state_.get<buffer_state>()->parent.get(); }
const property_list &buffer_base::properties() const { return state_.get<buffer_state>()->properties; }
size_t buffer_base::identity() const noexcept { return state_.get<buffer_state>()->handle; }

void *open_access(const access_request &request, handler *cgh, const buffer_base *buffer) {
  if (cgh && buffer)
    cgh->buffers_ = hold(std::pair(*buffer, cgh->buffers_));
  void *data;
  check(runtime::accessor_open(&request, cgh ? group_of(*cgh).handle() : 0, &data));
  return data;
}

reference lock_for_host(const access_request &request, const buffer_base &buffer) {
  return reference(new host_lock(request, buffer));
}

} // namespace sycl::detail
