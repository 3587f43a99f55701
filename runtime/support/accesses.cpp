// The checks that instrumented code makes before it touches memory.
#include "host.hpp"
#include "layout.hpp"
#include <cstring>

namespace scope {

// Non-zero for each granule of the address space that the host wants to hear of.
static const uint8_t *const watched = reinterpret_cast<uint8_t *>(watch_table);

void check_range(access_kind kind, const void *pointer, size_t size) {
  if (size == 0)
    return;
  auto address = reinterpret_cast<uintptr_t>(pointer);
  if (address + size < address)
    return host::access(kind, address, size);
  for (uintptr_t granule = address >> granule_shift; granule <= (address + size - 1) >> granule_shift; ++granule)
    if (watched[granule])
      return host::access(kind, address, size);
}

// For sizes up to a granule.
static void check_value(access_kind kind, uintptr_t address, size_t size) {
  if (watched[address >> granule_shift] | watched[(address + size - 1) >> granule_shift])
    host::access(kind, address, size);
}

extern "C" {

void __scope_load(uintptr_t address, size_t size) { check_value(access_kind::read, address, size); }
void __scope_store(uintptr_t address, size_t size) { check_value(access_kind::write, address, size); }
void __scope_read(const void *pointer, size_t size) { check_range(access_kind::read, pointer, size); }
void __scope_write(const void *pointer, size_t size) { check_range(access_kind::write, pointer, size); }
void __scope_release(const void *variable, size_t size) { check_range(access_kind::free, variable, size); }

void __scope_read_text(const char *text) {
  // The first check comes before strlen looks, as it may bring the text back from a device.
  check_range(access_kind::read, text, 1);
  check_range(access_kind::read, text + 1, strlen(text));
}

// A library function may do anything with this pointer, or nothing.
void __scope_lend(uintptr_t address) {
  if (watched[address >> granule_shift])
    host::lend(address);
}

bool __scope_on_device() { return false; }

void *__scope_subscript(void *element, int dimension, size_t index, size_t extent) {
  if (index >= extent)
    host::subscript_fault(dimension, index, extent, element);
  return element;
}
}

} // namespace scope
