// The values of chi that a user asks for, and those at which a plugin is asked instead.
//
// The coordinates are singular on the axis, where single terms of an observable diverge even if
// their sum does not. A value there is extrapolated in theta from points nearby.
#pragma once

#include <span>
#include <vector>

#include "carillon/interface/grid.hpp"

namespace carillon {

class Latitudes {
 public:
  Latitudes(std::vector<double> wanted, int highest_l);

  /// None is on the axis.
  [[nodiscard]] const std::vector<double>& nodes() const { return nodes_; }

  /// Turns values at the nodes into those at the wanted latitudes, with NaN for a pole at which
  /// they diverge. Returns an estimate of the error that this adds.
  double collect(std::span<const Complex> at_nodes, std::span<Complex> values) const;

 private:
  std::vector<double> wanted_;
  std::vector<double> nodes_;
};

}  // namespace carillon
