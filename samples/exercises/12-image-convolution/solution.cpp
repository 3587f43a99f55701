// Image convolution. The task is in README.md.
// Arguments: blur or identity, the filter's width, and the file to write.
#include <sycl/sycl.hpp>

#include <chrono>
#include <iostream>
#include <string>
#include <vector>

#include "png.hpp"

std::vector<float> make_filter(const std::string &name, int width) {
  if (name == "blur")
    return std::vector<float>(width * width, 1.0f / (width * width));
  std::vector<float> identity(width * width, 0.0f);
  identity[identity.size() / 2] = 1.0f;
  return identity;
}

sycl::float4 to_floats(sycl::uchar4 pixel) { return pixel.convert<float>(); }

sycl::uchar4 to_bytes(sycl::float4 pixel) { return (pixel + 0.5f).convert<uint8_t, sycl::rounding_mode::rtz>(); }

int main(int argc, char *argv[]) {
  const std::string filter_name = argc > 1 ? argv[1] : "blur";
  const int width = argc > 2 ? std::stoi(argv[2]) : 5;
  const std::string output_file = argc > 3 ? argv[3] : "result.png";
  if ((filter_name != "blur" && filter_name != "identity") || width < 1 || width % 2 == 0) {
    std::cerr << "Give blur or identity, and then an odd width.\n";
    return 2;
  }

  const png::picture before = png::read("picture.png");
  png::picture after = before;
  const std::vector<float> weights = make_filter(filter_name, width);
  const int rows = before.height, columns = before.width;

  sycl::queue queue;
  {
    const sycl::range<2> size(rows, columns);
    sycl::buffer input{reinterpret_cast<const sycl::uchar4 *>(before.rgba.data()), size};
    sycl::buffer output{reinterpret_cast<sycl::uchar4 *>(after.rgba.data()), size};
    sycl::buffer filter_buffer{weights.data(), sycl::range<2>(width, width)};

    const auto start = std::chrono::steady_clock::now();
    queue.submit([&](sycl::handler &cgh) {
      sycl::accessor in{input, cgh, sycl::read_only};
      sycl::accessor filter{filter_buffer, cgh, sycl::read_only};
      sycl::accessor out{output, cgh, sycl::write_only, sycl::no_init};

      cgh.parallel_for(size, [=](sycl::id<2> pixel) {
        const int y = pixel[0], x = pixel[1];

        const int half = width / 2;
        sycl::float4 sum{0.0f};
        for (int i = 0; i < width; ++i) {
          const int row = sycl::clamp(y + i - half, 0, rows - 1);
          for (int j = 0; j < width; ++j) {
            const int column = sycl::clamp(x + j - half, 0, columns - 1);
            sum += to_floats(in[row][column]) * filter[i][j];
          }
        }

        out[pixel] = to_bytes(sum);
      });
    });
    // Without this wait, the clock would time only the submission.
    queue.wait();
    const std::chrono::duration<double, std::milli> taken = std::chrono::steady_clock::now() - start;
    std::cout << filter_name << ' ' << width << " x " << width << " took " << taken.count() << " ms\n";
  }

  png::write(output_file, after);
}
