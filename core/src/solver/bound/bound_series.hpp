// The bound states of one family and multipole.
//
// The field has no mass at the origin of the parameters, as a rule, so the states cannot be counted
// there. They are counted on the way from there, where the hole is still at rest and the field is
// light enough for them to be hydrogen's. From there each is followed as any mode is.
#pragma once

#include <stdexcept>
#include <stop_token>
#include <vector>

#include "bound/bound_theory.hpp"
#include "continuation/mode_follower.hpp"

namespace carillon {

/// The family has no state of that multipole at all.
class NoBoundStates : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// One state, which is carried through the points of a track in their visiting order.
class BoundState {
 public:
  BoundState(const Theory& theory, BoundSetting setting, ModeState counted,
             const SolverOptions& options, std::stop_token stop);

  /// Throws if the point cannot be reached.
  [[nodiscard]] ModeState reach(const ParameterValues& point);

  [[nodiscard]] const ModeLabel& label() const { return problem_.label; }

 private:
  BoundTheory theory_;
  ModeProblem problem_;
  /// Where it was counted, and then at rest.
  ModeState start_;
  std::stop_token stop_;
  std::optional<ModeFollower> turning_;
  bool backwards_ = false;
};

/// The states up to the label's n, or to the principal number `highest` if that comes first, the
/// most tightly bound first. Throws if there are none at `point`, or if they cannot be counted.
[[nodiscard]] std::vector<BoundState> bound_series(const Theory& theory, BoundSetting setting,
                                                   const ParameterValues& point, double highest,
                                                   const SolverOptions& options,
                                                   const std::stop_token& stop = {});

}  // namespace carillon
