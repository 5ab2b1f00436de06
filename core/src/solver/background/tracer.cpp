#include "background/tracer.hpp"

#include <mutex>
#include <utility>

namespace carillon {

Tracer::Tracer(const Trace& trace, std::string subject)
    : trace_(trace ? std::make_shared<Trace>(trace) : nullptr), subject_(std::move(subject)) {}

void Tracer::operator()(TraceEvent event) const {
  // One lock for all, since the tasks of a run share a callback.
  static std::mutex mutex;
  if (trace_) {
    event.subject = subject_;
    const std::scoped_lock lock(mutex);
    (*trace_)(event);
  }
}

}  // namespace carillon
