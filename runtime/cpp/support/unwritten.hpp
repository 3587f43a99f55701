// Which bytes of host memory nothing has written. docs/checks.md has the design.
//
// The watch table flags each granule that may hold such bytes, and a shadow byte says for each whether it does, and
// which origin it has. The C and C++ libraries write unseen, so outside USM a byte must also still hold what was put
// there: its part of the origin's mark, `filler` in a word that is partly written, or 0 if it came from a device.
#pragma once
#include "host.hpp"
#include <stdlib.h>

extern "C" {
void *__real_calloc(size_t count, size_t size);
void *__real_malloc(size_t size);
void __real_free(void *block);
}

namespace scope::unwritten {

constexpr uintptr_t granule_size = 1 << granule_shift;
constexpr uintptr_t page_size = 64 << 10;
constexpr uintptr_t page_granules = page_size / granule_size;

struct page {
  // For USM, whose shadow the kernels share: how far the shadow is from the byte, and the allocation's origin.
  uint32_t distances[page_granules];
  uint8_t origins[page_granules];
  // The shadow of the rest. It means nothing where a granule is not flagged.
  uint8_t *shadow;
  uint32_t flagged;
};

static page *pages[(1ull << 32) / page_size];
static size_t shadow_bytes;
// A loop that makes and fills small objects needs one page of shadow again and again.
static uint8_t *spare_shadow;
static bool from_device[256];
// Set once a word with the origin's mark has been copied. Until then, a word with that value is just a number.
static bool is_loose[256];
static uint32_t copies;

inline uint32_t mark_of(uint8_t origin) { return unwritten_mark | origin << 8; }
inline uint32_t four_of(uint8_t byte) { return byte * 0x01010101u; }
inline bool is_mark(uint32_t word) { return (word & unwritten_mark_bits) == unwritten_mark; }
inline bool is_unspecified(uint8_t shadow) { return uint8_t(shadow - unspecified_first) < unspecified_count; }
inline uint8_t &byte_at(uintptr_t address) { return *reinterpret_cast<uint8_t *>(address); }
inline uint32_t &word_at(uintptr_t address) { return *reinterpret_cast<uint32_t *>(address); }
inline uintptr_t lesser(uintptr_t a, uintptr_t b) { return a < b ? a : b; }

inline page *&page_of(uintptr_t address) { return pages[address / page_size]; }
inline size_t index_in_page(uintptr_t address) { return address % page_size / granule_size; }
inline bool is_flagged(uintptr_t address) { return watched[address >> granule_shift] & holds_unwritten; }
inline bool is_usm(uintptr_t address) {
  return page_of(address) && page_of(address)->distances[index_in_page(address)];
}

inline uintptr_t shadow_of(uintptr_t address) {
  const page &holder = *page_of(address);
  uint32_t distance = holder.distances[index_in_page(address)];
  return distance ? address + distance : reinterpret_cast<uintptr_t>(holder.shadow) + address % page_size;
}

inline page *make_page(uintptr_t address) {
  if (!page_of(address))
    page_of(address) = static_cast<page *>(__real_calloc(1, sizeof(page)));
  return page_of(address);
}

inline void raise_flag(uintptr_t address) {
  page_of(address)->flagged += !is_flagged(address);
  watched[address >> granule_shift] |= holds_unwritten;
}

inline void lower_flag(uintptr_t address) {
  page &holder = *page_of(address);
  watched[address >> granule_shift] &= ~holds_unwritten;
  if (--holder.flagged > 0 || !holder.shadow || address < stack_top)
    return;
  __real_free(spare_shadow);
  spare_shadow = holder.shadow;
  holder.shadow = nullptr;
  shadow_bytes -= page_size;
}

// Gives a granule outside USM a shadow, if there is room for one.
inline bool begin_shadow(uintptr_t address) {
  if (is_flagged(address))
    return true;
  page *holder = make_page(address);
  if (holder && !holder->shadow && shadow_bytes < most_host_shadow) {
    holder->shadow = spare_shadow ? spare_shadow : static_cast<uint8_t *>(__real_malloc(page_size));
    spare_shadow = nullptr;
    shadow_bytes += holder->shadow ? page_size : 0;
  }
  if (!holder || !holder->shadow) {
    host::shadows_exhausted();
    return false;
  }
  auto words = reinterpret_cast<volatile uint64_t *>(shadow_of(address & -granule_size));
  for (size_t index = 0; index < granule_size / 8; ++index)
    words[index] = 0;
  raise_flag(address);
  return true;
}

// Calls `visit` with the start and the end of what the bytes have in each granule that is flagged.
template <class Visit> void each_flagged(uintptr_t address, size_t size, Visit visit) {
  for (uintptr_t at = address, end = address + size, next; at < end; at = next) {
    bool skips_page = !page_of(at) || page_of(at)->flagged == 0;
    next = lesser(at | ((skips_page ? page_size : granule_size) - 1), end - 1) + 1;
    if (!skips_page && is_flagged(at))
      visit(at, next);
  }
}

inline bool is_intact(uintptr_t address, uint8_t origin) {
  uint8_t value = byte_at(address);
  return value == filler || value == uint8_t(mark_of(origin) >> address % 4 * 8) ||
         (value == 0 && from_device[origin] && address >= stack_top);
}

// The origin of each byte of a word in a flagged granule, or 0 for one that is written.
inline uint32_t origins_in(uintptr_t word) {
  uint32_t &shadow = word_at(shadow_of(word));
  uint32_t origins = shadow;
  if (origins == 0)
    return 0;
  bool usm = is_usm(word);
  if (usm && origins == four_of(unwritten_shadow))
    return four_of(page_of(word)->origins[index_in_page(word)]);
  if (!usm && origins == four_of(origins) && word_at(word) == mark_of(origins))
    return origins;
  for (unsigned index = 0; index < 4; ++index) {
    uint8_t origin = origins >> 8 * index;
    if (origin && usm && !is_unspecified(origin))
      origins ^= uint32_t(origin ^ page_of(word)->origins[index_in_page(word)]) << 8 * index;
    if (origin && !usm && !is_intact(word + index, origin))
      return shadow = 0;
  }
  return origins;
}

inline uint8_t origin_in_place(uintptr_t address) {
  return is_flagged(address) ? origins_in(address & -4) >> address % 4 * 8 : 0;
}

inline uint8_t origin_of_copy(uint32_t value) {
  return is_mark(value) && is_loose[uint8_t(value >> 8)] ? value >> 8 : 0;
}

} // namespace scope::unwritten
