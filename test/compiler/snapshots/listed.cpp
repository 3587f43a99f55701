// forms: optimised
#include <sycl/sycl.hpp>

struct Particle {
  float position, velocity;
  int bounces;
};
struct Node {
  int value;
  Node *next;
};
template <class T> using Atomic = sycl::atomic_ref<T, sycl::memory_order::relaxed, sycl::memory_scope::device>;

void saxpy(sycl::queue &q, float a, const float *x, float *y) {
  q.parallel_for<class saxpy_kernel>(1024, [=](sycl::id<1> i) { y[i] = a * x[i] + y[i]; });
}

void transpose(sycl::handler &cgh, sycl::buffer<float, 2> &from, sycl::buffer<float, 2> &to) {
  sycl::accessor in{from, cgh, sycl::read_only};
  sycl::accessor out{to, cgh, sycl::write_only};
  sycl::local_accessor<float, 2> tile{{8, 8}, cgh};
  cgh.parallel_for<class transpose_kernel>(sycl::nd_range<2>{{64, 64}, {8, 8}}, [=](sycl::nd_item<2> it) {
    size_t row = it.get_local_id(0), column = it.get_local_id(1);
    tile[row][column] = in[it.get_global_id()];
    sycl::group_barrier(it.get_group());
    out[it.get_group(1) * 8 + row][it.get_group(0) * 8 + column] = tile[column][row];
  });
}

void mandelbrot(sycl::queue &q, int *counts, int width, int limit) {
  q.parallel_for<class mandelbrot_kernel>(sycl::range{64, 64}, [=](sycl::id<2> at) {
    int row = at[0], column = at[1], count = 0;
    float re = 0, im = 0;
    while (count < limit && re * re + im * im <= 4) {
      float next = re * re - im * im + (column / 32.f - 1.5f);
      im = 2 * re * im + (row / 32.f - 1);
      re = next;
      ++count;
    }
    counts[row * width + column] = count;
  });
}

void search(sycl::queue &q, const int *table, int rows, int *found) {
  q.parallel_for<class search_kernel>(64, [=](int wanted) {
    found[wanted] = -1;
    for (int row = 0; row < rows; ++row) {
      if (table[8 * row] < 0)
        continue;
      for (int column = 0; column < 8; ++column) {
        if (table[8 * row + column] == wanted) {
          found[wanted] = row;
          return;
        }
      }
    }
  });
}

void bounce(sycl::queue &q, Particle *particles, float step, float *energy) {
  q.parallel_for<class bounce_kernel>(64, [=](sycl::id<1> i) {
    Particle &particle = particles[i];
    particle.position += particle.velocity * step;
    if (particle.position < 0 || particle.position > 1) {
      particle.velocity = -particle.velocity;
      ++particle.bounces;
    }
    Atomic<float>{ *energy} += particle.velocity * particle.velocity;
  });
}

void histogram(sycl::queue &q, uint8_t *pixels, unsigned *bins) {
  q.parallel_for<class histogram_kernel>(64, [=](sycl::id<1> i) {
    ++Atomic<unsigned>{bins[pixels[i]]};
    pixels[i] = 255 - pixels[i];
  });
}

void sumLists(sycl::queue &q, Node **heads, int64_t *sums) {
  q.parallel_for<class list_kernel>(64, [=](sycl::id<1> i) {
    int64_t sum = 0;
    for (Node *node = heads[i]; node; node = node->next)
      sum += node->value;
    sums[i] = sum;
  });
}

void drain(sycl::queue &q, int *left) {
  q.parallel_for<class drain_kernel>(sycl::nd_range<1>{64, 64}, [=](sycl::nd_item<1> it) {
    while (*left > 0) {
      sycl::group_barrier(it.get_group());
      if (it.get_group().leader())
        --*left;
      sycl::group_barrier(it.get_group());
    }
  });
}

void third(sycl::queue &q, double *values) {
  q.parallel_for<class double_kernel>(64, [=](sycl::id<1> i) { values[i] /= 3; });
}
