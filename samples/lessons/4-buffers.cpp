// The program of the lesson "Buffers and the task graph". It adds each number's double to its square.
#include <sycl/sycl.hpp>

#include <iostream>
#include <vector>

int main() {
  std::vector<int> data{1, 2, 3, 4, 5, 6, 7, 8};
  const sycl::range<1> size{data.size()};

  sycl::queue queue;
  {
    sycl::buffer numbers{data};
    sycl::buffer<int> doubles{size};
    sycl::buffer<int> squares{size};

    auto double_them = [&](sycl::handler &cgh) {
      sycl::accessor in{numbers, cgh, sycl::read_only};
      sycl::accessor out{doubles, cgh, sycl::write_only, sycl::no_init};
      cgh.parallel_for<class twice>(size, [=](sycl::id<1> i) { out[i] = 2 * in[i]; });
    };
    auto square_them = [&](sycl::handler &cgh) {
      sycl::accessor in{numbers, cgh, sycl::read_only};
      sycl::accessor out{squares, cgh, sycl::write_only, sycl::no_init};
      cgh.parallel_for<class square>(size, [=](sycl::id<1> i) { out[i] = in[i] * in[i]; });
    };
    auto add_them = [&](sycl::handler &cgh) {
      sycl::accessor a{doubles, cgh, sycl::read_only};
      sycl::accessor b{squares, cgh, sycl::read_only};
      sycl::accessor sum{numbers, cgh, sycl::write_only};
      cgh.parallel_for<class add>(size, [=](sycl::id<1> i) {
        // The sums take the place of the numbers.
        sum[i] = a[i] + b[i];
      });
    };

    queue.submit(double_them);
    queue.submit(square_them);
    queue.submit(add_them);
    std::cout << "All three are submitted\n";
  }

  std::cout << "2 * 8 + 8 * 8 = " << data.back() << '\n';
}
