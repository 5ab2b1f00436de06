// Carries a mode along a leg at low resolution, without letting it jump to another branch.
//
// A step is trusted only if the frequency and the eigenfunction land near their predictions,
// Newton's method contracts quickly (it does not near another root), and the resolution keeps the
// error of omega well inside the spacing of the overtones.
#pragma once

#include "continuation/follower.hpp"
#include "continuation/history.hpp"

namespace carillon {

class ModeFollower final : public Follower {
 public:
  ModeFollower(const ModeProblem& problem, const Leg& leg, const ModeState& start,
               std::stop_token stop);

  [[nodiscard]] ModeState state() const {
    return {hole(), history_.last().solution, gap_, tuning_, work()};
  }

 private:
  [[nodiscard]] Strain try_step(double t, Hole& next) override;
  [[nodiscard]] double background_accuracy() const override;
  [[nodiscard]] double allowance() const override;
  [[nodiscard]] std::string obstacle() const override;

  /// The error of omega to aim at.
  [[nodiscard]] double tracking_error(const Hole& hole) const;
  void fit_width_to(const Hole& next);
  /// Where the mode should lie at `t`; empty if that cannot be told.
  [[nodiscard]] std::optional<Eigenpair> predict(double t, const Hole& next,
                                                 const Contour& contour);
  /// Raises the resolution until the solve is good enough to judge the step by, if that fits.
  [[nodiscard]] NewtonResult solve_resolved(Hole& next, const Eigenpair& start);
  /// Returns whether the contour or the hole has changed for the better.
  [[nodiscard]] bool improve_setting(Hole& next, const NewtonResult& solution, Resolution wanted);
  [[nodiscard]] double hole_accuracy_for(double sensitivity) const;
  [[nodiscard]] bool raise_resolution(Resolution wanted, const NewtonResult& present);
  [[nodiscard]] StepEvidence evidence(const Hole& next, const Eigenpair& guess,
                                      const NewtonResult& solution) const;
  void accept(double t, NewtonResult solution);
  void learn_from_refusal(const NewtonResult& solution);

  ModeProblem problem_;
  History history_;
  Resolution resolution_;
  Tuning tuning_;
  /// The degree from which a better contour is sought before the resolution is raised.
  int degree_to_tune_;
  /// The sign of Re omega at the start; zero for a mode on the imaginary axis.
  double side_;
  double gap_;
  /// How the gap grows along the leg on which it opens, at the least.
  double gap_slope_ = 0;
  bool leaving_parity_;
  bool crossed_ = false;
  bool unresolved_ = false;
  int refusals_ = 0;
};

}  // namespace carillon
