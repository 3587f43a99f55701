// What the sources of the support library share. runtime/compiler/abi/ writes abi.hpp.
#pragma once
#include "abi.hpp"

#define SCOPE_EXPORT(name) __attribute__((export_name(name)))

namespace scope {

namespace host {
// Unwinds to the nearest landing pad.
[[noreturn]] __attribute__((import_module("env"), import_name("unwind"))) void unwind(void *exception);
} // namespace host

static uint8_t *const watched = reinterpret_cast<uint8_t *>(watch_table);
static int32_t *const countdown = reinterpret_cast<int32_t *>(poll_countdown);

// No block is as large as the largest 32-bit size, so a function fails on that, or takes it for no limit.
inline uint32_t narrow(uint64_t size) { return size > UINT32_MAX ? UINT32_MAX : size; }

// Tells the host of an access of any size, if it touches watched memory.
void publish_access(access_kind kind, const void *pointer, size_t size);

// The block of the heap that these bytes lie just outside of, or the freed one that they lie in.
const heap_block *misused_block(uintptr_t address, size_t size);

// The statement of the user's that is running, or the last that ran.
uint32_t current_site();

} // namespace scope
