// An 11 x 11 blur of a 512 x 512 RGBA picture. With -DPLAIN it is the same loop without SYCL, for a native compiler.
#include <chrono>
#include <cstdio>
#include <vector>
#ifndef PLAIN
#include <sycl/sycl.hpp>
#endif

constexpr int Side = 512, Width = 11, Padded = Side + Width - 1;

template <class In, class Weights, class Out> void blurPixel(int row, int column, In &in, Weights &weights, Out &out) {
  float sum[4] = {0, 0, 0, 0};
  for (int y = 0; y < Width; ++y)
    for (int x = 0; x < Width; ++x)
      for (int channel = 0; channel < 4; ++channel)
        sum[channel] += in[((row + y) * Padded + column + x) * 4 + channel] * weights[(y * Width + x) * 4 + channel];
  for (int channel = 0; channel < 4; ++channel)
    out[(row * Side + column) * 4 + channel] = sum[channel];
}

// The time of the first round, and the mean of the others.
template <class Round> void timeRounds(Round round) {
  constexpr int Repeats = 10;
  auto secondsFor = [&](int rounds) {
    const auto start = std::chrono::steady_clock::now();
    for (int count = 0; count < rounds; ++count)
      round();
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  };
  const double first = secondsFor(1);
  std::printf("seconds %.4f repeat %.4f ", first, secondsFor(Repeats) / Repeats);
}

int main() {
  std::vector<float> picture(Padded * Padded * 4), filter(Width * Width * 4, 0.25f), blurred(Side * Side * 4);
  for (size_t i = 0; i < picture.size(); ++i)
    picture[i] = i % 251;
#ifdef PLAIN
  timeRounds([&] {
    for (int row = 0; row < Side; ++row)
      for (int column = 0; column < Side; ++column)
        blurPixel(row, column, picture, filter, blurred);
  });
#else
  {
    sycl::queue q;
    sycl::buffer pictureBuffer{picture}, filterBuffer{filter}, blurredBuffer{blurred};
    timeRounds([&] {
      q.submit([&](sycl::handler &cgh) {
        sycl::accessor in{pictureBuffer, cgh, sycl::read_only}, weights{filterBuffer, cgh, sycl::read_only};
        sycl::accessor out{blurredBuffer, cgh, sycl::write_only, sycl::no_init};
        cgh.parallel_for(sycl::range{Side, Side}, [=](sycl::id<2> at) { blurPixel(at[0], at[1], in, weights, out); });
      });
      q.wait();
    });
  }
#endif
  double total = 0;
  for (float value : blurred)
    total += value;
  std::printf("checksum %.2f\n", total);
}
