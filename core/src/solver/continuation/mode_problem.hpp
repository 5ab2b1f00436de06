// One mode on one hole: the choice of contour, and a Newton solve at a given resolution.
#pragma once

#include <limits>

#include "background/hole.hpp"
#include "newton/mode_newton.hpp"

namespace carillon {

/// How a mode's contour departs from its hole's.
struct Tuning {
  /// Factors for the outer and the inner end of the map, and for the thickness of the loop.
  double length = 1;
  double width = 1;
  double thickness = 1;
  /// The angle by which the outer end is turned further, in radians.
  double turn = 0;

  friend bool operator==(const Tuning&, const Tuning&) = default;
};

struct ModeState;

struct ModeProblem {
  ModeLabel label;
  SolverOptions options;
  /// As in Sector, for a mode that was solved before. Unset, the options decide.
  std::optional<bool> tapered{};
  std::vector<Field> gauge{};

  /// The same mode with none of the user's numerical settings, which are for the result alone.
  [[nodiscard]] ModeProblem with_defaults() const { return {label, {.effort = options.effort}}; }

  [[nodiscard]] Contour contour(const Hole& hole, const Tuning& tuning = {}) const;
  [[nodiscard]] Sector sector(const Hole& hole) const;

  [[nodiscard]] ModeSystem system(const Hole& hole, Resolution resolution, const Contour& contour,
                                  Complex omega) const;
  [[nodiscard]] NewtonResult solve(const Hole& hole, Resolution resolution, const Contour& contour,
                                   const Eigenpair& start, double precision) const;

  /// Throws if the solution is that of another problem than the theory's on the real axis.
  void require_valid_contour(const ModeState& mode) const;

  /// The multipoles by which the convergence of an eigenfunction is judged.
  [[nodiscard]] ContourSeries central(const ContourSeries& fields) const;

  /// The part of an eigenfunction by which it is recognised: the central multipoles, near the hole.
  /// Bound states are all alike there, and are taken whole.
  [[nodiscard]] ContourSeries core_of(const ContourSeries& fields) const;

  /// The tuning that gave `fields`, with a length at which they converge clearly faster, if any.
  /// Only the plain map needs that: a stretched one serves a wide range of lengths.
  [[nodiscard]] Tuning with_better_length(const ContourSeries& fields, Tuning tuning) const;

  /// The sine of the angle between two eigenfunctions' cores.
  [[nodiscard]] double misalignment(const ContourSeries& a, const ContourSeries& b) const;
};

/// A solution together with the hole that it belongs to.
struct ModeState {
  Hole hole;
  NewtonResult solution;
  /// At most the distance to a twin that the mode has split from, if there is one.
  double gap = std::numeric_limits<double>::infinity();
  Tuning tuning{};
  /// What it took to get here from the last point, in the units of algebra/work.hpp.
  double work = 0;
};

/// Of a BlackHole that the solver has wrapped, so that its "omega" is another variable.
class OwnScales {
 public:
  static constexpr std::string_view name = "solver.own_scales";
  static constexpr int revision = 1;
  virtual ~OwnScales() = default;

  /// Of neighbouring roots.
  [[nodiscard]] virtual double spacing() const = 0;
  [[nodiscard]] virtual Contour contour(double angle) const = 0;
};

/// The distance in omega within which two roots count as the same mode, and that no error or step
/// may exceed: a fifth of the surface gravity, which is about the spacing of the overtones.
[[nodiscard]] double label_radius(const Hole& hole);

/// The sign of Re omega.
[[nodiscard]] inline double side_of(const ModeLabel& label) {
  return label.kind == ModeKind::mirror ? -1 : 1;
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
