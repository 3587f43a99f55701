// What the support library and runtime/host/ call of each other.
#pragma once
#include <cstddef>
#include <cstdint>

#define SCOPE_IMPORT(name) __attribute__((import_module("host"), import_name(name)))
#define SCOPE_EXPORT(name) __attribute__((export_name(name)))

namespace scope {

// A `use` is a read whose value is not merely copied.
enum class access_kind { read, write, free, use };

// Agrees with `WasmHost.misusedBlock`.
struct heap_block {
  uintptr_t start;
  size_t size;
  bool freed;
  uint32_t freeing_site;
};

namespace host {
SCOPE_IMPORT("poll") void poll();
SCOPE_IMPORT("statement") void statement(uint32_t site);
SCOPE_IMPORT("access") void access(access_kind kind, uintptr_t address, size_t size);
SCOPE_IMPORT("lend") void lend(uintptr_t address);
SCOPE_IMPORT("subscriptFault") void subscript_fault(int dimension, size_t index, size_t extent, void *element);
SCOPE_IMPORT("overrun") void overrun(uintptr_t address, size_t size, uintptr_t object, size_t extent);
SCOPE_IMPORT("heapMisuse") void heap_misuse(uintptr_t address, size_t size);
SCOPE_IMPORT("overflow") void overflow(int64_t exact, bool is_signed);
SCOPE_IMPORT("workingFolder") void working_folder(char *buffer, size_t size);
SCOPE_IMPORT("note") void note(const char *message);

// Unwinds to the nearest landing pad.
[[noreturn]] __attribute__((import_module("env"), import_name("unwind"))) void unwind(void *exception);

// Each of these reports a finding and stops the program.
[[noreturn]] SCOPE_IMPORT("stackOverflow") void stack_overflow(uint32_t site);
[[noreturn]] SCOPE_IMPORT("invalidFree") void invalid_free(void *pointer);
[[noreturn]] SCOPE_IMPORT("assertionFailed") void assertion_failed(const char *expression);
[[noreturn]] SCOPE_IMPORT("uncaught") void uncaught(const char *mangled_type, const char *what);
[[noreturn]] SCOPE_IMPORT("crash") void crash(const char *message);
[[noreturn]] SCOPE_IMPORT("unsupported") void unsupported(const char *message);
} // namespace host

// Tells the host of an access of any size, if it touches watched memory.
void publish_access(access_kind kind, const void *pointer, size_t size);

// The block of the heap that these bytes lie just outside of, or the freed one that they lie in.
const heap_block *misused_block(uintptr_t address, size_t size);

// The statement of the user's that is running, or the last that ran.
uint32_t current_site();

} // namespace scope
