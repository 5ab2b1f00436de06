// Carries a mode along a leg at low resolution, without letting it jump to another branch.
//
// A step is trusted only if the frequency and the eigenfunction land near their predictions,
// Newton's method contracts quickly (it does not near another root), and the resolution keeps the
// error of omega well inside the spacing of the overtones.
#pragma once

#include <deque>

#include "continuation/follower.hpp"
#include "continuation/mode_problem.hpp"

namespace carillon {

class ModeFollower final : public Follower {
 public:
  ModeFollower(const ModeProblem& problem, const Leg& leg, const ModeState& start,
               std::stop_token stop);

  [[nodiscard]] ModeState state() const { return {hole(), history_.back().solution, gap_}; }

 private:
  struct Visit {
    double t = 0;
    NewtonResult solution;
  };

  [[nodiscard]] double try_step(double t, const Hole& next) override;
  [[nodiscard]] double background_accuracy() const override;
  [[nodiscard]] std::string obstacle() const override;

  [[nodiscard]] Eigenpair predict(double t) const;
  /// The error of omega to aim at.
  [[nodiscard]] double tracking_error(const Hole& hole) const;
  [[nodiscard]] NewtonResult solve_resolved(const Hole& next, Complex scale, const Eigenpair& start,
                                            double& contraction);
  [[nodiscard]] bool raise_resolution(Resolution wanted, const NewtonResult& present);
  void sharpen_last_visit();
  void remember(double t, NewtonResult solution);

  ModeProblem problem_;
  /// The last three, the newest last.
  std::deque<Visit> history_;
  Resolution resolution_;
  /// The scale in use, over the default one.
  double stretch_ = 1;
  double gap_;
  /// How the gap grows along the leg on which it opens, at the least.
  double gap_slope_ = 0;
  bool leaving_parity_;
  bool unresolved_ = false;
  int refusals_ = 0;
};

}  // namespace carillon
