// From a mode at tracking resolution to a result with an error.
//
// The mode, and its hole if that is numerical, are solved at the rising resolutions that
// RefinementRule asks for.
#pragma once

#include "continuation/mode_problem.hpp"

namespace carillon {

struct Refined {
  ModeState state;
  /// Infinite if no two resolutions converged to the same mode.
  double error = 0;
  std::vector<SolveRecord> solves;
  /// Whether it would have gone on, but for the row's allowance of work.
  bool is_cut_short = false;
};

/// Stops at the tolerance, or when more resolution no longer helps, no longer fits or takes too
/// long. With a `share` below 1 it aims at that share of the tolerance, but tries no other contour
/// for the sake of it.
[[nodiscard]] Refined refine(const ModeProblem& problem, const ModeState& tracked, double tolerance,
                             double share = 1);

/// The same, then solved once more at the resolution that the options fix, if they fix any. Its
/// error is its distance from the refined value, plus the error of that.
[[nodiscard]] Refined refine_as_asked(const ModeProblem& problem, const ModeState& tracked,
                                      double share = 1);

}  // namespace carillon
