#include "carillon/run/threads.hpp"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/info.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>
#include <cstddef>

namespace carillon {

int thread_count(int requested) {
  return std::min(requested > 0 ? requested : tbb::info::default_concurrency(), limits::threads);
}

void with_threads(int requested, const std::function<void()>& work) {
  const int threads = thread_count(requested);
  // An arena alone cannot have more threads than there are cores.
  const tbb::global_control pool(tbb::global_control::max_allowed_parallelism,
                                 static_cast<std::size_t>(threads));
  tbb::task_arena(threads).execute(work);
}

}  // namespace carillon
