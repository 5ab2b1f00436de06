#pragma once

#include <functional>

namespace carillon {

/// Calls `lane`, which must not throw, once for each of thread_count(requested) threads. A thread
/// whose call has returned helps with the loops inside the others.
void on_each_thread(int requested, const std::function<void()>& lane);

}  // namespace carillon
