// An information descriptor is a type that knows how to answer its query.
#pragma once

// `OBJECT` is the class that is asked. The value may use the one in question as `object`.
#define SYCL_SCOPE_DESCRIPTOR(OBJECT, NAME, TYPE, ...)                                                                 \
  struct NAME {                                                                                                        \
    using return_type = TYPE;                                                                                          \
    template <class = void> static return_type query([[maybe_unused]] const OBJECT &object) { return __VA_ARGS__; }    \
  };
