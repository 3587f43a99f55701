// The C and C++ libraries read what a kernel wrote to shared memory, and a kernel reads what they wrote there.
// stdout: printf 13
// stdout: puts 13
// stdout: stream 13
// stdout: fwrite 13
// stdout: 2 0 13 13 13 13 13
// stdout: qsort 1 3
// stdout: 7 8 9 5 6 4
#include <cstring>
#include <sstream>
#include <sycl/sycl.hpp>

int main() {
  sycl::queue q;
  char *text = sycl::malloc_shared<char>(1 << 17, q);
  int *first = sycl::malloc_shared<int>(1, q);
  auto written = [&] {
    std::memcpy(text, "stale", 6);
    q.single_task([=] { text[0] = '1', text[1] = '3', text[2] = 0; }).wait();
    return text;
  };
  std::printf("printf %s\n", written());
  std::fputs("puts ", stdout), std::puts(written());
  std::cout << "stream " << written() << "\nfwrite ";
  std::fwrite(written(), 1, 2, stdout);
  std::cout << '\n' << std::strlen(written()) << ' ' << std::strcmp(written(), "13") << ' ' << std::atoi(written());
  std::cout << ' ' << std::string(written()) << ' ' << std::strtod(written(), nullptr) << ' ';
  int scanned = 0;
  std::sscanf(written(), "%d", &scanned);
  std::string appended;
  std::cout << scanned << ' ' << appended.append(written(), 2);
  std::qsort(written(), 2, 1, [](const void *a, const void *b) { return *(const char *)a - *(const char *)b; });
  std::cout << "\nqsort " << text[0] << ' ' << text[1] << '\n';

  auto read = [&] {
    q.single_task([=] { *first = text[0] - '0'; }).wait();
    return *first;
  };
  read();
  std::snprintf(text, 4, "%d", 7), std::cout << read();
  std::strcpy(text, "8"), std::cout << ' ' << read();
  std::sscanf("9", "%s", text), std::cout << ' ' << read();
  std::istringstream("5").read(text, 1), std::cout << ' ' << read();
  std::istringstream("54") >> *reinterpret_cast<int *>(text), std::cout << ' ' << read();
  std::string("4").copy(text, 1), std::cout << ' ' << read() << '\n';
  sycl::free(text, q);
  sycl::free(first, q);
}
