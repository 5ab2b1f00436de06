// A view of the solver at work, one event for each Newton solve:
//
//   SolverOptions options{.trace = [&](const TraceEvent& event) { log << event.decision; }};
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "carillon/interface/description.hpp"
#include "carillon/results/results.hpp"

namespace carillon {

struct TraceEvent {
  /// What is being sought: a mode's label, or "spectrum" or "background".
  std::string subject;
  /// "hole", "count", "follow", "tune", "refine", "guess", "shift" or "search".
  std::string stage;
  ParameterValues point;
  Resolution resolution;
  Contour contour;
  /// Both are unset for a solve of the hole. The sensitivity is the most that a unit of residual
  /// can move omega.
  std::optional<Complex> omega;
  std::optional<double> sensitivity;
  /// Of the equations; for a hole, the size of its last coefficients.
  double residual = 0;
  /// What the solver made of it, in words.
  std::string decision;
};

/// Called from any thread, one call at a time. It must not throw, nor call the solver.
using Trace = std::function<void(const TraceEvent&)>;

}  // namespace carillon
