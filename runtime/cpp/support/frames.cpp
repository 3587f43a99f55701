// The shadow stack of the user's calls, and the places where a debugger can stop.
#include "host.hpp"

namespace scope {

constexpr int poll_interval = 2000;

static frame *innermost;
static uint32_t last_site;

extern "C" {

void __scope_loop() {
  if (--*countdown > 0)
    return;
  *countdown = poll_interval;
  host::poll();
}

void __scope_enter(frame *entered, uint32_t site, size_t variables) {
  // A frame larger than the whole stack wraps around to a high address.
  auto stack_pointer = reinterpret_cast<uintptr_t>(__builtin_frame_address(0));
  if (stack_pointer < stack_limit || stack_pointer > stack_top)
    host::stack_overflow(site);
  *entered = {reinterpret_cast<uintptr_t>(innermost), site};
  auto addresses = reinterpret_cast<volatile uint64_t *>(entered + 1);
  // A loop of stores beats memory.fill, which calls into the engine.
#pragma nounroll
  for (size_t index = 0; index < variables; ++index)
    addresses[index] = 0;
  innermost = entered;
  __scope_loop();
}

void __scope_leave(frame *left) {
  last_site = left->site;
  innermost = reinterpret_cast<frame *>(left->caller);
}

// Each call of this is made only for a wanted site. `inlineChecks` puts that test, and the count, in its place.
void __scope_statement(frame *running, uint32_t, uint32_t *) { host::statement(running->site); }
}

SCOPE_EXPORT("innermostFrame") frame *innermost_frame() { return innermost; }
SCOPE_EXPORT("currentSite") uint32_t current_site() { return innermost ? innermost->site : last_site; }
SCOPE_EXPORT("stackPointer") void *stack_pointer() { return __builtin_frame_address(0); }

// Forgets the calls that an exception has left.
SCOPE_EXPORT("dropFramesBelow") void drop_frames_below(frame *stack_pointer) {
  while (innermost && innermost < stack_pointer)
    __scope_leave(innermost);
}

} // namespace scope
