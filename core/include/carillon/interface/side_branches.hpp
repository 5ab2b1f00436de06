// A capability of a Theory with holes that do not grow out of the one at the origin, but branch off
// its family where that turns unstable, as scalarised holes do.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

#include "carillon/interface/description.hpp"

namespace carillon {

struct SideBranch {
  /// The same point on the family that the branch leaves: they differ in a choice.
  ParameterValues trunk;
  /// The real parameter along which the trunk turns unstable. The trunk's hole does not depend on
  /// it.
  std::size_t parameter = 0;
};

/// The model of a point on a side branch has unknown functions for the hair. The trunk solves its
/// BackgroundEquations too, with those functions zero. The host finds the first value of the
/// parameter at which hair can grow, and follows the branch from there.
class SideBranches {
 public:
  static constexpr std::string_view name = "side_branches";
  static constexpr int revision = 1;
  virtual ~SideBranches() = default;

  /// Empty for a point on the trunk.
  [[nodiscard]] virtual std::optional<SideBranch> branch_of(
      const ParameterValues& values) const = 0;
};

}  // namespace carillon
