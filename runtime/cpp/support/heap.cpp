// Wraps the C allocator, so that a bad free, a step off a block or a stale pointer is a finding and not a damaged heap.
#include "unwritten.hpp"
#include <errno.h>
#include <malloc.h>
#include <stdlib.h>
#include <unistd.h>

extern "C" {
void *__real_realloc(void *block, size_t size);
void *__real_aligned_alloc(size_t alignment, size_t size);
int __real_posix_memalign(void **result, size_t alignment, size_t size);
}

namespace scope {

constexpr size_t block_alignment = 16;
// Unused bytes after each block. With so many, no two blocks end in one granule.
constexpr size_t red_zone = granule_size;
// The allocator's own word before each block.
constexpr size_t header_size = sizeof(size_t);

// A bit for each address at which a block can start.
static uint8_t *const block_starts = reinterpret_cast<uint8_t *>(block_table);
// For each granule, one more than the offset in it at which a block ends, or 0, or `holds_freed_bytes`.
static uint8_t *const block_ends = reinterpret_cast<uint8_t *>(end_table);
// The red zones keep a live block's bytes out of such a granule.
constexpr uint8_t holds_freed_bytes = 0xff;

// Freed blocks wait here before they are used again, so that a stale pointer is still known.
constexpr size_t quarantine_count = 512;
constexpr size_t quarantine_bytes = 16 << 20;
static heap_block quarantine[quarantine_count];
static size_t oldest_freed, freed_count, freed_bytes;

static bool starts_block(uintptr_t address) {
  size_t bit = address / block_alignment;
  return address % block_alignment == 0 && block_starts[bit / 8] >> bit % 8 & 1;
}

static void toggle_start(uintptr_t block) {
  block_starts[block / block_alignment / 8] ^= 1 << block / block_alignment % 8;
}

static uintptr_t end_in(size_t granule) { return granule * granule_size + block_ends[granule] - 1; }

// The search is long in a large block, and a faulty loop asks again and again.
static uintptr_t last_found_end, last_found_start;

static uintptr_t start_before(uintptr_t end) {
  if (end != last_found_end) {
    last_found_end = end;
    for (last_found_start = end - end % block_alignment; !starts_block(last_found_start);)
      last_found_start -= block_alignment;
  }
  return last_found_start;
}

static size_t last_granule_of(uintptr_t block) {
  size_t granule = (block + malloc_usable_size(reinterpret_cast<void *>(block)) - red_zone) / granule_size;
  while (!block_ends[granule] && granule > block / granule_size)
    --granule;
  return granule;
}

static size_t padded(size_t size) { return size > SIZE_MAX - red_zone ? SIZE_MAX : size + red_zone; }

static void *remember(void *pointer, size_t size) {
  auto block = reinterpret_cast<uintptr_t>(pointer);
  if (!block)
    return nullptr;
  uintptr_t end = block + size;
  toggle_start(block);
  block_ends[end / granule_size] = end % granule_size + 1;
  uintptr_t edges[] = {block - header_size, end, end + red_zone - 1};
  for (uintptr_t edge : edges)
    watched[edge / granule_size] |= near_heap_hazard;
  return pointer;
}

// Checks that the block may be freed, forgets it, and returns its size.
static size_t forget(void *pointer, bool moves = false) {
  auto block = reinterpret_cast<uintptr_t>(pointer);
  if (!starts_block(block))
    host::invalid_free(pointer);
  size_t granule = last_granule_of(block);
  size_t size = end_in(granule) - block;
  publish_access(access_kind::free, pointer, size);
  if (moves)
    before_copy(block, size);
  mark_written(block, size);
  toggle_start(block);
  block_ends[granule] = 0;
  last_found_end = 0;
  return size;
}

static void mark_freed(const heap_block &block, bool freed) {
  for (size_t granule = block.start / granule_size; granule * granule_size < block.start + block.size; ++granule) {
    block_ends[granule] = freed ? holds_freed_bytes : 0;
    if (freed)
      watched[granule] |= near_heap_hazard;
  }
}

static void release_oldest() {
  const heap_block &block = quarantine[oldest_freed];
  mark_freed(block, false);
  __real_free(reinterpret_cast<void *>(block.start));
  oldest_freed = (oldest_freed + 1) % quarantine_count;
  freed_bytes -= block.size;
  --freed_count;
}

static void hold_back(void *pointer, size_t size) {
  if (size == 0 || size > quarantine_bytes)
    return __real_free(pointer);
  while (freed_count == quarantine_count || freed_bytes + size > quarantine_bytes)
    release_oldest();
  heap_block &block = quarantine[(oldest_freed + freed_count++) % quarantine_count];
  block = {reinterpret_cast<uintptr_t>(pointer), size, true, current_site()};
  freed_bytes += size;
  mark_freed(block, true);
}

static const heap_block *live_block(uintptr_t start, uintptr_t end) {
  static heap_block block;
  block = {start, end - start, false, 0};
  return &block;
}

// The block that the access misuses in this granule. The granule's mark is cleared if nothing needs it any more.
static const heap_block *misuse_in(size_t granule, uintptr_t address, size_t size) {
  auto touches = [=](uintptr_t start, size_t length) { return address < start + length && start < address + size; };
  bool needs_mark = block_ends[granule] == holds_freed_bytes;
  for (size_t age = needs_mark ? freed_count : 0; age-- > 0;) {
    const heap_block &block = quarantine[(oldest_freed + age) % quarantine_count];
    // An access that starts before the block has run off another one.
    if (address - block.start < block.size)
      return &block;
  }
  for (size_t holder = granule - 1; holder <= granule; ++holder) {
    if (!block_ends[holder] || block_ends[holder] == holds_freed_bytes)
      continue;
    needs_mark = true;
    if (uintptr_t end = end_in(holder); touches(end, red_zone))
      return live_block(start_before(end), end);
  }
  for (size_t offset = block_alignment; offset <= granule_size; offset += block_alignment) {
    uintptr_t block = granule * granule_size + offset;
    if (!starts_block(block))
      continue;
    needs_mark = true;
    if (touches(block - header_size, header_size))
      return live_block(block, end_in(last_granule_of(block)));
  }
  if (!needs_mark)
    watched[granule] &= ~near_heap_hazard;
  return nullptr;
}

SCOPE_EXPORT("misusedBlock") const heap_block *misused_block(uintptr_t address, size_t size) {
  for (size_t granule = address / granule_size; granule <= (address + size - 1) / granule_size; ++granule)
    if (const heap_block *block = watched[granule] & near_heap_hazard ? misuse_in(granule, address, size) : nullptr)
      return block;
  return nullptr;
}

extern "C" {

// The engine collects garbage whenever memory grows, so it grows in few, large steps.
void *sbrk(intptr_t increment) {
  constexpr uint64_t page_size = 64 << 10;
  static uint64_t end;
  uint64_t pages = __builtin_wasm_memory_size(0);
  if (end == 0)
    end = pages * page_size;
  uint64_t needed = (end + increment + page_size - 1) / page_size;
  auto grow_to = [pages](uint64_t total) { return __builtin_wasm_memory_grow(0, total - pages) != SIZE_MAX; };
  if (needed * page_size > far_window || (needed > pages && !grow_to(needed + needed / 4) && !grow_to(needed))) {
    errno = ENOMEM;
    return reinterpret_cast<void *>(-1);
  }
  end += increment;
  return reinterpret_cast<void *>(static_cast<uintptr_t>(end - increment));
}

void *__wrap_malloc(size_t size) { return begin_block(remember(__real_malloc(padded(size)), size), size); }

void *__wrap_calloc(size_t count, size_t each) {
  size_t size;
  if (__builtin_mul_overflow(count, each, &size))
    size = SIZE_MAX;
  return remember(__real_calloc(1, padded(size)), size);
}

void *__wrap_aligned_alloc(size_t alignment, size_t size) {
  return begin_block(remember(__real_aligned_alloc(alignment, padded(size)), size), size);
}

int __wrap_posix_memalign(void **result, size_t alignment, size_t size) {
  int error = __real_posix_memalign(result, alignment, padded(size));
  if (error == 0)
    begin_block(remember(*result, size), size);
  return error;
}

void *__wrap_realloc(void *block, size_t size) {
  size_t old_size = block ? forget(block, true) : 0;
  void *moved = __real_realloc(block, padded(size));
  if (!moved)
    remember(block, old_size);
  return remember(moved, size);
}

void __wrap_free(void *block) {
  if (block)
    hold_back(block, forget(block));
}
}

// The runtime's own blocks, which the program may not free.
SCOPE_EXPORT("allocate") void *allocate(size_t size, size_t alignment) { return __real_aligned_alloc(alignment, size); }
SCOPE_EXPORT("release") void release(void *block) { __real_free(block); }

} // namespace scope
