// Everything in SYCL that a kernel uses, except accessors.
#pragma once
#include <sycl/access.hpp>
#include <sycl/index_space.hpp>
#include <sycl/item.hpp>
#include <sycl/multi_ptr.hpp>
