#include "carillon/run/threads.hpp"

#include <fmt/format.h>
#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/task_arena.h>
#include <oneapi/tbb/task_scheduler_observer.h>
#include <sys/mman.h>

#include <algorithm>
#include <cstddef>
#include <mutex>
#include <new>
#include <stdexcept>
#include <vector>

#include "algebra/blas_loan.hpp"
#include "algebra/blas_threads.hpp"
#include "algebra/heap.hpp"
#include "algebra/stopping.hpp"
#include "carillon/run/run_modes.hpp"
#include "dealing/cores.hpp"

// OpenBLAS's pool of work buffers. One that is freed stays mapped, for the next caller.
extern "C" void* blas_memory_alloc(int position);
extern "C" void blas_memory_free(void* buffer);

namespace carillon {
namespace {

bool can_map(std::size_t bytes) {
  void* const block = mmap(nullptr, bytes, PROT_READ | PROT_WRITE,
                           MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  return block != MAP_FAILED && munmap(block, bytes) == 0;
}

/// OpenBLAS maps a buffer for each thread that is inside it, and if it cannot, tries for ever.
/// Under a cap on memory they are all taken here, where a failure can still be reported.
void reserve_blas_buffers(int threads) {
  constexpr int buffer_mib = 129;
  static std::mutex mutex;
  static int reserved = 0;
  const std::scoped_lock lock(mutex);
  if (threads <= reserved || !is_memory_capped()) {
    return;
  }
  if (!can_map(static_cast<std::size_t>((threads - reserved) * buffer_mib) << 20U)) {
    throw std::runtime_error(fmt::format(
        "the cap on memory is too low: each thread needs {} MiB of address space before any "
        "matrix; raise it (ulimit -v){}",
        buffer_mib, threads > 1 ? fmt::format(", or give --threads below {}", threads) : ""));
  }
  std::vector<void*> buffers(threads);
  std::ranges::generate(buffers, [] { return blas_memory_alloc(0); });
  std::ranges::for_each(buffers, blas_memory_free);
  reserved = threads;
}

/// Prepares the heap of each thread that enters the calling thread's arena.
class HeapKeeper final : public tbb::task_scheduler_observer {
 public:
  HeapKeeper() { observe(true); }
  HeapKeeper(const HeapKeeper&) = delete;
  HeapKeeper& operator=(const HeapKeeper&) = delete;
  ~HeapKeeper() override { observe(false); }

  void on_scheduler_entry(bool /*is_worker*/) override { prefer_huge_pages(); }
};

int wanted_threads(int requested) {
  return std::min(requested > 0 ? requested : usable_cores(), limits::threads);
}

}  // namespace

int thread_count(int requested) { return blas_allows_threads() ? wanted_threads(requested) : 1; }

std::string thread_warning(int requested) {
  if (thread_count(requested) == wanted_threads(requested)) {
    return {};
  }
  return "OpenBLAS is its serial build, which is not safe under threads, so one thread does all "
         "the "
         "work; install its pthreads or OpenMP build (Debian's package is libopenblas0-pthread)";
}

void with_threads(int requested, const std::function<void()>& work) {
  const int threads = thread_count(requested);
  reserve_blas_buffers(threads);
  const BlasLoan loan;
  // An arena alone cannot have more threads than there are cores.
  const tbb::global_control pool(tbb::global_control::max_allowed_parallelism,
                                 static_cast<std::size_t>(threads));
  tbb::task_arena(threads).execute([&] {
    const SingleThreadedBlas blas;
    const HeapKeeper heaps;
    work();
  });
}

void with_threads(int requested, const std::stop_token& stop, const std::function<void()>& work) {
  try {
    with_threads(requested, [&] {
      const StopScope scope(stop);
      work();
    });
  } catch (const Stopped&) {
    // Reported below, like a stop that the work itself caught.
  }
  if (stop.stop_requested()) {
    throw Interrupted("stopped before the work was finished");
  }
}

bool release_threads() {
  tbb::task_scheduler_handle handle{tbb::attach{}};
  return tbb::finalize(handle, std::nothrow);
}

}  // namespace carillon
