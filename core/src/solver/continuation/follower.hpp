// Adaptive steps along a leg, for whatever is being continued.
#pragma once

#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <stdexcept>
#include <stop_token>
#include <string>

#include "background/hole.hpp"
#include "continuation/branch_end.hpp"
#include "continuation/hole_history.hpp"
#include "continuation/path.hpp"
#include "continuation/step_control.hpp"

namespace carillon {

/// Continuation cannot go on, so nothing further along the leg can be reached.
class DeadEnd : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Follows the black hole. A derived class follows something on it as well.
class Follower {
 public:
  Follower(Leg leg, Hole start, std::stop_token stop);
  virtual ~Follower() = default;

  /// Moves forward to `target`. Throws DeadEnd, after a stop too, or what the plugin throws;
  /// after that, a further target may still be reached.
  void advance_to(double target, const std::function<void()>& after_each_step = {});

  [[nodiscard]] double position() const { return position_; }

  [[nodiscard]] const Hole& hole() const { return hole_; }
  [[nodiscard]] const Hole& state() const { return hole_; }

 protected:
  /// Tries to move onto `hole`, at `t`. Unless the step stands, the state must stay as it was.
  /// The hole may be solved again, to suit what is followed.
  [[nodiscard]] virtual Strain try_step(double /*t*/, Hole& /*hole*/) { return {}; }

  /// How accurate the background must be along the way.
  [[nodiscard]] virtual double background_accuracy() const;

  /// In the units of algebra/work.hpp: what one advance may take, and what the last one took.
  [[nodiscard]] virtual double allowance() const;
  [[nodiscard]] double work() const { return work_; }

  /// In units of the parameters.
  void limit_next_step(double length) { step_.limit(length); }

  /// Why the last step was refused, as the start of a sentence.
  /// Empty if only the hole is followed.
  [[nodiscard]] virtual std::string obstacle() const { return {}; }

 private:
  /// Empty if there is none, or none that can be resolved.
  [[nodiscard]] std::optional<Hole> hole_at(double t) const;
  /// Moves there if the step stands.
  [[nodiscard]] Strain attempt(double t);
  void step_towards(double target);
  void retreat(double length);
  [[noreturn]] void report_dead_end(double target);

  Leg leg_;
  Hole hole_;
  HoleHistory earlier_holes_;
  std::stop_token stop_;
  double position_ = 0;
  double work_ = 0;
  double allowance_ = std::numeric_limits<double>::infinity();
  bool is_cut_short_ = false;
  StepLength step_;
  bool background_failed_ = false;
  std::optional<std::string> dead_end_;
  /// The holes so far, with t in units of the parameters.
  std::vector<Footprint> trail_;
  /// After a dead end it follows the hole alone, as `carillon background` does, since the end of
  /// its branch is the better reason.
  std::shared_ptr<Follower> scout_;
};

}  // namespace carillon
