// Wraps the C allocator, so that a bad free or a step off a block is a finding and not a damaged heap.
#include "host.hpp"
#include "layout.hpp"
#include <cerrno>
#include <cstdlib>
#include <initializer_list>
#include <malloc.h>
#include <unistd.h>

extern "C" {
void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *block, size_t size);
void *__real_aligned_alloc(size_t alignment, size_t size);
int __real_posix_memalign(void **result, size_t alignment, size_t size);
void __real_free(void *block);
}

namespace scope {

constexpr size_t block_alignment = 16;
constexpr size_t granule_size = 1 << granule_shift;
// Unused bytes after each block. With so many, no two blocks end in one granule.
constexpr size_t red_zone = granule_size;
// The allocator's own word before each block.
constexpr size_t header_size = sizeof(size_t);

// A bit for each address at which a block can start.
static uint8_t *const block_starts = reinterpret_cast<uint8_t *>(block_table);
// For each granule, one more than the offset in it at which a block ends, or 0.
static uint8_t *const block_ends = reinterpret_cast<uint8_t *>(end_table);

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
  for (uintptr_t edge : {block - header_size, end, end + red_zone - 1})
    watched[edge / granule_size] |= near_block_edge;
  return pointer;
}

// Checks that the block may be freed, forgets it, and returns its size.
static size_t forget(void *pointer) {
  auto block = reinterpret_cast<uintptr_t>(pointer);
  if (!starts_block(block))
    host::invalid_free(pointer);
  size_t granule = last_granule_of(block);
  size_t size = end_in(granule) - block;
  publish_access(access_kind::free, pointer, size);
  toggle_start(block);
  block_ends[granule] = 0;
  last_found_end = 0;
  return size;
}

// Returns whether the granule still holds part of a red zone or of a header.
static bool check_granule(size_t granule, uintptr_t address, size_t size) {
  auto touches = [=](uintptr_t start, size_t length) { return address < start + length && start < address + size; };
  bool near_edge = false;
  for (size_t holder : {granule - 1, granule}) {
    if (!block_ends[holder])
      continue;
    near_edge = true;
    uintptr_t end = end_in(holder);
    if (!touches(end, red_zone))
      continue;
    host::overrun(address, size, start_before(end), end - start_before(end));
    return true;
  }
  for (size_t offset = block_alignment; offset <= granule_size; offset += block_alignment) {
    uintptr_t block = granule * granule_size + offset;
    if (!starts_block(block))
      continue;
    near_edge = true;
    if (touches(block - header_size, header_size))
      host::overrun(address, size, block, end_in(last_granule_of(block)) - block);
  }
  return near_edge;
}

// A freed block's marks are cleared here, when an access finds that nothing needs them.
void check_block_edges(uintptr_t address, size_t size) {
  for (size_t granule = address / granule_size; granule <= (address + size - 1) / granule_size; ++granule)
    if (watched[granule] & near_block_edge && !check_granule(granule, address, size))
      watched[granule] &= watch_count;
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
  // The last page stays unused, so that every address past a block has 32 bits.
  if (needed * page_size > UINT32_MAX || (needed > pages && !grow_to(needed + needed / 4) && !grow_to(needed))) {
    errno = ENOMEM;
    return reinterpret_cast<void *>(-1);
  }
  end += increment;
  return reinterpret_cast<void *>(static_cast<uintptr_t>(end - increment));
}

void *__wrap_malloc(size_t size) { return remember(__real_malloc(padded(size)), size); }

void *__wrap_calloc(size_t count, size_t each) {
  size_t size;
  if (__builtin_mul_overflow(count, each, &size))
    size = SIZE_MAX;
  return remember(__real_calloc(1, padded(size)), size);
}

void *__wrap_aligned_alloc(size_t alignment, size_t size) {
  return remember(__real_aligned_alloc(alignment, padded(size)), size);
}

int __wrap_posix_memalign(void **result, size_t alignment, size_t size) {
  int error = __real_posix_memalign(result, alignment, padded(size));
  if (error == 0)
    remember(*result, size);
  return error;
}

void *__wrap_realloc(void *block, size_t size) {
  size_t old_size = block ? forget(block) : 0;
  void *moved = __real_realloc(block, padded(size));
  if (!moved)
    remember(block, old_size);
  return remember(moved, size);
}

void __wrap_free(void *block) {
  if (block)
    forget(block);
  __real_free(block);
}
}

// The runtime's own blocks, which the program may not free.
SCOPE_EXPORT("allocate") void *allocate(size_t size, size_t alignment) { return __real_aligned_alloc(alignment, size); }
SCOPE_EXPORT("release") void release(void *block) { __real_free(block); }

} // namespace scope
