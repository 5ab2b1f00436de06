// Passes the solves of one task on to the caller's Trace.
#pragma once

#include <memory>
#include <string>

#include "carillon/solve/trace.hpp"

namespace carillon {

class Tracer {
 public:
  /// One that tells nobody.
  Tracer() = default;
  Tracer(const Trace& trace, std::string subject);

  /// Fills in the subject.
  void operator()(TraceEvent event) const;

 private:
  std::shared_ptr<const Trace> trace_;
  std::string subject_;
};

}  // namespace carillon
