// From a mode at tracking resolution to a result with an error.
//
// The mode, and its hole if that is numerical, are solved at the rising resolutions that
// RefinementRule asks for.
#pragma once

#include "background/hole_store.hpp"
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

/// What a table adds to the request for one row.
struct Refining {
  /// Of the tolerance: what to aim at. No other contour is tried for the sake of it.
  double share = 1;
  /// If set, holes that are solved for come from here.
  HoleStore* holes = nullptr;
};

/// Stops at the tolerance, or when more resolution no longer helps, no longer fits or takes too
/// long.
[[nodiscard]] Refined refine(const ModeProblem& problem, const ModeState& tracked, double tolerance,
                             const Refining& how = {});

/// The same, then solved once more at the resolution that the options fix, if they fix any. Its
/// error is its distance from the refined value, plus the error of that.
[[nodiscard]] Refined refine_as_asked(const ModeProblem& problem, const ModeState& tracked,
                                      const Refining& how = {});

}  // namespace carillon
