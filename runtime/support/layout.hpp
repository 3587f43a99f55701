// Agrees with runtime/host/layout.ts.
#pragma once
#include <cstdint>

namespace scope {

constexpr uintptr_t stack_limit = 128 << 10;
constexpr uintptr_t stack_top = stack_limit + (8 << 20);

constexpr unsigned granule_shift = 6;
constexpr uintptr_t watch_table = stack_top;
constexpr uintptr_t block_table = watch_table + (1 << (32 - granule_shift));
constexpr uintptr_t end_table = block_table + (1 << (32 - 4 - 3));
constexpr uintptr_t stop_table = end_table + (1 << (32 - granule_shift));
constexpr uintptr_t stop_table_size = 1 << 16;

// The parts of an entry of the watch table.
constexpr uint8_t watch_count = 0x7f;
constexpr uint8_t near_heap_hazard = 0x80;

static uint8_t *const watched = reinterpret_cast<uint8_t *>(watch_table);
static int32_t *const poll_countdown = reinterpret_cast<int32_t *>(stop_table + stop_table_size);

} // namespace scope
