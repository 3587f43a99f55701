// Properties, and the list that carries them to a constructor.
#pragma once
#include <cstdint>
#include <mutex>
#include <sycl/index_space.hpp>
#include <type_traits>

namespace sycl {

class context;
class property_list;

namespace detail {

struct context_state;

enum property_bit {
  property_in_order,
  property_enable_profiling,
  property_use_host_ptr,
  property_use_mutex,
  property_context_bound,
  property_no_init,
  property_initialize_to_identity,
  property_discard_events,
  property_priority_low,
  property_priority_normal,
  property_priority_high,
};

struct property_base {};
template <property_bit Bit> struct property_flag : property_base { static constexpr std::uint32_t mask = 1u << Bit; };

[[noreturn]] void raise_missing_property();

} // namespace detail

namespace property {

struct no_init : detail::property_flag<detail::property_no_init> {};

namespace queue {
struct in_order : detail::property_flag<detail::property_in_order> {};
struct enable_profiling : detail::property_flag<detail::property_enable_profiling> {};
} // namespace queue

namespace buffer {

struct use_host_ptr : detail::property_flag<detail::property_use_host_ptr> {};

class use_mutex : public detail::property_flag<detail::property_use_mutex> {
public:
  use_mutex(std::mutex &mutex) : mutex_(&mutex) {}
  std::mutex *get_mutex_ptr() const { return mutex_; }

private:
  std::mutex *mutex_;
};

class context_bound : public detail::property_flag<detail::property_context_bound> {
public:
  context_bound(context bound);
  context get_context() const;

private:
  friend class sycl::property_list;
  explicit context_bound(const detail::context_state *state) : state_(state) {}
  const detail::context_state *state_;
};

} // namespace buffer
} // namespace property

inline constexpr property::no_init no_init{};

template <class Property> struct is_property : std::is_base_of<detail::property_base, Property> {};
template <class Property> inline constexpr bool is_property_v = is_property<Property>::value;

// A class that takes properties says which in its member `accepted_properties`.
template <class Property, class Object, class = void> struct is_property_of : std::false_type {};
template <class Property, class Object>
struct is_property_of<Property, Object, std::enable_if_t<(Property::mask & Object::accepted_properties) != 0>>
    : std::true_type {};
template <class Property, class Object>
inline constexpr bool is_property_of_v = is_property_of<Property, Object>::value;

class property_list {
public:
  property_list() noexcept {}
  template <class... Properties, detail::require<(is_property_v<Properties> && ...)> = 0>
  property_list(Properties... properties) noexcept : mask_((Properties::mask | ...)) {
    (keep(properties), ...);
  }

  template <class Property> bool has_property() const noexcept { return (mask_ & Property::mask) != 0; }

  template <class Property> Property get_property() const {
    if (!has_property<Property>())
      detail::raise_missing_property();
    if constexpr (std::is_same_v<Property, property::buffer::use_mutex>)
      return Property(*mutex_);
    else if constexpr (std::is_same_v<Property, property::buffer::context_bound>)
      return Property(context_);
    else
      return Property();
  }

private:
  void keep(detail::property_base) noexcept {}
  void keep(property::buffer::use_mutex property) noexcept { mutex_ = property.get_mutex_ptr(); }
  void keep(property::buffer::context_bound property) noexcept { context_ = property.state_; }

  std::uint32_t mask_ = 0;
  std::mutex *mutex_ = nullptr;
  const detail::context_state *context_ = nullptr;
};

namespace detail {

// Gives the property interface to a class that has `properties()`.
template <class Object> class with_properties {
public:
  template <class Property> bool has_property() const noexcept {
    return static_cast<const Object *>(this)->properties().template has_property<Property>();
  }
  template <class Property> Property get_property() const {
    return static_cast<const Object *>(this)->properties().template get_property<Property>();
  }
};

} // namespace detail
} // namespace sycl
