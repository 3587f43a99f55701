// Error codes, exceptions and asynchronous handlers.
#pragma once
#include <exception>
#include <functional>
#include <string>
#include <sycl/detail/abi.hpp>
#include <sycl/detail/reference.hpp>
#include <system_error>
#include <vector>

namespace sycl {

class context;

const std::error_category &sycl_category() noexcept;
std::error_code make_error_code(errc code) noexcept;

namespace detail {
struct context_state;
[[noreturn]] void raise(errc code, const char *message);
} // namespace detail

class exception : public virtual std::exception {
public:
  exception(std::error_code code, const std::string &message);
  exception(std::error_code code, const char *message);
  exception(std::error_code code);
  exception(int value, const std::error_category &category, const std::string &message);
  exception(int value, const std::error_category &category, const char *message);
  exception(int value, const std::error_category &category);
  exception(context origin, std::error_code code, const std::string &message);
  exception(context origin, std::error_code code, const char *message);
  exception(context origin, std::error_code code);
  exception(context origin, int value, const std::error_category &category, const std::string &message);
  exception(context origin, int value, const std::error_category &category, const char *message);
  exception(context origin, int value, const std::error_category &category);
  exception(const exception &) = default;
  exception &operator=(const exception &) = default;
  ~exception() override;

  const std::error_code &code() const noexcept { return code_; }
  const std::error_category &category() const noexcept { return code_.category(); }
  const char *what() const noexcept override;
  bool has_context() const noexcept { return context_ != nullptr; }
  context get_context() const;

private:
  std::error_code code_;
  // Shared, because copying an exception must not throw.
  detail::reference message_;
  const detail::context_state *context_ = nullptr;
};

class exception_list {
public:
  using value_type = std::exception_ptr;
  using reference = value_type &;
  using const_reference = const value_type &;
  using size_type = std::size_t;
  using iterator = const value_type *;
  using const_iterator = iterator;

  exception_list() = default;
  explicit exception_list(std::vector<std::exception_ptr> errors);

  size_type size() const;
  iterator begin() const;
  iterator end() const;

private:
  detail::reference errors_;
};

using async_handler = std::function<void(exception_list)>;

} // namespace sycl

template <> struct std::is_error_code_enum<sycl::errc> : std::true_type {};
