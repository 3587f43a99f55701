// The runtime's side of the SYCL API. A function that returns a `status` can fail, and gives any result through a
// pointer. Queues, command groups, buffers and host accessors are handles; a context is its state's address.
#pragma once
#include <sycl/sycl.hpp>

namespace sycl::detail {

using status = errc;
using callback = void (*)(void *) noexcept;

enum buffer_flag {
  buffer_read_only = 1,
  buffer_use_host_ptr = 2,
  buffer_use_mutex = 4,
  buffer_storage_initialised = 8
};
enum write_back { to_nowhere, to_host_data, to_final_data };

namespace runtime {
#define IMPORT(RESULT, NAME, ...)                                                                                      \
  __attribute__((import_module("sycl"), import_name(#NAME))) RESULT NAME(__VA_ARGS__) noexcept;

IMPORT(void, error_text, char *text, size_t capacity)

// `setting` is the environment variable that hides the other devices, or empty.
IMPORT(status, visible_devices, const char *selector, const char *filter, unsigned *mask, char *setting,
       size_t capacity)
IMPORT(size_t, device_limit, detail::device_limit which)
IMPORT(void *, usm_allocate, usm::alloc kind, size_t size, size_t alignment, size_t context, size_t device)
IMPORT(void, usm_free, void *pointer, size_t context)
IMPORT(usm::alloc, usm_find, const void *pointer, size_t context, device_number *device)
IMPORT(int, kernel_count)
IMPORT(void, kernel_describe, int kernel, kernel_facts *facts, char *name, size_t capacity)

IMPORT(int, queue_create, size_t context, bool in_order, bool profiling)
IMPORT(void, queue_destroy, int queue)
IMPORT(void, queue_wait, int queue)
// Whether all its commands are complete.
IMPORT(bool, queue_poll, int queue)
IMPORT(void, queue_flush)
IMPORT(void, event_retain, int command)
IMPORT(void, event_release, int command)
IMPORT(void, event_wait, const event *events, size_t count)
IMPORT(int, event_queue, int command)
IMPORT(info::event_command_status, event_status, int command)
// Returns a retained command, or 0 after the last.
IMPORT(int, event_dependency, int command, int index)
IMPORT(status, event_time, int command, event_moment moment, std::uint64_t *result)

IMPORT(int, buffer_create, size_t size, size_t alignment, const void *host_data, void *storage, int flags,
       size_t bound_context)
IMPORT(int, buffer_create_part, int parent, size_t start, size_t size)
IMPORT(int, buffer_id, int buffer)
// Waits if it must, and writes back. `final_data` is null unless there is some, and lasts until buffer_release.
IMPORT(status, buffer_finish, int buffer, write_back destination, const void **final_data)
// For a whole buffer, `dispose` is called once no command needs its memory.
IMPORT(void, buffer_release, int buffer, callback dispose, void *state)
IMPORT(status, accessor_open, const access_request *request, int group, void **result)
IMPORT(int, host_accessor_acquire, const access_request *request, bool refreshes_host_data)
IMPORT(void, host_accessor_release, int accessor)

IMPORT(int, group_begin, int queue)
// The result is a retained command.
IMPORT(status, group_submit, int group, int *result)
IMPORT(void, group_discard, int group)
IMPORT(void, group_depend, int group, int command)
IMPORT(void, group_keep_alive, int group, callback dispose, void *state)
IMPORT(status, group_allocate, int group, bool local, size_t size, size_t alignment, void **result)
IMPORT(status, group_launch, int group, const launch_request *request)
IMPORT(void, choose_local_range, int dimensions, const size_t *global_range, size_t *local_range)
// Each operand is an accessor or, where that is null, `size` bytes at a pointer.
IMPORT(status, group_copy, int group, const char *label, const access_request *to_accessor, void *to,
       const access_request *from_accessor, const void *from, size_t size)
IMPORT(status, group_fill, int group, const char *label, const access_request *to_accessor, void *to, size_t size,
       const void *pattern, size_t pattern_size)
IMPORT(status, group_update_host, int group, const access_request *request)
IMPORT(status, group_hint, int group, const char *label)
IMPORT(status, group_host_task, int group, callback invoke, void *state, const void *closure, size_t size)
IMPORT(status, group_use_bundle, int group, const kernel_id *kernels, size_t count)
IMPORT(status, group_set_constant, int group, std::uint32_t key, const void *value, size_t size, bool from_bundle)
IMPORT(status, group_get_constant, int group, std::uint32_t key, void *result)
IMPORT(status, group_constant_table, int group, const std::uint32_t **result)

#undef IMPORT
} // namespace runtime

// Throws the runtime's latest error, unless `result` is success.
void check(status result);

} // namespace sycl::detail
