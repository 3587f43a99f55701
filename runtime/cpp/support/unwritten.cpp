// What host code and the runtime do to unwritten bytes.
#include "unwritten.hpp"

namespace scope {

using namespace unwritten;

// The origin of the block that the next allocation makes, if the user's own code has asked for it.
static uint8_t next_block_origin;
// The bytes that were last lent to a library, while none has become unwritten since.
static uintptr_t lent_start, lent_end;

// Memory is mostly written from its start, so the last word is the likeliest to say no.
inline bool is_all_written(const uint64_t *granule) {
  return !granule[7] && !(granule[0] | granule[1] | granule[2] | granule[3] | granule[4] | granule[5] | granule[6]);
}

// The bytes lie in one granule, which is flagged.
[[gnu::always_inline]] inline void mark_written_in_granule(uintptr_t address, size_t size) {
  uintptr_t shadow = shadow_of(address);
  auto words = reinterpret_cast<const uint64_t *>(shadow - address % granule_size);
#pragma nounroll
  for (uintptr_t end = address + size, step; address < end; address += step, shadow += step) {
    step = address % 4 == 0 && end - address >= 4 ? 4 : 1;
    if (step == 4) {
      word_at(shadow) = 0;
      continue;
    }
    // A word that is partly written must not be taken for a mark.
    uint32_t origins = word_at(shadow - address % 4);
    if (origins && origins == four_of(origins) && is_mark(word_at(address & -4)))
      word_at(address & -4) = four_of(filler);
    byte_at(shadow) = 0;
  }
  if (is_all_written(words))
    lower_flag(address - size);
}

// Call before the bytes change.
SCOPE_EXPORT("markWritten") void mark_written(uintptr_t address, size_t size) {
  each_flagged(address, size, [](uintptr_t start, uintptr_t end) {
    if (end - start == granule_size && !is_usm(start))
      lower_flag(start);
    else
      mark_written_in_granule(start, end - start);
  });
}

// Makes bytes outside USM unwritten: those that the device's shadow at `shadow` says, or all if that is 0.
SCOPE_EXPORT("markUnwritten") void mark_unwritten(uintptr_t address, size_t size, uintptr_t shadow, uint32_t origin) {
  lent_end = 0;
  if (is_usm(address))
    return;
  // Zeros keep a result's padding as devices tend to leave it. The stack's flags may outlive their variables.
  bool zeros = from_device[origin] && address >= stack_top;
  uintptr_t distance = 0, described_up_to = 0;
  for (uintptr_t at = address, end = address + size, step; at < end; at += step) {
    uint8_t state = shadow ? byte_at(shadow + at - address) : unwritten_shadow;
    step = at % 4 == 0 && end - at >= 4 && (!shadow || word_at(shadow + at - address) == four_of(state)) ? 4 : 1;
    if (state == 0)
      continue;
    if (at >= described_up_to) {
      if (!begin_shadow(at))
        return;
      distance = shadow_of(at) - at;
      described_up_to = (at | (granule_size - 1)) + 1;
    }
    bool unspecified = is_unspecified(state);
    uint8_t own = unspecified ? state : origin;
    if (step == 4) {
      word_at(at + distance) = four_of(own);
      word_at(at) = zeros && !unspecified ? 0 : mark_of(own);
    } else {
      byte_at(at + distance) = own;
      byte_at(at) = zeros && !unspecified ? 0 : filler;
    }
  }
}

SCOPE_EXPORT("comesFromDevice") void comes_from_device(uint32_t origin) { from_device[origin] = true; }

// The bytes are about to be copied, so each unwritten word takes its mark along.
SCOPE_EXPORT("beforeCopy") void before_copy(uintptr_t address, size_t size) {
  each_flagged(address, size, [](uintptr_t start, uintptr_t end) {
    for (uintptr_t word = (start + 3) & -4; word + 4 <= end; word += 4) {
      uint32_t origins = origins_in(word);
      if (uint8_t origin = origins; origin && origins == four_of(origin)) {
        word_at(word) = mark_of(origin);
        is_loose[origin] = true;
        ++copies;
      }
    }
  });
}

SCOPE_EXPORT("unwrittenCopies") uint32_t unwritten_copies() { return copies; }
SCOPE_EXPORT("originOfMark") uint32_t origin_of_mark(uint32_t word) { return origin_of_copy(word); }

// Returns the origin of one of the bytes, if any is unwritten. With a `shadow`, this describes them there as a device
// would, and zeroes them in their copy at `target`.
SCOPE_EXPORT("findUnwritten")
uint32_t find_unwritten(uintptr_t address, size_t size, uintptr_t shadow, uintptr_t target) {
  uint8_t found = 0;
  auto note = [&](uintptr_t at, uint8_t origin) {
    found = found ? found : origin;
    if (!shadow)
      return;
    byte_at(shadow + at - address) = is_unspecified(origin) ? origin : unwritten_shadow;
    byte_at(target + at - address) = 0;
  };
  if (!is_usm(address))
    each_flagged(address, size, [&](uintptr_t start, uintptr_t end) {
      for (uintptr_t at = start; at < end && (shadow || !found);) {
        uint32_t origins = origins_in(at & -4);
        for (uintptr_t stop = lesser((at | 3) + 1, end); at < stop; ++at)
          if (uint8_t origin = origins >> at % 4 * 8)
            note(at, origin);
      }
    });
  for (uintptr_t word = (address + 3) & -4; copies > 0 && word + 4 <= address + size && (shadow || !found); word += 4)
    if (uint8_t origin = origin_of_copy(word_at(word)))
      for (uintptr_t at = word; at < word + 4; ++at)
        note(at, origin);
  return found;
}

// Tells where the shadow of a USM allocation is. A `shadow` of 0 takes that back.
SCOPE_EXPORT("shareShadow") bool share_shadow(uintptr_t address, size_t size, uintptr_t shadow, uint32_t origin) {
  for (uintptr_t at = address & -page_size; at < address + size; at += page_size)
    if (!make_page(at))
      return false;
  for (uintptr_t at = address; at < address + size; at += granule_size) {
    page_of(at)->distances[index_in_page(at)] = shadow ? shadow - address : 0;
    page_of(at)->origins[index_in_page(at)] = origin;
  }
  for (size_t offset = size; shadow && offset % granule_size != 0; ++offset)
    byte_at(shadow + offset) = 0;
  return true;
}

// Says whether host code must look at the shadow of a USM allocation.
SCOPE_EXPORT("useShadow") void use_shadow(uintptr_t address, size_t size, bool used) {
  if (!used)
    return each_flagged(address, size, [](uintptr_t start, uintptr_t) { lower_flag(start); });
  lent_end = 0;
  for (uintptr_t at = address; at < address + size; at += granule_size) {
    if (page_of(at)->flagged == page_granules)
      at |= page_size - granule_size;
    else
      raise_flag(at);
  }
}

// Whether the shadow of a USM allocation shows nothing unwritten. What host code has filled needs no look.
SCOPE_EXPORT("isAllWritten") bool is_all_written(uintptr_t address, size_t size) {
  for (uintptr_t at = address; at < address + size; at += granule_size) {
    if (page_of(at)->flagged == 0)
      at |= page_size - granule_size;
    else if (is_flagged(at) && !is_all_written(reinterpret_cast<const uint64_t *>(shadow_of(at))))
      return false;
  }
  return true;
}

// A library may write zeros anywhere from here on, which would look unwritten.
void lend_unwritten(uintptr_t address) {
  if (!page_of(address) || address < stack_top || (address >= lent_start && address < lent_end))
    return;
  uintptr_t end = address & -granule_size;
  if (is_usm(address)) {
    while (is_usm(end))
      end += granule_size;
    lent_start = address;
    lent_end = end;
  } else if (from_device[origin_in_place(address)]) {
    while (is_flagged(end))
      end += granule_size;
  }
  if (end > address)
    mark_written(address, end - address);
}

// A value is about to be used. If it is unwritten it becomes 0, so that one mistake leads to no others.
void use_unwritten(uintptr_t address, size_t size, bool reports) {
  uint8_t origin = origin_in_place(address);
  bool is_copy = origin == 0;
  if (is_copy && size % 4 == 0)
    origin = origin_of_copy(word_at(address));
  for (uintptr_t at = address; origin && at < address + size; ++at)
    if (!(is_copy ? origin_of_copy(word_at(at & -4)) : origin_in_place(at)))
      return;
  if (!origin)
    return;
  if (reports)
    host::unwritten_use(address, size, origin, is_copy);
  bool keeps_value = is_usm(address) && !is_mark(word_at(address & -4));
  mark_written(address, size);
  for (uintptr_t at = address; !keeps_value && at < address + size; ++at)
    byte_at(at) = 0;
}

// A library is about to use these bytes. This reports the first run of at least `shortest` that are unwritten.
void use_range(uintptr_t address, size_t size, size_t shortest) {
  size_t run = 0;
  uintptr_t run_end = 0;
  each_flagged(address, size, [&](uintptr_t start, uintptr_t end) {
    for (uintptr_t at = start; at < end && run < shortest; ++at) {
      if (!origin_in_place(at))
        continue;
      run = at == run_end ? run + 1 : 1;
      run_end = at + 1;
    }
  });
  if (run == shortest)
    host::unwritten_use(run_end - run, 1, origin_in_place(run_end - run), false);
}

void *begin_block(void *block, size_t size) {
  if (block && next_block_origin)
    mark_unwritten(reinterpret_cast<uintptr_t>(block), size, 0, next_block_origin);
  next_block_origin = 0;
  return block;
}

// The site's word keeps the answer, plus one. There is no origin while the check is off.
static uint8_t origin_of_site(uint32_t site, uint32_t *word) {
  if (*word == 0)
    *word = host::origin_of_site(site) + 1;
  return *word - 1;
}

extern "C" {

void __scope_unset(uintptr_t variable, uint64_t size, uint32_t site, uint32_t *word) {
  // A variable that overflows the stack is reported by the next access.
  if (uint8_t origin = origin_of_site(site, word); origin && size <= stack_top && variable < far_window - size)
    mark_unwritten(variable, size, 0, origin);
}

void __scope_unset_block(uint32_t site, uint32_t *word) { next_block_origin = origin_of_site(site, word); }

// After the copy of a value that is too narrow to hold a mark.
void __scope_carry(uintptr_t target, uintptr_t source, size_t size) {
  if (uint8_t origin = origin_in_place(source); origin && origin_in_place(source + size - 1))
    mark_unwritten(target, size, 0, origin);
}

// For a variable that no other code knows of. Each call of this is made only for a mark.
void __scope_use_copy(uintptr_t address, size_t size) { use_unwritten(address, size, true); }
}

} // namespace scope
