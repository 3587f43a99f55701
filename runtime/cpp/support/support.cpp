// The library that every program is linked with. One translation unit compiles fastest.
#include "accesses.cpp"
#include "arithmetic.cpp"
#include "exceptions.cpp"
#include "frames.cpp"
#include "heap.cpp"
#include "library_errors.cpp"
#include "process.cpp"
