// The program of the lesson "USM and events". It multiplies two vectors, element by element.
#include <sycl/sycl.hpp>

#include <iostream>
#include <vector>

constexpr size_t count = 8;

int main() {
  std::vector<int> prices{3, 1, 4, 1, 5, 9, 2, 6}, amounts{10, 20, 30, 40, 50, 60, 70, 80}, costs(count);

  sycl::queue queue;
  int *price = sycl::malloc_device<int>(count, queue);
  int *amount = sycl::malloc_device<int>(count, queue);
  int *cost = sycl::malloc_device<int>(count, queue);

  sycl::event prices_sent = queue.copy(prices.data(), price, count);
  sycl::event amounts_sent = queue.copy(amounts.data(), amount, count);

  sycl::event multiplied = queue.submit([&](sycl::handler &cgh) {
    cgh.depends_on({prices_sent, amounts_sent});
    cgh.parallel_for<class multiply>(sycl::range{count}, [=](sycl::id<1> i) {
      // The kernel has copies of the three pointers.
      cost[i] = price[i] * amount[i];
    });
  });

  sycl::event fetched = queue.copy(cost, costs.data(), count, multiplied);
  fetched.wait();

  std::cout << "The third item costs " << costs[2] << '\n';
  for (int *pointer : {price, amount, cost})
    sycl::free(pointer, queue);
}
