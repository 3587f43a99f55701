#include "state.hpp"

namespace sycl {
namespace detail {

shared_state::~shared_state() = default;

void shared_state::release(void *state) noexcept {
  auto *shared = static_cast<shared_state *>(state);
  if (shared && --shared->references_ == 0)
    delete shared;
}

reference::reference(shared_state *state) noexcept : state_(state) {
  if (state_)
    state_->retain();
}

reference::reference(const reference &other) noexcept : reference(other.state_) {}

reference &reference::operator=(const reference &other) noexcept {
  reference copy(other);
  std::swap(state_, copy.state_);
  return *this;
}

reference::~reference() { shared_state::release(state_); }

void raise(errc code, const char *message) { throw exception(code, message); }

void raise_missing_property() { raise(errc::invalid, "the object was not constructed with this property"); }

void check(status result) {
  if (result == errc::success)
    return;
  char message[1024];
  runtime::error_text(message, sizeof message);
  raise(result, message);
}

async_errors::async_errors(async_handler on_error) : on_error_(std::move(on_error)) {}

void async_errors::add(std::exception_ptr error, const char *description) {
  descriptions_.append("  ").append(description).append("\n");
  errors_.push_back(std::move(error));
  if (closed_)
    report();
}

void async_errors::close() {
  closed_ = true;
  report();
}

void async_errors::report() {
  if (errors_.empty())
    return;
  exception_list errors(std::exchange(errors_, {}));
  std::string descriptions = std::exchange(descriptions_, {});
  if (on_error_)
    return on_error_(errors);
  std::fflush(stdout);
  std::fprintf(stderr, "The queue has no async_handler, so the program ends with %s:\n%s",
               errors.size() == 1 ? "this asynchronous error" : "these asynchronous errors", descriptions.c_str());
  // Leaving a noexcept function calls std::terminate, which reports the exception.
  [&]() noexcept { std::rethrow_exception(*errors.begin()); }();
}

namespace {

class category : public std::error_category {
  const char *name() const noexcept override { return "sycl"; }

  std::string message(int value) const override {
    static const char *const meanings[] = {
        "success",
        "runtime error",
        "error while enqueuing a kernel",
        "accessor error",
        "invalid nd_range",
        "event error",
        "invalid kernel argument",
        "error while building a kernel bundle",
        "invalid use of the SYCL API",
        "memory allocation failed",
        "platform error",
        "profiling information is not available",
        "the device does not support this feature",
        "the device does not support this kernel",
        "back ends do not match",
    };
    return static_cast<size_t>(value) < std::size(meanings) ? meanings[value] : "unknown error";
  }
};

using error_vector = std::vector<std::exception_ptr>;

} // namespace
} // namespace detail

const std::error_category &sycl_category() noexcept {
  // Never destroyed, as a static object's destructor may need it.
  static const auto *instance = new detail::category;
  return *instance;
}

std::error_code make_error_code(errc code) noexcept { return {static_cast<int>(code), sycl_category()}; }

exception::exception(std::error_code code, const std::string &message) : code_(code), message_(detail::hold(message)) {}
exception::exception(std::error_code code, const char *message) : exception(code, std::string(message)) {}
exception::exception(std::error_code code) : exception(code, code.message()) {}
exception::exception(int value, const std::error_category &category, const std::string &message)
    : exception({value, category}, message) {}
exception::exception(int value, const std::error_category &category, const char *message)
    : exception({value, category}, message) {}
exception::exception(int value, const std::error_category &category) : exception(std::error_code(value, category)) {}

exception::exception(context origin, std::error_code code, const std::string &message) : exception(code, message) {
  context_ = &origin.state();
}
exception::exception(context origin, std::error_code code, const char *message)
    : exception(origin, code, std::string(message)) {}
exception::exception(context origin, std::error_code code) : exception(origin, code, code.message()) {}
exception::exception(context origin, int value, const std::error_category &category, const std::string &message)
    : exception(origin, {value, category}, message) {}
exception::exception(context origin, int value, const std::error_category &category, const char *message)
    : exception(origin, {value, category}, message) {}
exception::exception(context origin, int value, const std::error_category &category)
    : exception(origin, std::error_code(value, category)) {}

exception::~exception() = default;

const char *exception::what() const noexcept { return message_.get<detail::held<std::string>>()->value.c_str(); }

context exception::get_context() const {
  if (!context_)
    detail::raise(errc::invalid, "the exception has no context");
  return context(*context_);
}

exception_list::exception_list(detail::error_vector errors) : errors_(detail::hold(std::move(errors))) {}

size_t exception_list::size() const {
  return errors_.get() ? errors_.get<detail::held<detail::error_vector>>()->value.size() : 0;
}

exception_list::iterator exception_list::begin() const {
  return errors_.get() ? errors_.get<detail::held<detail::error_vector>>()->value.data() : nullptr;
}

exception_list::iterator exception_list::end() const { return begin() + size(); }

} // namespace sycl
