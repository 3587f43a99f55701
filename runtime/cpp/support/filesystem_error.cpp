#include <cerrno>
#include <filesystem>

namespace scope {

// libc++ does not pass on the operation or its paths, but errno still has the cause.
void throw_filesystem_error() {
  throw std::filesystem::filesystem_error("the operation failed", std::error_code(errno, std::generic_category()));
}

} // namespace scope
