#include "dealing/lanes.hpp"

#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/partitioner.h>
#include <oneapi/tbb/task_arena.h>
#include <oneapi/tbb/task_group.h>

#include <atomic>

#include "algebra/stopping.hpp"
#include "carillon/run/threads.hpp"

namespace carillon {

void on_each_thread(int requested, const std::function<void()>& lane, const std::stop_token& stop) {
  const int threads = thread_count(requested);
  // Isolated, or a thread that waits inside one job could start another and leave the first idle.
  const auto isolated = [&](int) { tbb::this_task_arena::isolate(lane); };
  with_threads(threads, [&] {
    const StopScope scope(stop);
    tbb::parallel_for(0, threads, isolated, tbb::simple_partitioner());
  });
}

void while_jobs_come(int requested, const std::function<bool()>& job,
                     const std::function<bool()>& wait, const std::stop_token& stop) {
  const int threads = thread_count(requested);
  with_threads(threads, [&] {
    const StopScope scope(stop);
    tbb::task_group lanes;
    std::atomic<int> idle = threads;
    const std::function<void()> wake = [&] {
      for (int count = idle.exchange(0); count > 0; --count) {
        lanes.run([&] {
          while (tbb::this_task_arena::isolate(job)) {
            wake();
          }
          ++idle;
        });
      }
    };
    do {
      wake();
      lanes.wait();
    } while (wait());
  });
}

}  // namespace carillon
