#pragma once

#include <functional>
#include <stop_token>

namespace carillon {

/// Calls `lane`, which must not throw, once for each of thread_count(requested) threads. A thread
/// whose call has returned helps with the loops inside the others. A stop cuts the solves short,
/// as algebra/stopping.hpp says.
void on_each_thread(int requested, const std::function<void()>& lane,
                    const std::stop_token& stop = {});

/// The same for work that comes in rounds. `job` does one piece, and returns false if it finds
/// none. A thread that has found none tries again whenever another finishes a piece. Once all have
/// found none, `wait` says whether to go on. Neither may throw.
void while_jobs_come(int requested, const std::function<bool()>& job,
                     const std::function<bool()>& wait, const std::stop_token& stop);

}  // namespace carillon
