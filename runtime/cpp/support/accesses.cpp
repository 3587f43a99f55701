// The checks that instrumented code makes before it touches memory.
#include "host.hpp"
#include <string.h>

namespace scope {

// The entries of the watch table for these bytes, combined.
static uint8_t watches_on(uintptr_t address, size_t size) {
  if (size == 0)
    return 0;
  if (address + size < address)
    return watch_count;
  uint8_t found = 0;
  for (uintptr_t granule = address >> granule_shift; granule <= (address + size - 1) >> granule_shift; ++granule)
    found |= watched[granule];
  // A loop that copies large blocks must hear a pause as soon as any other.
  *countdown -= size >> 12;
  return found;
}

void publish_access(access_kind kind, const void *pointer, size_t size) {
  auto address = reinterpret_cast<uintptr_t>(pointer);
  if (watches_on(address, size) & watch_count)
    host::access(kind, address, size);
}

// Returns whether the bytes may be unwritten.
static bool check_access(access_kind kind, uintptr_t address, size_t size) {
  uint8_t found = watches_on(address, size);
  if (found & near_heap_hazard && misused_block(address, size))
    host::heap_misuse(address, size);
  if (!(found & watch_count))
    return found & holds_unwritten;
  // That may run a kernel, or bring its results back.
  host::access(kind, address, size);
  return true;
}

// Whether the value is an ordinary one, in a granule that has other bytes unwritten, such as a struct's padding.
static bool is_only_near_unwritten(uintptr_t address) {
  return watched[address >> granule_shift] == holds_unwritten && byte_at(shadow_of(address)) == 0 &&
         !is_mark(word_at(address & -4));
}

static void check_copy(uintptr_t address, size_t size) {
  if (check_access(access_kind::read, address, size))
    before_copy(address, size);
}

static void check_use(uintptr_t address, size_t size, bool reports) {
  check_access(access_kind::read, address, size);
  use_unwritten(address, size, reports);
}

static void check_write(uintptr_t address, size_t size) {
  if (check_access(access_kind::write, address, size))
    mark_written(address, size);
}

extern "C" {

// These four are for aligned values, which lie within one granule.
void __scope_load(uintptr_t address, size_t size) {
  if (!is_only_near_unwritten(address))
    check_copy(address, size);
}

void __scope_use(uintptr_t address, size_t size) {
  if (!is_only_near_unwritten(address))
    check_use(address, size, true);
}

void __scope_mask(uintptr_t address, size_t size) { check_use(address, size, false); }

void __scope_store(uintptr_t address, size_t size) {
  if (watched[address >> granule_shift] == holds_unwritten)
    mark_written_in_granule(address, size);
  else
    check_write(address, size);
}

void __scope_read(uintptr_t address, uint64_t size) { check_access(access_kind::read, address, narrow(size)); }
void __scope_copy(uintptr_t address, uint64_t size) { check_copy(address, narrow(size)); }
void __scope_write(uintptr_t address, uint64_t size) { check_write(address, narrow(size)); }
void __scope_search(uintptr_t address, uint64_t limit) { check_access(access_kind::read, address, limit > 0); }

void __scope_compare(uintptr_t address, uint64_t size, size_t shortest) {
  if (check_access(access_kind::read, address, narrow(size)))
    use_range(address, narrow(size), shortest);
}

void __scope_release(const void *variable, size_t size) {
  publish_access(access_kind::free, variable, size);
  mark_written(reinterpret_cast<uintptr_t>(variable), size);
}

void __scope_read_text(const char *text) {
  // The first check comes before strlen looks, as it may bring the text back from a device.
  publish_access(access_kind::read, text, 1);
  size_t length = strlen(text);
  publish_access(access_kind::read, text + 1, length);
  use_range(reinterpret_cast<uintptr_t>(text), length + 1, 1);
}

void __scope_within(uintptr_t address, size_t size, uintptr_t variable, size_t extent) {
  if (address - variable > extent - size)
    host::overrun(address, size, variable, extent);
}

// A library function may do anything with this pointer, or nothing.
void __scope_lend(uintptr_t address) {
  if (watched[address >> granule_shift] & watch_count)
    host::lend(address);
  lend_unwritten(address);
}

bool __scope_on_device() { return false; }

void *__scope_subscript(void *element, int dimension, uint64_t index, uint64_t extent) {
  if (index >= extent)
    host::subscript_fault(dimension, index, extent, element);
  return element;
}
}

} // namespace scope
