// Why a family of holes cannot be followed further. Nothing is solved here.
//
// A solver that stops says nothing of the holes beyond. So a branch is said to end only if its last
// holes show a cause, and place it close ahead: a surface gravity that falls to zero, a singularity
// that closes in on the horizon, or fields that move as the square root of the distance left.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "background/hole.hpp"

namespace carillon {

/// What is kept of one hole on the way.
struct Footprint {
  double t = 0;
  /// It vanishes in proportion to the distance from an extremal hole.
  double kappa_squared = 0;
  /// How far behind the horizon the nearest singularity lies, over the horizon's radius.
  double clearance = 0;
  /// The constants, and the value of each unknown function at one point of the horizon.
  std::vector<Complex> fields{};

  [[nodiscard]] static Footprint of(double t, const Hole& hole);
};

struct BranchEnd {
  enum class Cause { extremal, singular, fold };

  Cause cause{};
  double t = 0;
  double uncertainty = 0;
};

/// `trail` has rising t, in units of the parameters. Empty if it shows no end.
[[nodiscard]] std::optional<BranchEnd> end_of(const std::vector<Footprint>& trail);

/// Why the hole at `target` was not reached. `describe` names the point at any t.
[[nodiscard]] std::string why_stopped(const std::vector<Footprint>& trail, double target,
                                      const std::function<std::string(double)>& describe);

}  // namespace carillon
