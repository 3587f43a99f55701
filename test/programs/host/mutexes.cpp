// stdout: recursive 1, plain 0 then 1
// webgpu: no kernel runs
#include <cstdio>
#include <mutex>

int main() {
  std::recursive_mutex recursive;
  std::lock_guard outer(recursive), inner(recursive);
  std::unique_lock innermost(recursive, std::try_to_lock);

  std::mutex plain;
  plain.lock();
  bool while_held = plain.try_lock();
  plain.unlock();
  std::unique_lock again(plain, std::try_to_lock);
  std::printf("recursive %d, plain %d then %d\n", innermost.owns_lock(), while_held, again.owns_lock());
}
