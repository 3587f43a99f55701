// The standard device selectors, as values and as the classes of SYCL 1.2.1.
#pragma once
#include <sycl/device.hpp>
#include <vector>

namespace sycl {

// Functions, so that they all have one type and a program can choose among them at run time.
int default_selector_v(const device &candidate);
int gpu_selector_v(const device &candidate);
int cpu_selector_v(const device &candidate);
int accelerator_selector_v(const device &candidate);

class device_selector {
public:
  virtual ~device_selector();
  virtual int operator()(const device &candidate) const = 0;
  device select_device() const;
};

namespace detail {

template <int (*Score)(const device &)> class selector_class : public device_selector {
public:
  int operator()(const device &candidate) const override { return Score(candidate); }
};

class aspect_filter {
public:
  aspect_filter() = default;
  aspect_filter(const std::vector<aspect> &required, const std::vector<aspect> &denied);
  aspect_filter with(aspect required) const;
  int operator()(const device &candidate) const;

private:
  unsigned required_ = 0;
  unsigned denied_ = 0;
};

} // namespace detail

class default_selector : public detail::selector_class<default_selector_v> {};
class gpu_selector : public detail::selector_class<gpu_selector_v> {};
class cpu_selector : public detail::selector_class<cpu_selector_v> {};
class accelerator_selector : public detail::selector_class<accelerator_selector_v> {};
class host_selector : public detail::selector_class<cpu_selector_v> {};

inline detail::aspect_filter aspect_selector(const std::vector<aspect> &required,
                                             const std::vector<aspect> &denied = {}) {
  return {required, denied};
}

template <class... Aspects, detail::require<(std::is_same_v<Aspects, aspect> && ...)> = 0>
detail::aspect_filter aspect_selector(aspect first, Aspects... rest) {
  detail::aspect_filter filter = detail::aspect_filter().with(first);
  ((filter = filter.with(rest)), ...);
  return filter;
}

template <aspect... Aspects> detail::aspect_filter aspect_selector() {
  detail::aspect_filter filter;
  ((filter = filter.with(Aspects)), ...);
  return filter;
}

} // namespace sycl
