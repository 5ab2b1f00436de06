// How many threads the solver may use.
#pragma once

#include <functional>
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
/// leaves no room for so many.
void with_threads(int requested, const std::function<void()>& work);

}  // namespace carillon
