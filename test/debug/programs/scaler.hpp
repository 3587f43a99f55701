#pragma once
#include <sycl/sycl.hpp>

template <class T> T scale(T value, T factor) {
  return value * factor;
}

struct Scaler {
  struct {
    int *target;
    int factor;
  } settings;

  void operator()(sycl::item<1> item) const {
    settings.target[item] = scale<int>(item.get_linear_id(), settings.factor);
  }
};
