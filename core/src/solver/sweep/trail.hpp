// Followers left along the leg of the rotation, so that a point anywhere on it is a step or so from
// one of them. The rows of a sweep can then be reached in any order.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "continuation/mode_follower.hpp"

namespace carillon {

class Trail {
 public:
  /// Goes from `start` towards `end`, as far as it can.
  Trail(const ModeFollower& start, double end);

  [[nodiscard]] double length() const { return followers_.rbegin()->first; }

  /// Throws as Follower::advance_to does. Unless it is to `stay`, the follower that is left at `t`
  /// serves the next call only.
  [[nodiscard]] ModeState reach(double t, bool stay);

  /// For distances up to length(), a variable in which omega is smoother.
  [[nodiscard]] std::vector<double> smoothed(std::vector<double> distances) const;

 private:
  void leave(const ModeFollower& follower, bool stay);

  std::map<double, ModeFollower> followers_;
  std::optional<double> passing_;
};

}  // namespace carillon
