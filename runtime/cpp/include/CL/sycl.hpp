// The header and the names of SYCL 1.2.1.
#pragma once
#include <sycl/sycl.hpp>

#define CL_SYCL_LANGUAGE_VERSION 121

namespace cl {
namespace sycl = ::sycl;
}

namespace sycl {

template <class T, class Allocator = std::allocator<T>> using vector_class = std::vector<T, Allocator>;
template <class Signature> using function_class = std::function<Signature>;
template <class T> using shared_ptr_class = std::shared_ptr<T>;
template <class T> using unique_ptr_class = std::unique_ptr<T>;
template <class T> using weak_ptr_class = std::weak_ptr<T>;
template <class T> using hash_class = std::hash<T>;
using string_class = std::string;
using mutex_class = std::mutex;
using exception_ptr_class = std::exception_ptr;

} // namespace sycl
