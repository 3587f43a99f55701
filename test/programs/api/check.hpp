// A failed check prints its line, which makes the program's output differ from the expected.
#pragma once
#include <sycl/sycl.hpp>

inline void check(bool holds, int line, const char *text) {
  if (!holds)
    std::printf("line %d: %s\n", line, text);
}

template <class Action> sycl::errc error_of(Action action) {
  try {
    action();
  } catch (const sycl::exception &error) {
    return static_cast<sycl::errc>(error.code().value());
  }
  return sycl::errc::success;
}

template <class Container> bool holds(const Container &actual, std::initializer_list<int> expected) {
  return std::equal(std::begin(actual), std::end(actual), expected.begin(), expected.end());
}

#define CHECK(...) check(static_cast<bool>(__VA_ARGS__), __LINE__, #__VA_ARGS__)
#define CHECK_THROWS(CODE, ...) check(error_of([&] { __VA_ARGS__; }) == sycl::errc::CODE, __LINE__, #__VA_ARGS__)
