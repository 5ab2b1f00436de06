// The kind of contour on which a hole and its mode are solved. The contour itself also depends on
// the horizon, and so changes from hole to hole.
//
// Turning the contour into complex r makes the outgoing wave decay. An overtone is fixed by being
// analytic at the horizon, where the unwanted solution goes as a high power of r - r_H: on a curve
// that ends there polynomials imitate that well, but on a loop around its branch point they cannot.
// Stretching the map sends the next singularity, behind the horizon, to infinity.
#pragma once

#include "carillon/interface/background_metric.hpp"
#include "carillon/solve/requests.hpp"

namespace carillon {

struct Route {
  /// arg L, in radians.
  double angle = 0;
  /// Of the loop, where the hole leaves room for it. Zero for the plain map on a ray.
  double thickness = 0;
  /// How near a series has shown a singularity to be, as a share of Horizon::clearance.
  double clearance_share = 1;
  /// If positive, a mode's map ends this far out, on the ray of a plain route.
  double reach = 0;
  /// The outer end of a loop's map lies this many times as far out as usual.
  double length = 1;

  [[nodiscard]] bool is_plain() const { return thickness == 0; }

  [[nodiscard]] Contour contour(const Horizon& horizon) const;
};

/// For a mode near `omega`, on a hole with this surface gravity.
[[nodiscard]] Route route_for(const SolverOptions& options, Complex omega, double surface_gravity);

/// The route that has led to a contour.
[[nodiscard]] inline Route route_of(const Contour& contour) {
  return {std::arg(contour.scale), contour.thickness};
}

}  // namespace carillon
