// How the program starts, and the C library calls that end it or that WebAssembly lacks.
#include "host.hpp"
#include <assert.h>
#include <errno.h>
#include <limits.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

namespace scope {

__attribute__((constructor(101))) static void start_process() {
  // Whole lines appear at once, even through a pipe, so a stopped program has shown what it printed.
  setvbuf(stdout, nullptr, _IOLBF, 0);
  char folder[PATH_MAX];
  host::working_folder(folder, sizeof folder);
  chdir(folder);
}

SCOPE_EXPORT("flushOutput") void flush_output() { fflush(stdout); }

} // namespace scope

extern "C" {

void abort() { scope::host::crash("the program called abort"); }

void __assert_fail(const char *expression, const char *, int, const char *) {
  scope::host::assertion_failed(expression);
}

int pthread_create(pthread_t *, const pthread_attr_t *, void *(*)(void *), void *) {
  scope::host::unsupported("host code has one thread, so std::thread and std::async cannot start another");
}

// The C library's own three refuse to lock a recursive mutex again. Its other calls keep the type in word 0.
int pthread_mutex_trylock(pthread_mutex_t *mutex) {
  int type = mutex->__u.__i[0] & 3, &depth = mutex->__u.__i[5];
  if (depth > 0 && type != PTHREAD_MUTEX_RECURSIVE)
    return EBUSY;
  ++depth;
  return 0;
}

int pthread_mutex_lock(pthread_mutex_t *mutex) { return pthread_mutex_trylock(mutex) ? EDEADLK : 0; }

int pthread_mutex_unlock(pthread_mutex_t *mutex) {
  int &depth = mutex->__u.__i[5];
  if (depth == 0)
    return EPERM;
  --depth;
  return 0;
}

// Course programs often end with system("pause").
__attribute__((weak)) int system(const char *command) {
  if (!command)
    return 0;
  scope::host::note("system() did nothing: a program cannot start other programs.");
  errno = ENOSYS;
  return -1;
}
}
