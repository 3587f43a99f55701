// A pointer has 32 bits in a register. One whose value needs more stands there as an address from `far_window` on,
// where there is never memory. So it keeps its value, and any use of it is caught. Each page of the window stands for
// one page.
#include "host.hpp"

namespace scope {

constexpr unsigned far_page_bits = 12;
constexpr uint32_t far_page_count = -far_window >> far_page_bits;
constexpr uint32_t far_offset_mask = (1 << far_page_bits) - 1;

// A hash table of page numbers, in which 0 marks a free entry.
static uint64_t far_pages[far_page_count];

extern "C" {

uintptr_t __scope_pointer(uint64_t value) {
  if (value < far_window)
    return value;
  uint64_t page = value >> far_page_bits;
  uint32_t start = page * 0x9e3779b97f4a7c15 >> 32;
  for (uint32_t tried = 0; tried < far_page_count; ++tried) {
    uint32_t entry = (start + tried) % far_page_count;
    if (far_pages[entry] == 0)
      far_pages[entry] = page;
    if (far_pages[entry] == page)
      return far_window + (entry << far_page_bits) + (value & far_offset_mask);
  }
  host::unsupported("host code has made thousands of pointers that point far outside its memory: keep large numbers in "
                    "`uintptr_t`, not in pointers");
}

uint64_t __scope_address(uintptr_t pointer) {
  if (pointer < far_window)
    return pointer;
  return far_pages[(pointer - far_window) >> far_page_bits] << far_page_bits | (pointer & far_offset_mask);
}

uintptr_t __scope_element(uintptr_t base, int64_t bytes) { return __scope_pointer(__scope_address(base) + bytes); }
}

SCOPE_EXPORT("pointerValue") uint64_t pointer_value(uintptr_t pointer) { return __scope_address(pointer); }

} // namespace scope
