// stdout: unwound inner
// stdout: base part 7, uncaught 1
// stdout: int 42, text hello
// stdout: rethrown same
// stdout: stored: later
// stdout: outer <- inner
// stdout: at: out_of_range
// stdout: stoi: no conversion
// stdout: substr: out_of_range
// stdout: bad_alloc bad_cast ios_base::failure
// stdout: 100000 throws, 0 alive, wide 5000000000
// webgpu: no kernel runs
#include <cstdint>
#include <exception>
#include <iostream>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

static int uncaught_in_destructor;

struct Guard {
  ~Guard() {
    uncaught_in_destructor = std::uncaught_exceptions();
    std::cout << "unwound inner\n";
  }
};

struct Padding {
  virtual ~Padding() = default;
  int unused = 1;
};
struct Part {
  int value = 7;
};
struct Whole : Padding, Part {};

struct Counted {
  static inline int alive = 0;
  Counted() { ++alive; }
  Counted(const Counted &) { ++alive; }
  ~Counted() { --alive; }
};

static int64_t wide(bool fail) {
  // Each throw would leak this much stack if the stack pointer were not put back.
  volatile char buffer[1000] = {};
  if (fail)
    throw Counted{};
  return 5000000000 + buffer[0];
}

template <class Expected, class Action> static void expect(const char *name, Action action) {
  try {
    action();
  } catch (const Expected &) {
    std::cout << name;
  }
}

int main() {
  try {
    Guard guard;
    throw Whole{};
  } catch (const std::exception &) {
    std::cout << "wrong handler\n";
  } catch (Part &part) {
    std::cout << "base part " << part.value << ", uncaught " << uncaught_in_destructor << '\n';
  }

  try {
    throw 42;
  } catch (int number) {
    try {
      throw "hello";
    } catch (const char *text) {
      std::cout << "int " << number << ", text " << text << '\n';
    }
  }

  const void *first = nullptr;
  try {
    try {
      throw std::runtime_error("again");
    } catch (const std::exception &error) {
      first = &error;
      throw;
    }
  } catch (const std::runtime_error &error) {
    std::cout << "rethrown " << (first == &error ? "same" : "copy") << '\n';
  }

  try {
    std::rethrow_exception(std::make_exception_ptr(std::logic_error("later")));
  } catch (const std::logic_error &error) {
    std::cout << "stored: " << error.what() << '\n';
  }

  try {
    try {
      throw std::range_error("inner");
    } catch (...) {
      std::throw_with_nested(std::runtime_error("outer"));
    }
  } catch (const std::exception &outer) {
    try {
      std::rethrow_if_nested(outer);
    } catch (const std::range_error &inner) {
      std::cout << outer.what() << " <- " << inner.what() << '\n';
    }
  }

  expect<std::out_of_range>("at: out_of_range\n", [] { std::vector<int>(2).at(2) = 1; });
  try {
    (void)std::stoi("x");
  } catch (const std::invalid_argument &error) {
    std::cout << error.what() << '\n';
  }
  expect<std::out_of_range>("substr: out_of_range\n", [] { (void)std::string("ab").substr(5); });
  expect<std::bad_alloc>("bad_alloc ", [] { delete[] new char[0xf0000000u]; });
  expect<std::bad_cast>("bad_cast ", [] {
    Padding plain;
    Padding &reference = plain;
    (void)dynamic_cast<Whole &>(reference);
  });
  expect<std::ios_base::failure>("ios_base::failure\n", [] {
    std::istringstream input("x");
    input.exceptions(std::ios::failbit);
    int number;
    input >> number;
  });

  int throws = 0;
  std::exception_ptr kept;
  for (int round = 0; round < 100000; ++round) {
    try {
      wide(true);
    } catch (const Counted &) {
      kept = std::current_exception();
      ++throws;
    }
  }
  kept = nullptr;
  std::cout << throws << " throws, " << Counted::alive << " alive, wide " << wide(false) << '\n';
}
