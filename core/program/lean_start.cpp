// As it loads, OpenBLAS starts a thread for each core that it sees. The solver never uses them, yet
// each reserves a large buffer, and under a cap on memory waits for it for ever, so that the
// program cannot even exit. OpenBLAS's variable cannot be set that early, so it is shown one core
// instead.
#include <sched.h>

namespace {

cpu_set_t allowed_cores;
bool hidden = false;

void hide_cores() {
  const int current = sched_getcpu();
  if (current >= 0 && sched_getaffinity(0, sizeof(allowed_cores), &allowed_cores) == 0) {
    cpu_set_t one;
    CPU_ZERO(&one);
    CPU_SET(current, &one);
    hidden = sched_setaffinity(0, sizeof(one), &one) == 0;
  }
}

/// The dynamic loader calls this before the constructors of any library.
__attribute__((section(".preinit_array"), used)) void (*before_libraries)() = hide_cores;

/// And this after them all, before main.
__attribute__((constructor(101))) void restore_cores() {
  if (hidden) {
    sched_setaffinity(0, sizeof(allowed_cores), &allowed_cores);
  }
}

}  // namespace
