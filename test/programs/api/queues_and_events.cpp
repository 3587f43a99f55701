// Ordering, shortcuts, events, profiling, host tasks and asynchronous errors.
// stdout: submitted
// stdout: first second third
// stdout: queue: from an event
// stdout: generic: 1 error
// stdout: context: at destruction
#include "check.hpp"
using namespace sycl;

template <class Task> event run_on_host(queue &q, Task task, std::vector<event> after = {}) {
  return q.submit([&](handler &cgh) {
    cgh.depends_on(after);
    cgh.host_task(task);
  });
}

async_handler printing(const char *who) {
  return [who](exception_list errors) {
    for (const std::exception_ptr &error : errors)
      try {
        std::rethrow_exception(error);
      } catch (const std::exception &known) {
        std::cout << who << ": " << known.what() << '\n';
      }
  };
}

void ordering() {
  queue one, other{cpu_selector_v};
  event first = run_on_host(one, [] { std::cout << "first "; });
  event second = run_on_host(other, [text = std::string("second ")](interop_handle) { std::cout << text; }, {first});
  event third = run_on_host(one, [] { std::cout << "third\n"; }, {first, second});
  std::cout << "submitted\n";
  CHECK(third.get_wait_list() == std::vector{first, second});
  while (third.get_info<info::event::command_execution_status>() != info::event_command_status::complete) {
  }
  CHECK(event() != event() && event().get_wait_list().empty());
  event::wait({event(), first});
}

void shortcuts() {
  queue q{property::queue::enable_profiling()};
  int *cells = malloc_shared<int>(8, q);
  event zeroed = q.memset(cells, 0, 8 * sizeof(int));
  event a = q.parallel_for(8, zeroed, [=](auto i) { cells[i] += i; });
  event b = q.parallel_for({2, 4}, {zeroed, a}, [=](item<2> at) { cells[at.get_linear_id()] *= 2; });
  event c = q.parallel_for(nd_range<1>(4, 2), std::vector{b}, [=](nd_item<1> at) { ++cells[at.get_global_id(0)]; });
  event d = q.submit([&](handler &cgh) {
    cgh.depends_on({c});
    cgh.parallel_for(range(2), id(6), [=](id<1> i) { cells[i] = -1; });
  });
  q.parallel_for(range(0), d, [=](id<1>) { cells[0] = 99; });
  auto end = d.get_profiling_info<info::event_profiling::command_end>();
  CHECK(holds(span(cells, 8), {1, 3, 5, 7, 8, 10, -1, -1}));
  CHECK(d.get_profiling_info<info::event_profiling::command_submit>() <
        c.get_profiling_info<info::event_profiling::command_end>());
  CHECK(d.get_profiling_info<info::event_profiling::command_start>() < end);
  CHECK_THROWS(invalid, queue().prefetch(cells, 4).get_profiling_info<info::event_profiling::command_end>());
  q.wait();
  free(cells, q);
}

void bad_launches() {
  queue q;
  auto launch = [&](nd_range<2> size) { q.parallel_for(size, [](nd_item<2>) {}); };
  CHECK_THROWS(nd_range, launch({{8, 6}, {4, 4}}));
  CHECK_THROWS(nd_range, launch({{64, 64}, {64, 32}}));
  CHECK_THROWS(nd_range, launch({{8, 8}, {0, 4}}));
  CHECK_THROWS(success, launch({{0, 8}, {0, 4}}));
  CHECK_THROWS(kernel_argument, q.submit([](handler &cgh) {
    local_accessor<int> tile(4, cgh);
    cgh.parallel_for(4, [=](id<1> i) { tile[i] = 0; });
  }));
  CHECK_THROWS(memory_allocation, q.submit([](handler &cgh) { local_accessor<int, 2>({1 << 16, 1 << 16}, cgh); }));

  auto owned = std::make_shared<int>();
  CHECK_THROWS(runtime, q.submit([&](handler &cgh) {
    cgh.host_task([owned] { std::cout << "a discarded task ran\n"; });
    cgh.host_task([] {});
  }));
  q.wait();
  CHECK(owned.use_count() == 1);
}

void asynchronous_errors() {
  context shared(printing("context"));
  queue own(shared, device(), printing("queue")), inheriting(shared, device());
  run_on_host(inheriting, [] { throw std::runtime_error("at destruction"); }).wait();
  run_on_host(own, [] { throw exception(errc::kernel, "from an event"); }).wait_and_throw();
  own.throw_asynchronous();

  auto on_cpu = [](const auto &candidate) { return candidate.is_cpu() ? 1 : -1; };
  auto count = [](auto errors) { std::cout << "generic: " << errors.size() << " error\n"; };
  CHECK(queue(on_cpu).get_device().is_cpu() && queue(on_cpu, count).get_device().is_cpu());
  CHECK(queue(context(device(on_cpu), count), on_cpu).get_device().is_cpu());
  queue counting(count, property::queue::in_order());
  run_on_host(counting, [] { throw 1; }).wait_and_throw();
}

int main() {
  ordering();
  shortcuts();
  bad_launches();
  asynchronous_errors();
}
