// Wraps the C allocator, so that a bad free is a finding and not a damaged heap.
#include "host.hpp"
#include "layout.hpp"
#include <cerrno>
#include <cstdlib>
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

// A bit for each address at which a block can start.
static uint8_t *const live_blocks = reinterpret_cast<uint8_t *>(block_table);

static size_t bit_of(void *block) { return reinterpret_cast<uintptr_t>(block) / block_alignment; }

static void *toggle(void *block) {
  if (block)
    live_blocks[bit_of(block) / 8] ^= 1 << bit_of(block) % 8;
  return block;
}

static void check_free(void *block) {
  bool aligned = reinterpret_cast<uintptr_t>(block) % block_alignment == 0;
  if (!aligned || !(live_blocks[bit_of(block) / 8] >> bit_of(block) % 8 & 1))
    host::invalid_free(block);
  check_range(access_kind::free, block, malloc_usable_size(block));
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

void *__wrap_malloc(size_t size) { return toggle(__real_malloc(size)); }
void *__wrap_calloc(size_t count, size_t size) { return toggle(__real_calloc(count, size)); }
void *__wrap_aligned_alloc(size_t alignment, size_t size) { return toggle(__real_aligned_alloc(alignment, size)); }

int __wrap_posix_memalign(void **result, size_t alignment, size_t size) {
  int error = __real_posix_memalign(result, alignment, size);
  if (error == 0)
    toggle(*result);
  return error;
}

void *__wrap_realloc(void *block, size_t size) {
  if (block)
    check_free(block);
  void *moved = __real_realloc(block, size);
  if (moved)
    toggle(block);
  return toggle(moved);
}

void __wrap_free(void *block) {
  if (!block)
    return;
  check_free(block);
  __real_free(toggle(block));
}
}

// The runtime's own blocks, which the program may not free.
SCOPE_EXPORT("allocate") void *allocate(size_t size, size_t alignment) { return __real_aligned_alloc(alignment, size); }
SCOPE_EXPORT("release") void release(void *block) { __real_free(block); }

} // namespace scope
