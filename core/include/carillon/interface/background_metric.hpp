// The stationary, axisymmetric black hole that is perturbed.
#pragma once

#include <span>
#include <vector>

#include "carillon/interface/grid.hpp"

namespace carillon {

struct Horizon {
  double radius = 0;
  double surface_gravity = 0;
  double angular_velocity = 0;
  /// How far inside the horizon, in r, the equations are next singular. It sets the radial map.
  double clearance = 0;
};

class BackgroundMetric {
 public:
  virtual ~BackgroundMetric() = default;

  [[nodiscard]] virtual Horizon horizon() const = 0;

  /// Writes g_ab at point p to values[(4 * a + b) * grid.size() + p].
  virtual void components(const Grid& grid, std::span<Complex> values) const = 0;

  /// The values named by Description::quantities.
  [[nodiscard]] virtual std::vector<double> quantities() const = 0;
};

}  // namespace carillon
