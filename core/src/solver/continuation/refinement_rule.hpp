// Decides the resolutions at which a mode is solved, its error, and when to stop. Nothing is solved
// here.
//
// A solve that is still short of the goal is followed by one that meets it, and a solve that meets
// it by one that confirms it. The error of the last comes from the change between the two.
#pragma once

#include <functional>
#include <limits>
#include <optional>

#include "continuation/error_model.hpp"

namespace carillon {

/// What the decisions need to know of one solve.
struct Level {
  SolveRecord record{};
  Complex omega{};
  double residual = 0;
  double sensitivity = 0;
  /// What truncation, rounding, Newton's method and the hole may each have left in omega.
  ErrorForecast forecast{};
  double rounding = 0;
  double unrest = 0;
  double hole_truncation = 0;
};

/// Two resolutions whose residual stalls share their fault, so their agreement says nothing. This
/// is then what the residual leaves open, and otherwise zero.
[[nodiscard]] double stall_error(const Level& coarse, const Level& fine);

/// The error of `fine`.
[[nodiscard]] double error_between(const Level& coarse, const Level& fine);

class RefinementRule {
 public:
  /// `tracked` is the loose solve of the continuation, and `radius` that of the label.
  RefinementRule(Level tracked, bool single_multipole, double tolerance, double radius);

  using Affordable = std::function<bool(Resolution)>;

  /// Empty once the tolerance is met, or more resolution no longer helps, fits or is affordable.
  /// The first pair is always affordable at its least, since without it there is no error.
  [[nodiscard]] std::optional<Resolution> next_resolution(const Affordable& affordable = {}) const;
  /// For the next solve: of its hole, and of Newton's method.
  [[nodiscard]] double hole_accuracy() const;
  [[nodiscard]] double precision() const;

  /// The solve did not find the mode.
  void miss();
  /// Returns whether this solve is the best so far.
  bool add(Level level);

  /// Of the best solve. Infinite until two have found the mode.
  [[nodiscard]] double error() const { return error_; }

 private:
  /// Where the forecast meets `target`, and is at least `gain` times better than the last.
  [[nodiscard]] Resolution aiming_at(double target, double gain) const;
  [[nodiscard]] double gain_for(double target) const;

  double tolerance_;
  /// The tolerance, within what rounding allows and what the label needs.
  double goal_;
  bool single_multipole_;
  Level last_;
  /// Whether `last_` can serve as the coarser of a pair: not so the tracked solve.
  bool comparable_ = false;
  Complex best_omega_;
  double error_ = std::numeric_limits<double>::infinity();
  /// The factor by which the forecast has proved too low.
  double pessimism_ = 1;
  /// Of the sensitivity with each degree, between the last two solves.
  double growth_ = 1;
  /// The most that the truncation of the last hole does to omega, once a pair has shown it.
  double hole_effect_ = std::numeric_limits<double>::infinity();
  int solves_ = 0;
  /// Solves in a row that did not help, and those of them that did not find the mode.
  int setbacks_ = 0;
  int misses_ = 0;
  bool finished_ = false;
};

}  // namespace carillon
