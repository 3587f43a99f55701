// Notices where the 32 bits of long and size_t give another result than 64 would.
#include "host.hpp"

// A smaller addend is taken for a large number. runtime/cpu/program/overflow.ts draws the same line.
constexpr uint32_t lowest_negative = -(1 << 28);

extern "C" {

void __scope_add(int32_t left, int32_t right) {
  if (int32_t sum; __builtin_add_overflow(left, right, &sum))
    scope::host::overflow(int64_t{left} + right, true);
}

void __scope_multiply(int32_t left, int32_t right) {
  if (int32_t product; __builtin_mul_overflow(left, right, &product))
    scope::host::overflow(int64_t{left} * right, true);
}

void __scope_narrow(int64_t value) {
  if (value != int32_t(value))
    scope::host::overflow(value, true);
}

// An unsigned operand may stand for a negative number, as `index - 1` does, and then it wraps with 64 bits too.
void __scope_narrow_unsigned(int64_t value) {
  if (value < INT32_MIN || value > UINT32_MAX)
    scope::host::overflow(value, true);
}

void __scope_add_to_total(uint32_t total, uint32_t step) {
  if (step < lowest_negative && total + step < total)
    scope::host::overflow(int64_t{total} + step, false);
}

void __scope_add_unsigned(uint32_t left, uint32_t right) {
  if (left < lowest_negative)
    __scope_add_to_total(left, right);
}

void __scope_shift(uint32_t value, uint32_t count) {
  if (count >= 64)
    return;
  uint64_t exact = uint64_t{value} << count;
  if (exact > UINT32_MAX && uint64_t(int32_t(value)) << count != uint64_t(int32_t(exact)))
    scope::host::overflow(exact, false);
}

void __scope_multiply_unsigned(uint32_t left, uint32_t right) {
  uint64_t product = uint64_t{left} * right;
  if (int32_t ignored; product > UINT32_MAX && __builtin_mul_overflow(int32_t(left), int32_t(right), &ignored))
    scope::host::overflow(product, false);
}
}
