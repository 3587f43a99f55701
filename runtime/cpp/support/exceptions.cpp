// The Itanium C++ ABI's exception calls. libc++abi's own need an unwinder, which WebAssembly lacks. This is 64-bit
// code.
#include "host.hpp"
#include <cstdlib>
#include <exception>
#include <typeinfo>

namespace scope {

// Precedes each thrown object.
struct alignas(16) exception_header {
  const std::type_info *type;
  void *(*destroy)(void *);
  // What the matching handler receives: a base class of the object, or a thrown pointer's value.
  void *adjusted;
  // One for each throw in flight, running handler and exception_ptr.
  size_t references;
};

struct running_handler {
  running_handler *outer;
  void *object;
};

// A call in progress inside a try block or a noexcept function. A null type catches everything.
struct guarded_call {
  guarded_call *outer;
  const std::type_info *const *types;
  size_t count;
};

// The virtual functions that libc++abi gives every type_info.
struct shim_type_info : std::type_info {
  virtual void unused_1() const;
  virtual void unused_2() const;
  virtual bool can_catch(const std::type_info *thrown, void *&adjusted) const = 0;
};

static running_handler *handlers;
static guarded_call *guarded_calls;
static unsigned uncaught;

static exception_header &header_of(void *object) { return static_cast<exception_header *>(object)[-1]; }

static bool catches(const std::type_info *type, void *object, void *&adjusted) {
  adjusted = object;
  return !type || static_cast<const shim_type_info *>(type)->can_catch(header_of(object).type, adjusted);
}

static bool has_handler(void *object) {
  void *adjusted;
  for (guarded_call *call = guarded_calls; call; call = call->outer)
    for (size_t index = 0; index < call->count; ++index)
      if (catches(call->types[index], object, adjusted))
        return true;
  return false;
}

extern "C" {

// Code generation reads this after each call that may unwind.
int __THREW__;

void __scope_enter_try(guarded_call *call, const std::type_info *const *types, unsigned count) {
  *call = {guarded_calls, types, count};
  guarded_calls = call;
}

void __scope_leave_try(guarded_call *call) { guarded_calls = call->outer; }

void *__cxa_allocate_exception(size_t size) noexcept {
  auto header = static_cast<exception_header *>(calloc(1, sizeof(exception_header) + size));
  if (!header)
    host::crash("there is no memory left to throw an exception");
  return header + 1;
}

void __cxa_free_exception(void *object) noexcept { free(&header_of(object)); }

void *init_primary_exception(void *, const std::type_info *, void *(*)(void *)) asm("__cxa_init_primary_exception");
void *init_primary_exception(void *object, const std::type_info *type, void *(*destroy)(void *)) {
  header_of(object) = {type, destroy, object, 0};
  return &header_of(object);
}

void __cxa_increment_exception_refcount(void *object) noexcept {
  if (object)
    ++header_of(object).references;
}

void __cxa_decrement_exception_refcount(void *object) noexcept {
  if (!object || --header_of(object).references > 0)
    return;
  if (header_of(object).destroy)
    header_of(object).destroy(object);
  __cxa_free_exception(object);
}

void *__cxa_get_exception_ptr(void *object) noexcept { return header_of(object).adjusted; }

// The handler takes over the reference of the throw.
void *__cxa_begin_catch(void *object) noexcept {
  --uncaught;
  auto handler = static_cast<running_handler *>(malloc(sizeof(running_handler)));
  *handler = {handlers, object};
  handlers = handler;
  return header_of(object).adjusted;
}

void __cxa_end_catch() {
  running_handler ended = *handlers;
  free(handlers);
  handlers = ended.outer;
  __cxa_decrement_exception_refcount(ended.object);
}

[[noreturn]] void __cxa_rethrow_primary_exception(void *object) {
  if (!object)
    host::crash("std::rethrow_exception was given an empty exception_ptr");
  __cxa_increment_exception_refcount(object);
  ++uncaught;
  if (has_handler(object))
    host::unwind(object);
  // As on other platforms, nothing is unwound, so a debugger still sees where the throw is.
  __cxa_begin_catch(object);
  std::terminate();
}

[[noreturn]] void throw_exception(void *, const std::type_info *, void *(*)(void *)) asm("__cxa_throw");
void throw_exception(void *object, const std::type_info *type, void *(*destroy)(void *)) {
  init_primary_exception(object, type, destroy);
  __cxa_rethrow_primary_exception(object);
}

[[noreturn]] void __cxa_rethrow() {
  if (!handlers)
    host::crash("'throw;' was used while no exception was being handled");
  __cxa_rethrow_primary_exception(handlers->object);
}

void *__cxa_current_primary_exception() noexcept {
  void *object = handlers ? handlers->object : nullptr;
  __cxa_increment_exception_refcount(object);
  return object;
}

const std::type_info *__cxa_current_exception_type() { return handlers ? header_of(handlers->object).type : nullptr; }
unsigned __cxa_uncaught_exceptions() noexcept { return uncaught; }
bool __cxa_uncaught_exception() noexcept { return uncaught > 0; }
}

SCOPE_EXPORT("landException") void land_exception() { __THREW__ = 1; }

SCOPE_EXPORT("selectHandler") bool select_handler(const std::type_info *type, void *object) {
  void *adjusted;
  if (!catches(type, object, adjusted))
    return false;
  header_of(object).adjusted = adjusted;
  return true;
}

[[noreturn]] static void report_termination() {
  if (!handlers)
    host::crash("the program called std::terminate");
  void *object = handlers->object;
  void *adjusted;
  const char *what = nullptr;
  if (catches(&typeid(std::exception), object, adjusted))
    what = static_cast<std::exception *>(adjusted)->what();
  else if (catches(&typeid(const char *), object, adjusted))
    what = static_cast<const char *>(adjusted);
  host::uncaught(header_of(object).type->name(), what);
}

__attribute__((constructor(101))) static void install_terminate_handler() { std::set_terminate(report_termination); }

} // namespace scope
