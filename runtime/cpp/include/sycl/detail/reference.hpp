// Common reference semantics. std::shared_ptr would do, but every program would then have to compile it.
#pragma once
#include <cstddef>
#include <functional>
#include <type_traits>
#include <utility>

namespace sycl::detail {

template <class T> struct type_identity { using type = T; };
// Keeps a parameter out of template argument deduction.
template <class T> using exactly = typename type_identity<T>::type;

class shared_state {
public:
  shared_state() = default;
  shared_state(const shared_state &) = delete;
  virtual ~shared_state();

  void retain() noexcept { ++references_; }
  // Takes a shared_state. It is also what the runtime calls when it no longer needs one.
  static void release(void *state) noexcept;

private:
  unsigned references_ = 0;
};

class reference {
public:
  reference() noexcept : state_(nullptr) {}
  explicit reference(shared_state *state) noexcept;
  reference(const reference &other) noexcept;
  reference &operator=(const reference &other) noexcept;
  ~reference();

  template <class State = shared_state> State *get() const noexcept { return static_cast<State *>(state_); }

private:
  shared_state *state_;
};

template <class T> struct held : shared_state {
  explicit held(T from) : value(std::move(from)) {}
  T value;
};

template <class T> reference hold(T value) { return reference(new held<T>(std::move(value))); }

// Gives equality to a class whose `identity()` is the same in all copies of one object.
template <class Object> class compared_by_identity {
  friend bool operator==(const Object &lhs, const Object &rhs) noexcept { return lhs.identity() == rhs.identity(); }
  friend bool operator!=(const Object &lhs, const Object &rhs) noexcept { return lhs.identity() != rhs.identity(); }
};

struct identity_hash {
  template <class Object> std::size_t operator()(const Object &object) const noexcept { return object.identity(); }
};

} // namespace sycl::detail
