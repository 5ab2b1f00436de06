// How many threads the solver may use.
#pragma once

#include <functional>

namespace carillon {

namespace limits {
/// OpenBLAS has buffers for this many callers at once.
inline constexpr int threads = 64;
}  // namespace limits

/// `requested` within the limit; for zero, the number of cores that the process may use.
[[nodiscard]] int thread_count(int requested);

/// Calls `work` in a oneTBB arena of thread_count(requested) threads. Throws if a cap on memory
/// leaves no room for so many.
void with_threads(int requested, const std::function<void()>& work);

}  // namespace carillon
