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

  /// The same mode with none of the user's numerical settings, which are for the result alone.
  [[nodiscard]] ModeProblem with_defaults() const { return {label, {}}; }

  /// The contour that suits the hole, before any series has shown a better |L|.
  [[nodiscard]] Contour contour(const Hole& hole) const;

  [[nodiscard]] ModeSystem system(const Hole& hole, Resolution resolution, const Contour& contour,
                                  Complex omega) const;
  [[nodiscard]] NewtonResult solve(const Hole& hole, Resolution resolution, const Contour& contour,
                                   const Eigenpair& start, double precision) const;

  /// The part of an eigenfunction by which it is recognised: the central multipoles, near the hole.
  [[nodiscard]] ContourSeries core_of(const ContourSeries& fields) const;

  /// A factor for |L| with which the central multipoles converge clearly faster, or else 1.
  [[nodiscard]] double better_length(const ContourSeries& fields) const;

  /// The sine of the angle between two eigenfunctions' cores.
  [[nodiscard]] double misalignment(const ContourSeries& a, const ContourSeries& b) const;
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
  constexpr double share_of_spacing = 0.2;
  return share_of_spacing * hole.horizon().surface_gravity;
}

/// Two eigenfunctions with a smaller misalignment are the same mode at different resolutions.
inline constexpr double same_mode_misalignment = 0.3;

/// Enough to recognise a root, as a share of the label's radius.
inline constexpr double rough_precision = 1e-4;

/// Tells the hole's tracer of a solve on it.
void trace(const Hole& hole, std::string stage, const NewtonResult& solution, std::string decision);

/// The family whose fields carry most of an eigenfunction.
[[nodiscard]] std::string leading_family(const FieldSet& field_set, const ContourSeries& expansion);

}  // namespace carillon
