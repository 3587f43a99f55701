// Agrees with runtime/host/layout.ts.
#pragma once
#include <cstdint>

namespace scope {

constexpr uintptr_t stack_limit = 128 << 10;
constexpr uintptr_t stack_top = stack_limit + (8 << 20);

constexpr unsigned granule_shift = 6;
constexpr uintptr_t watch_table = stack_top;
constexpr uintptr_t block_table = watch_table + (1 << (32 - granule_shift));

constexpr unsigned unit_shift = 20;

} // namespace scope
