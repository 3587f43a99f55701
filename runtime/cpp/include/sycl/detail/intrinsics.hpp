// What kernel code may ask of a device. The kernel compiler replaces each call by an instruction of its own.
// A kernel may also call the C maths library, printf, memcpy, memset and assert.
#pragma once
#include <cstddef>
#include <cstdint>
#include <sycl/detail/abi.hpp>

namespace sycl::detail {

extern "C" {

// A branch on this call is folded first, so the other side may hold code that a kernel could not.
bool __scope_on_device() noexcept;
// So is a branch on this one, which is false on WebGPU and in unchecked launches.
bool __scope_is_checked() noexcept;

// `what` is a literal. `dimension` counts as SYCL does, and must be a constant once calls are inlined.
uint32_t __scope_query(scope_query what, int dimension) noexcept;

// Returns `element`, after checking one dimension of the accessor subscript that led to it. Host code may call it.
void *__scope_subscript(const void *element, int dimension, size_t index, size_t extent) noexcept;

// The value of sycl::access::address_space for the object at `pointer`: global, local or private.
int __scope_space_of(const void *pointer) noexcept;

void __scope_work_group_barrier(int fence) noexcept;
void __scope_sub_group_barrier(int fence) noexcept;

// Local memory for exchanging values: at least `bytes`, a literal, for each work-item of the group, aligned to 16.
// Every call returns the same address, and no checker watches it.
void *__scope_group_scratch(size_t bytes) noexcept;
// More such memory, with one element for each work-item.
int64_t *__scope_argument_scratch() noexcept;
// Leaves an element of the scratch memory as it is, but has the checks take its value for unspecified.
void __scope_unspecified(uint64_t *element) noexcept;
// A local variable, which is a new one wherever the call is inlined. Both arguments are literals.
void *__scope_group_variable(size_t bytes, size_t alignment) noexcept;

// `order`, `scope` and `space` are the values of sycl::memory_order, sycl::memory_scope and the address space that the
// program asserts. `op` and `space` must be constants once calls are inlined. Each returns the old value;
// op_compare_exchange stores `value` if that has the bits of `expected`.
int32_t __scope_atomic_i32(scope_atomic_op op, int space, void *at, int32_t value, int32_t expected, int order,
                           int scope) noexcept;
int64_t __scope_atomic_i64(scope_atomic_op op, int space, void *at, int64_t value, int64_t expected, int order,
                           int scope) noexcept;
float __scope_atomic_f32(scope_atomic_op op, int space, void *at, float value, float expected, int order,
                         int scope) noexcept;
double __scope_atomic_f64(scope_atomic_op op, int space, void *at, double value, double expected, int order,
                          int scope) noexcept;
void __scope_fence(int order, int scope) noexcept;

// Each of these is also a full barrier.
// Every work-item runs a hierarchical kernel's work-group scope. The compiler shares that scope's variables, except
// those of type sycl::private_memory, and lets only the leader's side effects happen. These calls bracket each scope.
void __scope_enter_work_group_scope() noexcept;
void __scope_leave_work_group_scope() noexcept;

// Reports that an argument of a group function differs from the leader's.
void __scope_non_uniform(const char *function, const char *argument, scope_argument_kind kind, int64_t own,
                         int64_t leaders) noexcept;

// The device keeps each work-item's pending text and manipulators for each stream.
void __scope_stream_text(int stream, const char *text) noexcept;
void __scope_stream_char(int stream, int character) noexcept;
void __scope_stream_signed(int stream, int64_t value, int bytes) noexcept;
void __scope_stream_unsigned(int stream, uint64_t value) noexcept;
void __scope_stream_float(int stream, double value) noexcept;
void __scope_stream_pointer(int stream, const void *value) noexcept;
// `what` is the name of a sycl::stream_manipulator, or "setw" or "setprecision" with a `value`.
void __scope_stream_manipulate(int stream, const char *what, int value) noexcept;

// Host code only. `entry` is written as `&kernel_entry<...>` in the call, which the build replaces by a number.
int __scope_kernel_id(void (*entry)(const void *)) noexcept;
}

// Where each work-item starts. `Body` is copied to the device byte for byte, and holds the user's lambda or function
// object, if there is one, as the member `user_kernel`. `Name` is void for an unnamed kernel.
// The kernel compiler reads both types from this function's debug info.
template <class Name, class Body> void kernel_entry(const void *closure) { (*static_cast<const Body *>(closure))(); }

} // namespace sycl::detail
