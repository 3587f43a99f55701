// Four kernels, in the order of `run.ts`. Each prints its least time from submission to completion.
#include <chrono>
#include <sycl/sycl.hpp>

template <class Submit> void time(Submit submit) {
  double least = 1e9;
  for (int round = 0; round < 6; ++round) {
    auto start = std::chrono::steady_clock::now();
    submit().wait();
    least =
        std::min(least, std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count());
  }
  std::cout << least << '\n';
}

template <class T> std::vector<T> pattern(size_t count) {
  std::vector<T> values(count);
  for (size_t i = 0; i < count; ++i)
    values[i] = i % 7;
  return values;
}

void vectorAdd(sycl::queue &q) {
  constexpr size_t N = 1 << 21;
  auto values = pattern<float>(N);
  float *a = sycl::malloc_device<float>(N, q), *b = sycl::malloc_device<float>(N, q),
        *c = sycl::malloc_device<float>(N, q);
  sycl::event::wait({q.copy(values.data(), a, N), q.copy(values.data(), b, N)});
  time([&] { return q.parallel_for<class vector_add>(N, [=](sycl::id<1> i) { c[i] = a[i] + b[i]; }); });
  for (float *memory : {a, b, c})
    sycl::free(memory, q);
}

void tiledMatmul(sycl::queue &q) {
  constexpr size_t N = 256, T = 16;
  auto left = pattern<float>(N * N), right = left;
  sycl::buffer<float, 2> bufferA{left.data(), {N, N}}, bufferB{right.data(), {N, N}}, bufferC{sycl::range{N, N}};
  time([&] {
    return q.submit([&](sycl::handler &cgh) {
      sycl::accessor a{bufferA, cgh, sycl::read_only}, b{bufferB, cgh, sycl::read_only};
      sycl::accessor c{bufferC, cgh, sycl::write_only, sycl::no_init};
      sycl::local_accessor<float, 2> tileA{{T, T}, cgh}, tileB{{T, T}, cgh};
      cgh.parallel_for<class tiled_matmul>(sycl::nd_range<2>{{N, N}, {T, T}}, [=](sycl::nd_item<2> it) {
        size_t row = it.get_global_id(0), col = it.get_global_id(1), y = it.get_local_id(0), x = it.get_local_id(1);
        float sum = 0;
        for (size_t tile = 0; tile < N; tile += T) {
          tileA[y][x] = a[row][tile + x];
          tileB[y][x] = b[tile + y][col];
          sycl::group_barrier(it.get_group());
          for (size_t k = 0; k < T; ++k)
            sum += tileA[y][k] * tileB[k][x];
          sycl::group_barrier(it.get_group());
        }
        c[row][col] = sum;
      });
    });
  });
}

void convolution(sycl::queue &q) {
  constexpr size_t N = 512, F = 5, P = N + F - 1;
  auto image = pattern<float>(P * P), filter = pattern<float>(F * F);
  sycl::buffer<float, 2> bufferIn{image.data(), {P, P}}, bufferFilter{filter.data(), {F, F}},
      bufferOut{sycl::range{N, N}};
  time([&] {
    return q.submit([&](sycl::handler &cgh) {
      sycl::accessor pixels{bufferIn, cgh, sycl::read_only}, weights{bufferFilter, cgh, sycl::read_only};
      sycl::accessor out{bufferOut, cgh, sycl::write_only, sycl::no_init};
      cgh.parallel_for<class convolve>(sycl::nd_range<2>{{N, N}, {16, 16}}, [=](sycl::nd_item<2> it) {
        sycl::id<2> at = it.get_global_id();
        float sum = 0;
        for (size_t y = 0; y < F; ++y)
          for (size_t x = 0; x < F; ++x)
            sum += pixels[at + sycl::id<2>{y, x}] * weights[y][x];
        out[at] = sum;
      });
    });
  });
}

void treeReduction(sycl::queue &q) {
  constexpr size_t N = 1 << 18, W = 256;
  int *values = sycl::malloc_device<int>(N, q), *total = sycl::malloc_device<int>(1, q);
  q.copy(pattern<int>(N).data(), values, N).wait();
  q.fill(total, 0, 1).wait();
  time([&] {
    return q.submit([&](sycl::handler &cgh) {
      sycl::local_accessor<int> tile(W, cgh);
      cgh.parallel_for<class tree_reduction>(sycl::nd_range<1>{N, W}, [=](sycl::nd_item<1> it) {
        size_t me = it.get_local_id(0);
        tile[me] = values[it.get_global_id(0)];
        for (size_t stride = W / 2; stride > 0; stride /= 2) {
          sycl::group_barrier(it.get_group());
          if (me < stride)
            tile[me] += tile[me + stride];
        }
        if (me == 0)
          sycl::atomic_ref<int, sycl::memory_order::relaxed, sycl::memory_scope::device>{ *total} += tile[0];
      });
    });
  });
  sycl::free(values, q);
  sycl::free(total, q);
}

int main() {
  sycl::queue q;
  vectorAdd(q);
  tiledMatmul(q);
  convolution(q);
  treeReduction(q);
}
