// Specialization constants. They are not compiled into kernels: a kernel looks them up in a table.
#pragma once
#include <cstdint>
#include <type_traits>
#include <utility>

namespace sycl {

template <class T> class specialization_id {
public:
  using value_type = T;

  template <class... Arguments>
  explicit constexpr specialization_id(Arguments &&...arguments)
      : default_value_(make(std::forward<Arguments>(arguments)...)) {}
  specialization_id(const specialization_id &) = delete;
  specialization_id &operator=(const specialization_id &) = delete;

  T default_value_;

private:
  template <class... Arguments> static constexpr T make(Arguments &&...arguments) {
    if constexpr (std::is_constructible_v<T, Arguments...>)
      return T(std::forward<Arguments>(arguments)...);
    else
      return T{std::forward<Arguments>(arguments)...};
  }
};

template <class T> specialization_id(T) -> specialization_id<T>;

namespace detail {

template <auto &Name> using constant_type = typename std::remove_reference_t<decltype(Name)>::value_type;

// A hash of the constant's qualified name, because its address differs between host and device. Never 0.
template <auto &Name> constexpr std::uint32_t hash_of_name() {
  std::uint32_t hash = 2166136261u;
  for (const char *at = __PRETTY_FUNCTION__; *at; ++at)
    hash = (hash ^ static_cast<unsigned char>(*at)) * 16777619u;
  return hash ? hash : 1;
}
template <auto &Name> inline constexpr std::uint32_t constant_key = hash_of_name<Name>();

} // namespace detail

class kernel_handler {
public:
  // An entry has four words before its value: its key, its length in words, and padding. A key of 0 ends the table.
  explicit kernel_handler(const std::uint32_t *table) : table_(table) {}

  template <auto &Name> detail::constant_type<Name> get_specialization_constant() const {
    for (const std::uint32_t *entry = table_; entry[0] != 0; entry += entry[1])
      if (entry[0] == detail::constant_key<Name>)
        return *reinterpret_cast<const detail::constant_type<Name> *>(entry + 4);
    return Name.default_value_;
  }

private:
  const std::uint32_t *table_;
};

} // namespace sycl
