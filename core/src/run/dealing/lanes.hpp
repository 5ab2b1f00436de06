#pragma once

#include <functional>
#include <stop_token>

namespace carillon {

/// Calls `lane`, which must not throw, once for each of thread_count(requested) threads. A thread
/// whose call has returned helps with the loops inside the others. A stop cuts the solves short,
/// as algebra/stopping.hpp says.
void on_each_thread(int requested, const std::function<void()>& lane,
                    const std::stop_token& stop = {});

}  // namespace carillon
