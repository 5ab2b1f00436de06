// Lets a stop end a solve that is under way. The token belongs to a oneTBB arena, so the loops that
// take the time need no argument, and two runs in one process do not stop each other.
//
// Code between heed_stop and the scope may catch Stopped along with everything else. So whoever
// keeps a result must drop it if the stop has been requested by then.
#pragma once

#include <memory>
#include <stop_token>

namespace carillon {

/// Not a std::exception, which the solver would take for a point to step around.
struct Stopped {};

/// Throws Stopped if the calling thread works in a StopScope whose stop has been requested.
void heed_stop();

/// Covers every thread that works in the calling thread's arena while this lives.
class StopScope {
 public:
  explicit StopScope(std::stop_token stop);
  StopScope(const StopScope&) = delete;
  StopScope& operator=(const StopScope&) = delete;
  ~StopScope();

 private:
  class Herald;
  std::unique_ptr<Herald> herald_;
};

}  // namespace carillon
