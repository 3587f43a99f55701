// Text from kernels. The device does the formatting.
#pragma once
#include <iosfwd>
#include <sycl/detail/command_group.hpp>
#include <sycl/hierarchical.hpp>
#include <sycl/nd_item.hpp>
#include <sycl/properties.hpp>
#include <sycl/vec.hpp>

namespace sycl {

enum class stream_manipulator {
  flush,
  dec,
  hex,
  oct,
  noshowbase,
  showbase,
  noshowpos,
  showpos,
  endl,
  fixed,
  scientific,
  hexfloat,
  defaultfloat,
};

inline constexpr auto flush = stream_manipulator::flush;
inline constexpr auto dec = stream_manipulator::dec;
inline constexpr auto hex = stream_manipulator::hex;
inline constexpr auto oct = stream_manipulator::oct;
inline constexpr auto noshowbase = stream_manipulator::noshowbase;
inline constexpr auto showbase = stream_manipulator::showbase;
inline constexpr auto noshowpos = stream_manipulator::noshowpos;
inline constexpr auto showpos = stream_manipulator::showpos;
inline constexpr auto endl = stream_manipulator::endl;
inline constexpr auto fixed = stream_manipulator::fixed;
inline constexpr auto scientific = stream_manipulator::scientific;
inline constexpr auto hexfloat = stream_manipulator::hexfloat;
inline constexpr auto defaultfloat = stream_manipulator::defaultfloat;

namespace detail {

inline constexpr const char *manipulator_names[] = {
    "flush",   "dec",  "hex",   "oct",        "noshowbase", "showbase",     "noshowpos",
    "showpos", "endl", "fixed", "scientific", "hexfloat",   "defaultfloat",
};

struct stream_setting {
  const char *name;
  int value;
};

inline int streams_made = 0;

} // namespace detail

inline detail::stream_setting setw(int width) { return {"setw", width}; }
inline detail::stream_setting setprecision(int precision) { return {"setprecision", precision}; }

class stream {
public:
  stream(size_t total_size, size_t work_item_size, handler &, const property_list & = {})
      : id_(++detail::streams_made), size_(total_size), work_item_size_(work_item_size) {}

  size_t size() const noexcept { return size_; }
  size_t get_size() const { return size_; }
  size_t get_work_item_buffer_size() const { return work_item_size_; }
  size_t get_max_statement_size() const { return work_item_size_; }

  // SYCL defines no property for a stream.
  template <class Property> bool has_property() const noexcept { return false; }
  template <class Property> Property get_property() const { return property_list().get_property<Property>(); }

  int detail_id() const noexcept { return id_; }

  friend bool operator==(const stream &lhs, const stream &rhs) { return lhs.id_ == rhs.id_; }
  friend bool operator!=(const stream &lhs, const stream &rhs) { return lhs.id_ != rhs.id_; }

private:
  int id_;
  size_t size_;
  size_t work_item_size_;
};

template <class T> const stream &operator<<(const stream &out, const T &value);

namespace detail {

template <size_t N, class List> const stream &write_list(const stream &out, const List &list) {
  for_each_index<N>([&](size_t i) { out << (i == 0 ? "{" : ", ") << list[i]; });
  return out << '}';
}

} // namespace detail

template <class T> const stream &operator<<(const stream &out, const T &value) {
  int id = out.detail_id();
  if constexpr (std::is_same_v<T, stream_manipulator>)
    detail::__scope_stream_manipulate(id, detail::manipulator_names[int(value)], 0);
  else if constexpr (std::is_same_v<T, detail::stream_setting>)
    detail::__scope_stream_manipulate(id, value.name, value.value);
  else if constexpr (std::is_same_v<T, bool>)
    detail::__scope_stream_text(id, value ? "true" : "false");
  else if constexpr (std::is_same_v<T, char>)
    detail::__scope_stream_char(id, value);
  else if constexpr (detail::is_floating<T>)
    detail::__scope_stream_float(id, value);
  else if constexpr (std::is_unsigned_v<T> || std::is_same_v<T, std::byte>)
    detail::__scope_stream_unsigned(id, uint64_t(value));
  else if constexpr (detail::is_integer_like<T>)
    detail::__scope_stream_signed(id, int64_t(value), sizeof(T));
  else if constexpr (detail::is_vector<T>)
    detail::write_list<detail::shape<T>::size>(out, value);
  else if constexpr (!detail::is_multi_ptr<T> && std::is_convertible_v<const T &, const char *>)
    detail::__scope_stream_text(id, value);
  else if constexpr (std::is_convertible_v<const T &, const void *>)
    detail::__scope_stream_pointer(id, value);
  else if constexpr (std::is_convertible_v<const T &, double>) // An atomic_ref, say
    out << +value;
  else
    static_assert(!sizeof(T),
                  "a sycl::stream prints numbers, characters, string literals, pointers and SYCL's own types");
  return out;
}

// The name of a function template, such as std::endl, is not a value, so the overload above could not explain itself.
template <class Unused = void> const stream &operator<<(const stream &out, std::ostream &(*)(std::ostream &)) {
  static_assert(!std::is_void_v<Unused>, "a sycl::stream needs sycl::endl and sycl::flush, not those of std");
  return out;
}

template <int D> const stream &operator<<(const stream &out, const id<D> &value) {
  return detail::write_list<D>(out, value);
}
template <int D> const stream &operator<<(const stream &out, const range<D> &value) {
  return detail::write_list<D>(out, value);
}
template <int D> const stream &operator<<(const stream &out, const nd_range<D> &value) {
  return out << "nd_range(global_range: " << value.get_global_range() << ", local_range: " << value.get_local_range()
             << ", offset: " << value.get_offset() << ')';
}
template <int D, bool WithOffset> const stream &operator<<(const stream &out, const item<D, WithOffset> &value) {
  return out << "item(range: " << value.get_range() << ", id: " << value.get_id() << ')';
}
template <int D> const stream &operator<<(const stream &out, const nd_item<D> &value) {
  return out << "nd_item(global_id: " << value.get_global_id() << ", local_id: " << value.get_local_id() << ')';
}
template <int D> const stream &operator<<(const stream &out, const h_item<D> &value) {
  return out << "h_item(global_id: " << value.get_global_id() << ", logical_local_id: " << value.get_logical_local_id()
             << ", physical_local_id: " << value.get_physical_local_id() << ')';
}
template <int D> const stream &operator<<(const stream &out, const group<D> &value) {
  return out << "group(id: " << value.get_group_id() << ", local_range: " << value.get_local_range()
             << ", group_range: " << value.get_group_range() << ')';
}
inline const stream &operator<<(const stream &out, const sub_group &value) {
  return out << "sub_group(id: " << value.get_group_id() << ", local_range: " << value.get_local_range()
             << ", group_range: " << value.get_group_range() << ')';
}

} // namespace sycl

template <> struct std::hash<sycl::stream> {
  size_t operator()(const sycl::stream &out) const noexcept { return out.detail_id(); }
};
