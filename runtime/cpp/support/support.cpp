// What every program is linked with, beside exceptions.cpp. It is 32-bit code, as the C library is.
// One translation unit compiles fastest.
#include "unwritten.cpp"

#include "accesses.cpp"
#include "far_pointers.cpp"
#include "frames.cpp"
#include "heap.cpp"
#include "process.cpp"

#include "bridge/formats.cpp"
#include "bridge/longs.cpp"
#include "bridge/objects.cpp"

SCOPE_UNCHANGED_FUNCTIONS(UNCHANGED)
SCOPE_CARRIED_FUNCTIONS(CARRIED)
