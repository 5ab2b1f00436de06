// Newton's method for A(omega) v = 0.
#pragma once

#include "discrete/mode_system.hpp"

namespace carillon {

struct Eigenpair {
  Complex omega;
  ContourSeries expansion;
};

struct NewtonOptions {
  LinearSolver method = LinearSolver::iterative;
  /// Stop when omega has settled to this, or as far as rounding lets it.
  double precision = 0;
  /// Give up when omega strays further than this from its first value.
  double reach = 1;
  int most_steps = 20;
};

struct NewtonResult : Eigenpair {
  bool converged = false;
  SolveRecord record;
  /// |A v| / |v|.
  double residual = 0;
  /// How far the residual could move omega, from the rows at each distance from the mode's l.
  std::vector<double> open_by_distance;
  /// Whether there are no more angular tests than series. Angular truncation then leaves no
  /// residual.
  bool square_in_angle = false;
  /// The most that a unit of that residual can move omega.
  double sensitivity = 0;
  /// How far omega may still be from the minimum, through rounding or an early stop.
  double unrest = 0;
  /// What the solve took, in the units of algebra/work.hpp.
  double work = 0;
  /// ModeSystem::outer_rounding.
  double outer_rounding = 0;
};

/// The expansion of `start` may have any resolution and contour. The result's has unit norm.
[[nodiscard]] NewtonResult solve_by_newton(const ModeSystem& system, const Eigenpair& start,
                                           const NewtonOptions& options);

}  // namespace carillon
