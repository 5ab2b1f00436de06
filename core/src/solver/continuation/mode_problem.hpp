// One mode on one hole: the choice of contour, and a Newton solve at a given resolution.
#pragma once

#include <limits>

#include "background/hole.hpp"
#include "newton/mode_newton.hpp"

namespace carillon {

/// arg L, in radians, for a mode near this frequency.
[[nodiscard]] double contour_angle(const SolverOptions& options, Complex omega);

struct ModeProblem {
  ModeLabel label;
  SolverOptions options;

  /// L, on the hole's own ray.
  [[nodiscard]] Complex contour_scale(const Hole& hole) const;

  [[nodiscard]] ModeSystem system(const Hole& hole, Resolution resolution, Complex scale,
                                  Complex omega) const;
  [[nodiscard]] NewtonResult solve(const Hole& hole, Resolution resolution, Complex scale,
                                   const Eigenpair& start, double precision) const;

  /// The sine of the angle between two eigenfunctions, in their central multipoles near the hole.
  [[nodiscard]] double misalignment(const Expansion& a, const Expansion& b) const;
};

/// A solution together with the hole that it belongs to.
struct ModeState {
  Hole hole;
  NewtonResult solution;
  /// At most the distance to a twin that the mode has split from, if there is one.
  double gap = std::numeric_limits<double>::infinity();
};

/// The distance in omega within which two roots count as the same mode, and that no error or step
/// may exceed: a fifth of the surface gravity, which is about the spacing of the overtones.
[[nodiscard]] inline double label_radius(const Hole& hole) {
  return 0.2 * hole.horizon().surface_gravity;
}

/// The family whose fields carry most of an eigenfunction.
[[nodiscard]] std::string leading_family(const FieldSet& field_set, const Expansion& expansion);

}  // namespace carillon
