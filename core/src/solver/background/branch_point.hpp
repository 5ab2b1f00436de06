// Where a side branch leaves its trunk: the first value of a parameter at which the Jacobian of the
// stationary equations, on the trunk, has a null vector. That vector is the hair as it starts to
// grow.
#pragma once

#include <optional>

#include "background/hole.hpp"

namespace carillon {

struct BranchPoint {
  double value = 0;
  double error = 0;
  /// Of any size, on the contour of the hole that it was found on.
  ContourSeries hair;
  /// The least at which `value` is right to a small share of its distance from the value wanted.
  Resolution resolution;
};

/// `trunk` is the trunk's hole in the model of the branch, with the parameter at the value wanted.
/// The search runs from the parameter's origin that way, and on. Empty if it finds nothing.
[[nodiscard]] std::optional<BranchPoint> find_branch_point(const Hole& trunk, std::size_t parameter,
                                                           double origin);

}  // namespace carillon
