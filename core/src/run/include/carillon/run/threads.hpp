// How many threads the solver may use.
#pragma once

#include <functional>
#include <stop_token>
#include <string>

namespace carillon {

namespace limits {
/// OpenBLAS has buffers for this many callers at once.
inline constexpr int threads = 64;
}  // namespace limits

/// `requested` within the limit; for zero, the number of cores that the process may use, by its
/// affinity, its control group's quota and its Slurm allocation. With OpenBLAS's serial build, one.
[[nodiscard]] int thread_count(int requested);

/// Why there will be fewer threads than that, for the user; empty if there will not.
[[nodiscard]] std::string thread_warning(int requested);

/// Calls `work` in a oneTBB arena of thread_count(requested) threads. Throws if a cap on memory
/// leaves no room for so many. OpenBLAS keeps to one thread meanwhile, and then gets its own number
/// back.
void with_threads(int requested, const std::function<void()>& work);

/// The same, but a stop cuts short the solves under way, which then fail for no reason of their
/// own. If one was requested, this throws Interrupted: discard what `work` finished after the
/// request.
void with_threads(int requested, const std::stop_token& stop, const std::function<void()>& work);

/// Ends oneTBB's idle threads, which a process should do before it forks. Later work starts new
/// ones. False, with nothing done, while another thread is using them.
bool release_threads();

}  // namespace carillon
