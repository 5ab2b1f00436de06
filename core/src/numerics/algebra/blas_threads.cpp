#include "algebra/blas_threads.hpp"

#include <dlfcn.h>
#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/task_scheduler_observer.h>

#include <atomic>
#include <mutex>

#include "algebra/blas_loan.hpp"

// Eigen declares BLAS itself, in a way that clashes with OpenBLAS's own headers.
extern "C" int openblas_get_parallel();
extern "C" int openblas_get_num_threads();
extern "C" void openblas_set_num_threads(int count);

namespace carillon {
namespace {

/// As openblas_get_parallel numbers them.
enum class Build { serial = 0, pthreads = 1, openmp = 2 };

Build loaded_build() { return static_cast<Build>(openblas_get_parallel()); }

std::mutex setting_mutex;
std::atomic<bool> is_set_up = false;
int loans = 0;
int threads_before_loans = 1;

void set_up_process() {
  const std::scoped_lock lock(setting_mutex);
  if (is_set_up) {
    return;
  }
  openblas_set_num_threads(1);
  if (loaded_build() == Build::serial) {
    static const tbb::global_control no_workers(tbb::global_control::max_allowed_parallelism, 1);
  }
  is_set_up = true;
}

/// The OpenMP runtime is whichever OpenBLAS brought with it, so it is not linked.
void set_up_openmp_thread() {
  static auto* const set_threads =
      reinterpret_cast<void (*)(int)>(dlsym(RTLD_DEFAULT, "omp_set_num_threads"));
  if (set_threads != nullptr) {
    set_threads(1);
  }
}

}  // namespace

bool blas_allows_threads() { return loaded_build() != Build::serial; }

void use_single_threaded_blas() {
  if (!is_set_up) {
    set_up_process();
  }
  if (loaded_build() == Build::openmp) {
    set_up_openmp_thread();
  }
}

class SingleThreadedBlas::Doorkeeper final : public tbb::task_scheduler_observer {
 public:
  Doorkeeper() { observe(true); }
  Doorkeeper(const Doorkeeper&) = delete;
  Doorkeeper& operator=(const Doorkeeper&) = delete;
  ~Doorkeeper() override { observe(false); }

  void on_scheduler_entry(bool /*is_worker*/) override { set_up_openmp_thread(); }
};

SingleThreadedBlas::SingleThreadedBlas() {
  use_single_threaded_blas();
  if (loaded_build() == Build::openmp) {
    doorkeeper_ = std::make_unique<Doorkeeper>();
  }
}

SingleThreadedBlas::~SingleThreadedBlas() = default;

BlasLoan::BlasLoan() {
  const std::scoped_lock lock(setting_mutex);
  if (loans++ == 0) {
    threads_before_loans = openblas_get_num_threads();
    is_set_up = is_set_up && threads_before_loans == 1;
  }
}

BlasLoan::~BlasLoan() {
  const std::scoped_lock lock(setting_mutex);
  if (--loans == 0 && threads_before_loans != 1) {
    openblas_set_num_threads(threads_before_loans);
    is_set_up = false;
  }
}

}  // namespace carillon

#ifdef __SANITIZE_ADDRESS__
// oneTBB loses its 40-byte record of an observer if a worker still holds it when the arena ends.
// These stand here because every program that observes threads links this file.
extern "C" __attribute__((visibility("default"))) const char* __lsan_default_suppressions() {
  return "leak:tbb::detail::r1::observe\n";
}
extern "C" __attribute__((visibility("default"))) const char* __lsan_default_options() {
  return "print_suppressions=0";
}
// GCC 12's sanitizer guesses the bounds of a loaded plugin's thread-local storage, now and then
// wrongly, and crashes as it scans them. That storage is still scanned as the loader's allocation.
extern "C" __attribute__((visibility("default"))) const char* __asan_default_options() {
  return "intercept_tls_get_addr=0";
}
#endif
