// The way to a point on a side branch. Labels are carried along the trunk to the branch point, at
// the point's own rotation, and from there along the branch.
//
// Near its start the hair grows as the square root of the parameter, and further on the parameter
// may turn back. So the branch is followed in the size of the hair, and the parameter is solved
// for.
#pragma once

#include <optional>

#include "background/branch_point.hpp"
#include "carillon/interface/side_branches.hpp"
#include "continuation/path.hpp"

namespace carillon {

/// Empty for a point on the trunk, and so for any point of most theories.
[[nodiscard]] std::optional<SideBranch> side_branch_of(const Theory& theory,
                                                       const ParameterValues& point);

class BranchRoute {
 public:
  /// Throws if no branch leaves the trunk on the point's side of the parameter's origin.
  BranchRoute(const Theory& theory, ParameterValues point, SideBranch branch);

  /// The branch point, as a point of the trunk.
  [[nodiscard]] const ParameterValues& junction() const { return branch_.trunk; }

  /// From the trunk's hole there, at t = 0, to the point at t = 1. Throws if it is not reached.
  [[nodiscard]] Leg leg_from(const Hole& junction) const;

 private:
  const Description* description_;
  ParameterValues point_;
  SideBranch branch_;
  std::shared_ptr<const Model> model_;
  BranchPoint start_;
};

}  // namespace carillon
